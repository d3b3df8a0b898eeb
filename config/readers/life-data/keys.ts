/** What an owner can say of how a life test's sheet is to be read. */
import * as z from 'zod'
import { number, oneOrMore, wholeNumber } from '../../formats/yaml/yaml-values.ts'
import { columnsKey, declaredKey, selectionKeys } from '../../sheets/keys.ts'

export const LIFE_ROLES = {
  time: 'when the unit failed, was found failed, or was last seen working',
  lastWorking: 'the last inspection that a failed unit passed',
  state: 'whether the unit failed',
  quantity: 'how many units the row stands for',
  failed: 'how many units failed, in a table of counts',
  suspended: 'how many units were taken off test without failing',
  surviving: 'how many units were still on test after the row',
  entry: 'the age at which the unit came under observation',
  installed: 'the date on which the unit went into service',
  removed: 'the date on which it failed or was taken out',
  acceleration: 'how many hours in use an hour of this row stands for'
}

export const lifeDataKeys = {
  ...selectionKeys,
  columns: columnsKey(LIFE_ROLES),
  states: z
    .strictObject({
      failed: oneOrMore(z.string()).optional(),
      suspended: oneOrMore(z.string()).optional(),
      leftCensored: oneOrMore(z.string()).optional()
    })
    .optional()
    .describe('the words or codes of each state'),
  every: z
    .enum(['failed', 'suspended'])
    .optional()
    .describe('the state of every row, where no column gives it'),
  acceleration: number({ min: 1e-9, max: 1e12 })
    .optional()
    .describe('how many hours in use an hour on test stands for'),
  declared: declaredKey,
  observedUntil: z
    .string()
    .optional()
    .describe(
      'with dates: until when the units not removed are known to have worked, such as 2024-06-30'
    ),
  failedCode: wholeNumber()
    .optional()
    .describe('the value of a numeric status column that is a failure')
}

/** Plain data, like the entry that holds it. */
export type LifeReading = z.output<z.ZodObject<typeof lifeDataKeys>> & { readonly unit?: string }

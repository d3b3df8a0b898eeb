/** What an owner can say of how a sheet is to be read. It always wins over a guess. */
import * as z from 'zod'
import { oneOrMore, wholeNumber } from '../formats/yaml/yaml-values.ts'

const column = (meaning: string): z.ZodOptional<z.ZodString> =>
  z.string().optional().describe(meaning)

export const readingKeys = {
  sheet: z.string().optional().describe("the workbook's sheet"),
  where: z
    .record(z.string(), oneOrMore(z.string()))
    .optional()
    .describe('the rows to keep: by column, the values that it must have'),
  columns: z
    .strictObject({
      time: column('when the unit failed, was found failed, or was last seen working'),
      lastWorking: column('the last inspection that a failed unit passed'),
      state: column('whether the unit failed'),
      quantity: column('how many units the row stands for'),
      failed: column('how many units failed, in a table of counts'),
      suspended: column('how many units were taken off test without failing'),
      surviving: column('how many units were still on test after the row'),
      entry: column('the age at which the unit came under observation'),
      installed: column('the date on which the unit went into service'),
      removed: column('the date on which it failed or was taken out')
    })
    .optional()
    .describe('the columns, each by its heading'),
  states: z
    .strictObject({
      failed: oneOrMore(z.string()).optional(),
      suspended: oneOrMore(z.string()).optional(),
      leftCensored: oneOrMore(z.string()).optional()
    })
    .optional()
    .describe('the words or codes of each state'),
  ignore: oneOrMore(z.string())
    .optional()
    .describe('columns that do not matter, and rows, as "line 9" or "lines 9-12"'),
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
export type Reading = z.output<z.ZodObject<typeof readingKeys>>

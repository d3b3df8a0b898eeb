/** The `service` of design.yaml, as it is written. */
import * as z from 'zod'
import { MOST_SPARES, SERVICE_KINDS } from '../../reliability/service/service.ts'
import { name, oneOrMore } from '../formats/yaml/yaml-file.ts'
import { number, parsed, parseDecimal, refuse, wholeNumber } from '../formats/yaml/yaml-values.ts'
import { parseMeasure, scaled, splitNumber, suits } from '../sheets/measure.ts'

export interface Duration {
  readonly value: number
  readonly unit?: string
}

function parseDuration(text: string): Duration | undefined {
  const { digits = '', rest = '' } = splitNumber(text) ?? {}
  // In much of the world, 8.760 is 8760.
  if (/^[1-9]\d{0,2}\.\d\d0$/.test(digits)) return undefined
  const [value, measure] = [parseDecimal(digits.replaceAll(' ', '')), parseMeasure(rest)]
  if (value === undefined || measure === undefined || !suits(measure, 'time')) return undefined
  const time = scaled(value, measure)
  return time === 0 || (time >= 1e-12 && time <= 1e15)
    ? { value: time, unit: measure.unit }
    : undefined
}

const duration = (meaning: string): z.ZodOptional<z.ZodType<Duration, string>> =>
  parsed(parseDuration, 'must be a time, and is', 'Write it like 8760, "48 h" or "0.5 years".')
    .optional()
    .describe(meaning)

const entrySchema = z
  .strictObject({
    of: oneOrMore(name()).describe('components, by name or by a pattern'),
    duty: number({ min: 1e-12, max: 1e12 })
      .optional()
      .describe('they age at this multiple of the calendar'),
    exposure: duration('they run for this long, whatever the time'),
    proofTest: duration('the interval of a test, after which they are as good as new'),
    firstTest: duration('the time of the first test; one interval, unless it is given'),
    repair: duration('the mean time to repair a failure, which is found at once'),
    spares: wholeNumber({ min: 0, max: MOST_SPARES }).optional().describe('how many they share'),
    dormancy: number({ min: 0, max: 1 })
      .optional()
      .describe("a waiting spare's failure rate, as a share of a working part's; 0 is cold")
  })
  .superRefine((entry, context) => {
    const [kind, another] = SERVICE_KINDS.filter(key => entry[key] !== undefined)
    const kinds = SERVICE_KINDS.join(', ')
    if (another !== undefined)
      refuse(
        context,
        `has both "${kind}" and "${another}"`,
        `Only "duty" goes with any of ${kinds}.`
      )
    if (kind === undefined && entry.duty === undefined)
      refuse(
        context,
        'says nothing of how its components are used',
        `Give one of ${kinds} or duty.`
      )
    for (const [key, needed] of [
      ['firstTest', 'proofTest'],
      ['dormancy', 'spares']
    ] as const)
      if (entry[key] !== undefined && entry[needed] === undefined)
        refuse(context, `has no "${needed}" to go with`, 'Add that, or remove this.', [key])
    for (const key of ['exposure', 'proofTest', 'repair'] as const)
      if (entry[key]?.value === 0) refuse(context, 'is 0', 'Give a time above 0.', [key])
  })

export type ServiceEntry = z.output<typeof entrySchema>

export const serviceSchema = z
  .union([z.literal('file'), z.array(entrySchema)])
  .describe('how parts are used, or "file" to take that from the laws in the fault tree')

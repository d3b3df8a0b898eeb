// Schemas for single values. YAML hands every scalar over as text, so each of these starts from a
// string.
import * as z from 'zod'
import { quote } from '../wording.ts'

const MAX_NAME_LENGTH = 100
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i
const TRUTHS = new Map(
  Object.entries({ true: true, yes: true, on: true, false: false, no: false, off: false })
)

/** Unlike Number(), takes no blank, hexadecimal or infinite value. */
export function parseDecimal(text: string): number | undefined {
  // Adding 0 turns −0 into 0.
  const value = DECIMAL.test(text) ? Number(text) + 0 : NaN
  return Number.isFinite(value) ? value : undefined
}

/** Fails a transform or a refinement. `problem` continues a sentence that starts with the key. */
export function refuse(
  context: Pick<z.RefinementCtx, 'addIssue'>,
  problem: string,
  hint: string,
  path: Array<string | number> = []
): never {
  context.addIssue({ code: 'custom', message: problem, params: { hint }, path })
  return z.NEVER
}

/** A value that `parse` reads from its text. Where it cannot, `problem` is followed by the text. */
export function parsed<T>(
  parse: (text: string) => T | undefined,
  problem: string,
  hint: string
): z.ZodType<T, string> {
  return z
    .string()
    .transform((text, context) => parse(text) ?? refuse(context, `${problem} ${quote(text)}`, hint))
}

/** A text in which `problemOf` finds no problem. */
export function checkedText(
  problemOf: (text: string) => string | undefined,
  hint: string
): z.ZodString {
  return z.string().superRefine((text, context) => {
    const problem = problemOf(text)
    if (problem !== undefined) refuse(context, problem, hint)
  })
}

export interface Bounds {
  readonly min?: number
  /** A lower bound that is itself not allowed. */
  readonly above?: number
  readonly max?: number
}

export function number(bounds: Bounds = {}): z.ZodType<number, string> {
  const hint = 'Write it like 2.5 or 1e-3, with no unit and no commas.'
  return boundedNumber('number', bounds, hint)
}

export function wholeNumber(bounds: Bounds = {}): z.ZodType<number, string> {
  return boundedNumber('integer', bounds, 'Write it in digits only.')
}

function boundedNumber(
  type: 'number' | 'integer',
  bounds: Bounds,
  hint: string
): z.ZodType<number, string> {
  const { min = -Infinity, above = -Infinity, max = Infinity } = bounds
  const kind = type === 'integer' ? 'a whole number' : 'a number'
  const isOfKind = type === 'integer' ? Number.isSafeInteger : Number.isFinite
  const wanted = `${kind} ${describeBounds(bounds)}`.trim()
  return z
    .string()
    .transform((text, context) => {
      const value = parseDecimal(text.trim())
      const problem = `must be ${wanted}, not ${quote(text)}`
      if (value === undefined || !isOfKind(value)) return refuse(context, problem, hint)
      if (value < min || value <= above || value > max)
        return refuse(context, problem, value > max ? 'Lower it.' : 'Raise it.')
      return value
    })
    .meta({
      description: wanted,
      type,
      minimum: bounds.min,
      exclusiveMinimum: bounds.above,
      maximum: bounds.max
    })
}

function describeBounds({ min, above, max }: Bounds): string {
  if (min !== undefined && max !== undefined) return `from ${min} to ${max}`
  const parts = [
    min !== undefined && `of at least ${min}`,
    above !== undefined && `above ${above}`,
    max !== undefined && `no larger than ${max}`
  ]
  return parts.filter(part => part !== false).join(' and ')
}

export function boolean(): z.ZodType<boolean, string> {
  const parse = (text: string): boolean | undefined => TRUTHS.get(text.toLowerCase())
  const truth = parsed(parse, 'must be true or false, not', 'Write one of those two words.')
  return truth.meta({ description: 'true or false' })
}

/**
 * Why a text cannot be a name, as the rest of a sentence. Names reach other parties' terminals and
 * logs.
 */
export function nameProblem(text: string): string | undefined {
  if (text.trim() === '') return 'is blank'
  if (text.length > MAX_NAME_LENGTH) return `is longer than ${MAX_NAME_LENGTH} characters`
  if (/[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/u.test(text))
    return 'contains a line break or another control character'
  return undefined
}

export const NAME_HINT = `Use 1 to ${MAX_NAME_LENGTH} printable characters.`

/** The name of a party, a type or a unit. */
export function name(): z.ZodType<string, string> {
  const description = `a name of at most ${MAX_NAME_LENGTH} characters`
  return checkedText(nameProblem, NAME_HINT).meta({ description })
}

export function filePath(): z.ZodType<string, string> {
  return z
    .string()
    .superRefine((text, context) => {
      const hint = 'A backslash between double quotes starts an escape: use single quotes, or /.'
      if (text.trim() === '') refuse(context, 'is blank', 'Give the path of a file.')
      else if (/\p{Cc}/u.test(text)) refuse(context, 'contains a control character', hint)
    })
    .meta({ description: 'a path, from the folder of this file' })
}

/** A list, where a single value may stand without brackets. */
export function oneOrMore<T>(item: z.ZodType<T>): z.ZodType<T[]> {
  return z.preprocess(value => (typeof value === 'string' ? [value] : value), z.array(item))
}

/** A number from 0 to 1, which may be written as a percentage. */
export function share(least: number, most: number, example: number): z.ZodType<number, string> {
  const wanted = `a share from ${least} to ${most}`
  const parse = (text: string): number | undefined => {
    const written = parseDecimal(text.replace(/\s*%$/, '')) ?? NaN
    // Dividing can miss the decimal that was meant by its last bit.
    const value = text.endsWith('%') ? Number((written / 100).toPrecision(15)) : written
    return value >= least && value <= most ? value : undefined
  }
  const hint = `Write it like ${example} or ${100 * example}%.`
  return parsed(parse, `must be ${wanted}, not`, hint).meta({ description: wanted })
}

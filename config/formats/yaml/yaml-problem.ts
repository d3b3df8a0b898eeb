// Turns zod's findings into one problem and its mend, in the words of someone editing the file.
import type { z } from 'zod'
import { didYouMean, quote } from '../wording.ts'

type Issue = z.core.$ZodIssue
export type Path = ReadonlyArray<string | number>

export interface Problem {
  readonly code: string
  readonly path: Path
  readonly problem: string
  readonly hint: string
}

/**
 * Options for `safeParse`. Only here can the allowed keys be seen, so the hint is stored as the
 * issue's message.
 */
export const parseOptions: z.core.ParseContext<Issue> = {
  reportInput: true,
  error: issue => {
    if (issue.code !== 'unrecognized_keys') return undefined
    const known = Object.keys((issue.inst as z.ZodObject | undefined)?.shape ?? {})
    const [key] = issue.keys
    if (/^[^:]+:\S/.test(key)) return 'Put a space after the colon.'
    if (/^\d+$/.test(key))
      return 'Between { and } a comma starts a new key: write numbers like 2.5 and 10000.'
    const remove =
      known.length === 0 ? 'Remove it.' : `Remove it, or use one of: ${known.join(', ')}.`
    return didYouMean(key, known) ?? remove
  }
}

export function explain(
  issues: readonly Issue[],
  base: Path,
  isWritten: (path: Path) => boolean
): Problem {
  // A mistyped key also leaves the right one missing, and the mistyping is the cause.
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0]
  const steps = issue.path.map(step => (typeof step === 'number' ? step : String(step)))
  const path = [...base, ...steps]
  const subject = describePath(path)
  const about = (problem: string, hint: string, code = 'bad-value'): Problem => ({
    code,
    path,
    problem: `${subject} ${problem}`,
    hint
  })
  const mismatch = (wanted: string, hint: string, found = describeValue(issue.input)): Problem => {
    if (issue.input !== undefined) return about(`must be ${wanted}, not ${found}`, hint)
    return isWritten(path)
      ? about('has no value', `Give it ${wanted}.`, 'missing-value')
      : about('is missing', `Add "${path.at(-1)}:" with ${wanted}.`, 'missing-key')
  }
  const entries = 'origin' in issue && issue.origin === 'array' ? ' entries' : ''

  switch (issue.code) {
    case 'unrecognized_keys':
      return {
        code: 'unknown-key',
        path: [...path, issue.keys[0]],
        problem: `unknown key ${quote(issue.keys[0])}${path.length === 0 ? '' : ` in ${subject}`}`,
        hint: issue.message
      }
    case 'invalid_type':
      return mismatch(shapeOf(issue.expected).name, shapeOf(issue.expected).hint)
    case 'invalid_value': {
      const allowed = issue.values.map(String)
      const wanted = allowed.map(quote).join(' or ')
      if (typeof issue.input !== 'string') return mismatch(wanted, `Write ${wanted}.`)
      const hint = didYouMean(issue.input, allowed) ?? `Write ${wanted}.`
      return mismatch(wanted, hint, quote(issue.input))
    }
    case 'invalid_key':
      return explain(issue.issues, path, isWritten)
    case 'invalid_union': {
      const [likeliest] = issue.errors
        .filter(branch => wrongShape(branch) === undefined)
        .toSorted((a, b) => misfit(a) - misfit(b))
      if (likeliest !== undefined) return explain(likeliest, path, isWritten)
      const shapes = [...new Set(issue.errors.flatMap(branch => wrongShape(branch) ?? []))]
      if (shapes.length === 0) break
      return mismatch(
        shapes.map(shape => shape.name).join(' or '),
        shapes.map(shape => shape.hint).join(' ')
      )
    }
    case 'too_small':
      if (Number(issue.minimum) === 1 && issue.origin !== 'number')
        return about('is empty', 'Fill it in.', 'missing-value')
      return about(`is too small: the least is ${issue.minimum}${entries}`, 'Make it larger.')
    case 'too_big':
      return about(`is too large: the most is ${issue.maximum}${entries}`, 'Make it smaller.')
    case 'custom':
      if (typeof issue.params?.hint === 'string') return about(issue.message, issue.params.hint)
  }
  return about(`is not valid: ${issue.message}`, 'Correct this value.')
}

interface Shape {
  readonly name: string
  readonly hint: string
}
const LIST = {
  name: 'a list',
  hint: 'A list is written [a, b], or with each entry on its own line after "- ".'
}
const MAPPING = {
  name: 'keys with values',
  hint: 'Keys are written "key: value", with a space after the colon.'
}
const SCALAR = {
  name: 'a single value',
  hint: 'Put quotes around text that contains brackets or ": ".'
}

function shapeOf(expected: string): Shape {
  if (expected === 'array' || expected === 'tuple') return LIST
  return expected === 'object' || expected === 'record' ? MAPPING : SCALAR
}

/** What one alternative of a union wanted, if the value is not even of that shape. */
function wrongShape(branch: readonly Issue[]): Shape | undefined {
  const [issue] = branch
  return issue.code === 'invalid_type' && issue.path.length === 0
    ? shapeOf(issue.expected)
    : undefined
}

/** The alternative that knows most of the keys written is the one that the user meant. */
function misfit(branch: readonly Issue[]): number {
  const own = branch.filter(issue => issue.path.length === 0)
  return own.flatMap(issue => (issue.code === 'unrecognized_keys' ? issue.keys : [])).length
}

function describePath(path: Path): string {
  if (path.length === 0) return 'the file'
  const index = path.findLastIndex(step => typeof step === 'number')
  if (index === -1) return quote(path.join('.'))
  const entry = `entry ${Number(path[index]) + 1} of ${describePath(path.slice(0, index))}`
  return index === path.length - 1 ? entry : `${quote(path.slice(index + 1).join('.'))} in ${entry}`
}

function describeValue(value: unknown): string {
  // Text is not repeated: a data file given in place of a YAML file arrives here as one long value.
  if (typeof value !== 'object') return SCALAR.name
  return Array.isArray(value) ? LIST.name : MAPPING.name
}

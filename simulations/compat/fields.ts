/** Whether today's JSON holds all that the release's does. It may hold more. */

/** Measurements, moments, chance and wording: these keep their type, but not their value. */
const VARYING = new Set([
  'addresses',
  'bytes',
  'connected',
  'fraction',
  'hint',
  'largestDifference',
  'message',
  'notes',
  'problem',
  'seconds',
  'since',
  'warnings'
])
/**
 * Numbers that the release got wrong: it drew straight lines between times, which could make a life
 * far too long, and its smoothing could flatter.
 */
const CORRECTED = /\.(life\.(b1|b10|median)\.time|smoothingShift\.(size|time))$/
const ROUNDING = 1e-9
/** For what is read off an encrypted curve, such as its B10 life. */
const LIFE_SHARE = 1e-2
/**
 * Under locks every manufacturer adds noise, which raises the error bound by at most this share.
 */
const BOUND_GROWTH = 0.8

type Allowance = (value: number) => number
type Fields = Record<string, unknown>

const forRounding: Allowance = value => ROUNDING * Math.abs(value)

function kindOf(value: unknown): string {
  if (value === null) return 'null'
  return Array.isArray(value) ? 'list' : typeof value
}

/** Each of two encrypted runs is within its bound of the plain curve, with noise of its own. */
function allowanceFor(key: string, { errorBound }: Fields): Allowance | undefined {
  if (typeof errorBound !== 'number' || errorBound === 0) return undefined
  if (key === 'errorBound') return () => BOUND_GROWTH * errorBound
  if (key === 'survival' || key === 'failure') return () => (2 + BOUND_GROWTH) * errorBound
  return key === 'life' ? value => LIFE_SHARE * Math.abs(value) : undefined
}

/** A line for each field that is gone or has changed. */
export function shortfalls(
  released: unknown,
  today: unknown,
  path = '',
  allowance = forRounding
): string[] {
  const changed = [`${path} was ${JSON.stringify(released)}, and is ${JSON.stringify(today)}`]
  if (today === undefined) return [`${path} is gone`]
  if (CORRECTED.test(path) && (today === null || typeof today === 'number')) return []
  if (kindOf(released) !== kindOf(today)) return changed
  if (VARYING.has(path.slice(path.lastIndexOf('.') + 1))) return []
  if (typeof released === 'number')
    return Math.abs(released - (today as number)) <= allowance(released) ? [] : changed
  if (typeof released !== 'object' || released === null) return released === today ? [] : changed
  if (Array.isArray(released) && released.length !== (today as unknown[]).length)
    return [`${path} had ${released.length} entries, and has ${(today as unknown[]).length}`]
  return Object.entries(released).flatMap(([key, value]) => {
    const allowed = allowanceFor(key, released as Fields) ?? allowance
    return shortfalls(value, (today as Fields)[key], `${path}.${key}`, allowed)
  })
}

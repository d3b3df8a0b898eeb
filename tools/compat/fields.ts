/** Whether today's JSON holds all that a release's does. It may hold more. */
import type { Release } from '../release.ts'

/** Measurements, moments, chance and wording: these keep their type, but not their value. */
const VARYING = new Set([
  'addresses',
  'bytes',
  'changes',
  'checked',
  'connected',
  'fraction',
  'hint',
  'largestDifference',
  'message',
  'notes',
  'problem',
  'runsToday',
  'seconds',
  'since',
  'unchecked',
  'warnings'
])
/** So do the date, the run's id and the version at the top of a result.json. */
const STAMP = /^(\.json)?\.(date|run|survseal)$/
const ROUNDING = 1e-9
/** For what is read off an encrypted curve, such as its B10 life. */
const LIFE_SHARE = 1e-2
/**
 * Under the locks of protocol 2 every manufacturer adds noise, which raises the error bound of
 * protocol 1 by at most this share.
 */
const BOUND_GROWTH = 0.8

type Allowance = (value: number) => number
type Fields = Record<string, unknown>

const forRounding: Allowance = value => ROUNDING * Math.abs(value)

function kindOf(value: unknown): string {
  if (value === null) return 'null'
  return Array.isArray(value) ? 'list' : typeof value
}

/** A list such as `warnings` may change its length, but may not fall silent or change its type. */
function keepsKindOfEntries(released: unknown, today: unknown): boolean {
  if (!Array.isArray(released) || released.length === 0) return true
  const model: unknown = released[0]
  const keys = kindOf(model) === 'object' ? Object.keys(model as Fields) : []
  const isAlike = (entry: unknown): boolean =>
    kindOf(entry) === kindOf(model) && keys.every(key => key in (entry as Fields))
  const entries = today as unknown[]
  return entries.length > 0 && entries.every(isAlike)
}

/** Each of two encrypted runs is within its bound of the plain curve, with noise of its own. */
function allowanceFor(
  release: Release,
  key: string,
  { errorBound }: Fields
): Allowance | undefined {
  if (typeof errorBound !== 'number' || errorBound === 0) return undefined
  const growth = release.protocol === 1 ? BOUND_GROWTH : ROUNDING
  if (key === 'errorBound') return () => growth * errorBound
  if (key === 'survival' || key === 'failure') return () => (2 + growth) * errorBound
  return key === 'life' ? value => LIFE_SHARE * Math.abs(value) : undefined
}

/** A line for each field that is gone or has changed. */
export function shortfalls(
  release: Release,
  released: unknown,
  today: unknown,
  path = '',
  allowance = forRounding
): string[] {
  const changed = [`${path} was ${JSON.stringify(released)}, and is ${JSON.stringify(today)}`]
  if (today === undefined) return [`${path} is gone`]
  if (release.corrected?.test(path) && (today === null || typeof today === 'number')) return []
  if (kindOf(released) !== kindOf(today)) return changed
  if (VARYING.has(path.slice(path.lastIndexOf('.') + 1)))
    return keepsKindOfEntries(released, today) ? [] : changed
  if (STAMP.test(path) && typeof released === 'string') return []
  if (typeof released === 'number')
    return Math.abs(released - (today as number)) <= allowance(released) ? [] : changed
  if (typeof released !== 'object' || released === null) return released === today ? [] : changed
  if (Array.isArray(released) && released.length !== (today as unknown[]).length)
    return [`${path} had ${released.length} entries, and has ${(today as unknown[]).length}`]
  return Object.entries(released).flatMap(([key, value]) => {
    const allowed = allowanceFor(release, key, released as Fields) ?? allowance
    return shortfalls(release, value, (today as Fields)[key], `${path}.${key}`, allowed)
  })
}

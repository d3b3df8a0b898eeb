/** Searches along one variable: for a function's peak, and for where it passes a level. */

export interface Point {
  readonly at: number
  readonly value: number
}

export interface Search {
  readonly start: number
  /** The first step, which should be about the peak's width or more. */
  readonly step: number
  /** How far the value found may be below the peak. */
  readonly within: number
  readonly bounds?: readonly [number, number]
}

const GOLDEN = (3 - Math.sqrt(5)) / 2

/**
 * Brackets the peak by doubling steps, then narrows by golden sections. `width` is that of the last
 * bracket.
 */
export function maximise(
  f: (x: number) => number,
  { start, step, within, bounds = [-Infinity, Infinity] }: Search
): Point & { width: number } {
  const point = (x: number): Point => {
    const at = Math.max(bounds[0], Math.min(bounds[1], x))
    return { at, value: f(at) }
  }
  let best = point(start)
  let left = point(best.at - step)
  let right = point(best.at + step)
  for (let stride = 2 * step; left.value > best.value; stride *= 2) {
    right = best
    best = left
    left = point(best.at - stride)
  }
  for (let stride = 2 * step; right.value > best.value; stride *= 2) {
    left = best
    best = right
    right = point(best.at + stride)
  }
  const isSteep = (): boolean => best.value - Math.min(left.value, right.value) > within
  const canNarrow = (): boolean => right.at - left.at > 1e-13 * (step + Math.abs(best.at))
  while (isSteep() && canNarrow()) {
    const onRight = right.at - best.at > best.at - left.at
    const farther = onRight ? right : left
    const probe = point(best.at + GOLDEN * (farther.at - best.at))
    if (probe.value > best.value) {
      if (onRight) left = best
      else right = best
      best = probe
    } else if (onRight) right = probe
    else left = probe
  }
  return { ...best, width: right.at - left.at }
}

const SURVEY_STEP = 0.25
const MOST_PEAKS = 4

/**
 * For a function that may be flat or have several peaks: its values in even steps down from the upper
 * bound, until it is `depth` below the best so far, and the tops of the highest peaks among them.
 * The points are ascending.
 */
export function survey(
  f: (x: number) => number,
  [low, high]: readonly [number, number],
  depth: number,
  within: number
): { best: Point; points: Point[] } {
  const steps = Math.ceil((high - low) / SURVEY_STEP)
  const grid: Point[] = []
  let highest = -Infinity
  for (let index = steps; index >= 0; index--) {
    const at = low + ((high - low) * index) / steps
    const value = f(at)
    grid.unshift({ at, value })
    highest = Math.max(highest, value)
    if (value < highest - depth) break
  }
  const byValue = (one: Point, other: Point): number => other.value - one.value
  const isPeak = ({ value }: Point, index: number): boolean =>
    [index - 1, index + 1].every(beside => value >= (grid[beside]?.value ?? -Infinity))
  const tops = grid
    .filter(isPeak)
    .sort(byValue)
    .slice(0, MOST_PEAKS)
    .map(({ at }) => maximise(f, { start: at, step: SURVEY_STEP, within, bounds: [low, high] }))
    .sort(byValue)
  return { best: tops[0], points: [...grid, ...tops].sort((one, other) => one.at - other.at) }
}

/**
 * One step of Newton's method. Comparing values alone finds only half the digits of a peak's
 * position.
 */
export function polish(f: (x: number) => number, { at, value }: Point, step: number): Point {
  const before = f(at - step)
  const after = f(at + step)
  const shift = (step * (after - before)) / (2 * (2 * value - before - after))
  return Math.abs(shift) < 10 * step ? { at: at + shift, value: f(at + shift) } : { at, value }
}

/** A point from `from` towards `limit`, just past where f falls to `level`. */
export function descend(
  f: (x: number) => number,
  from: number,
  step: number,
  level: number,
  limit: number
): number {
  let inside = from
  let outside: number
  for (let stride = step; ; stride *= 2) {
    outside = limit > from ? Math.min(limit, inside + stride) : Math.max(limit, inside - stride)
    if (!(f(outside) > level)) break
    if (outside === limit) return limit
    inside = outside
  }
  for (let halving = 0; halving < 4; halving++) {
    const middle = (inside + outside) / 2
    if (f(middle) > level) inside = middle
    else outside = middle
  }
  return outside
}

/**
 * Where a rising function crosses 0, to `within` of its value or to the last digits of x. The answer
 * is never outside the bracket. Chandrupatla's (1997) choice of bisection or inverse quadratic.
 */
export function crossing(
  f: (x: number) => number,
  low: Point,
  high: Point,
  within: number
): number {
  if (low.value >= 0) return low.at
  if (high.value <= 0) return high.at
  let [newest, opposite] = [low, high]
  const secant = low.value / (low.value - high.value)
  let share = secant > 0.01 && secant < 0.99 ? secant : 0.5
  for (;;) {
    const at = newest.at + share * (opposite.at - newest.at)
    const value = f(at)
    const canNarrow = Math.abs(opposite.at - newest.at) > 1e-13 * (1 + Math.abs(at))
    if (!(Math.abs(value) > within && canNarrow)) return at
    const sameSide = value > 0 === newest.value > 0
    const dropped = sameSide ? newest : opposite
    if (!sameSide) opposite = newest
    newest = { at, value }
    share = Math.max(1e-9, Math.min(1 - 1e-9, nextShare(newest, opposite, dropped)))
  }
}

/** How far from `a` to `b` the inverse quadratic crosses 0, or half if it is not monotone. */
function nextShare(a: Point, b: Point, c: Point): number {
  const along = (a.at - b.at) / (c.at - b.at)
  const rise = (a.value - b.value) / (c.value - b.value)
  if (!(rise ** 2 < along && (1 - rise) ** 2 < 1 - along)) return 0.5
  const ofB = (a.value / (b.value - a.value)) * (c.value / (b.value - c.value))
  const ofC = (a.value / (c.value - a.value)) * (b.value / (c.value - b.value))
  return ofB + (ofC * (c.at - a.at)) / (b.at - a.at)
}

/** The same with no bracket given. */
export function crossingAnywhere(f: (x: number) => number, within: number): number {
  const point = (at: number): Point => ({ at, value: f(at) })
  let [low, high] = [point(-1), point(1)]
  while (low.value > 0 && low.at > -1e300) [low, high] = [point(4 * low.at), low]
  while (high.value < 0 && high.at < 1e300) [low, high] = [high, point(4 * high.at)]
  return crossing(f, low, high, within)
}

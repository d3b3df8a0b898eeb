/** A life test, as what happened at each distinct time. Units withdrawn at a time outlived it. */
export interface LifeData {
  /** Ascending, without repeats. */
  readonly times: Float64Array
  /** Whole numbers. At each time at least one unit failed or was withdrawn. */
  readonly failed: Float64Array
  readonly withdrawn: Float64Array
  /**
   * Failures that are known only to lie between two times, besides `failed`. Ordered by `by`, then
   * `after`, without repeats.
   */
  readonly intervals: readonly Interval[]
  /**
   * When the units came under observation that did so only after time 0. Ascending, without
   * repeats.
   */
  readonly entries: { readonly times: Float64Array; readonly units: Float64Array }
}

export interface Interval {
  /** The units were working then. It is 0 if they had failed by their first inspection. */
  readonly after: number
  readonly by: number
  readonly failed: number
}

export interface Observation {
  readonly time: number
  readonly failed: boolean
  readonly quantity: number
  /**
   * For a failure that was found at `time`: when the unit was last known to work, which is before
   * `time`.
   */
  readonly lastWorking?: number
  /**
   * Its age when it came under observation, which is before `time`. A unit that failed by then
   * would not be listed.
   */
  readonly entry?: number
}

export function tally(observations: readonly Observation[]): LifeData {
  const present = observations.filter(({ quantity }) => quantity > 0)
  const kept = present
    .filter(observation => !isInterval(observation))
    .sort((one, other) => one.time - other.time)
  const times = new Float64Array(kept.length)
  const failed = new Float64Array(kept.length)
  const withdrawn = new Float64Array(kept.length)
  let distinct = 0
  for (const observation of kept) {
    if (distinct === 0 || times[distinct - 1] !== observation.time)
      times[distinct++] = observation.time
    const counts = observation.failed ? failed : withdrawn
    counts[distinct - 1] += observation.quantity
  }
  return {
    times: times.slice(0, distinct),
    failed: failed.slice(0, distinct),
    withdrawn: withdrawn.slice(0, distinct),
    intervals: intervalsOf(present.filter(isInterval)),
    entries: entriesOf(present)
  }
}

function isInterval({ failed, lastWorking, time }: Observation): boolean {
  return failed && lastWorking !== undefined && lastWorking < time
}

function intervalsOf(observations: readonly Observation[]): Interval[] {
  const sorted = observations
    .map(({ lastWorking = 0, entry = 0, time, quantity }) => ({
      after: Math.max(lastWorking, entry),
      by: time,
      failed: quantity
    }))
    .sort((one, other) => one.by - other.by || one.after - other.after)
  const merged: typeof sorted = []
  for (const interval of sorted) {
    const last = merged.at(-1)
    if (last?.by === interval.by && last.after === interval.after) last.failed += interval.failed
    else merged.push(interval)
  }
  return merged
}

function entriesOf(observations: readonly Observation[]): LifeData['entries'] {
  const unitsAt = new Map<number, number>()
  for (const { entry = 0, quantity } of observations) {
    if (entry > 0) unitsAt.set(entry, (unitsAt.get(entry) ?? 0) + quantity)
  }
  const times = Float64Array.from(unitsAt.keys()).sort()
  return { times, units: times.map(time => unitsAt.get(time) ?? 0) }
}

/** The longest that any unit was observed. */
export function endOf({ times, intervals }: LifeData): number {
  return Math.max(times.at(-1) ?? 0, intervals.at(-1)?.by ?? 0)
}

export function totals(data: LifeData): { tested: number; failed: number; withdrawn: number } {
  const sumOf = (counts: Float64Array): number => counts.reduce((sum, count) => sum + count, 0)
  const failed = data.intervals.reduce((sum, { failed }) => sum + failed, sumOf(data.failed))
  const withdrawn = sumOf(data.withdrawn)
  return { tested: failed + withdrawn, failed, withdrawn }
}

/**
 * Of data with no intervals: how many units had not left as each time came, with a 0 after the
 * last. Some may not have entered yet.
 */
export function unitsRemaining({ times, failed, withdrawn }: LifeData): Float64Array {
  const remaining = new Float64Array(times.length + 1)
  for (let index = times.length - 1; index >= 0; index--)
    remaining[index] = remaining[index + 1] + withdrawn[index] + failed[index]
  return remaining
}

/** Those of them that were under observation. */
export function unitsAtRisk(data: LifeData): Float64Array {
  const { times, entries } = data
  const atRisk = unitsRemaining(data)
  let entry = entries.times.length - 1
  let toCome = 0
  for (let index = times.length - 1; index >= 0; index--) {
    while (entry >= 0 && entries.times[entry] >= times[index]) toCome += entries.units[entry--]
    atRisk[index] -= toCome
  }
  return atRisk
}

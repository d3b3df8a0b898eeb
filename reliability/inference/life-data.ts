/** A life test, as what happened at each distinct time. Units withdrawn at a time outlived it. */
export interface LifeData {
  /** Ascending, without repeats. */
  readonly times: Float64Array
  /** Whole numbers. At each time at least one unit failed or was withdrawn. */
  readonly failed: Float64Array
  readonly withdrawn: Float64Array
}

export interface Observation {
  readonly time: number
  readonly failed: boolean
  readonly quantity: number
}

export function tally(observations: readonly Observation[]): LifeData {
  const kept = observations
    .filter(({ quantity }) => quantity > 0)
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
    withdrawn: withdrawn.slice(0, distinct)
  }
}

export function totals(data: LifeData): { tested: number; failed: number; withdrawn: number } {
  const sumOf = (counts: Float64Array): number => counts.reduce((sum, count) => sum + count, 0)
  const failed = sumOf(data.failed)
  const withdrawn = sumOf(data.withdrawn)
  return { tested: failed + withdrawn, failed, withdrawn }
}

/** How many units were on test as each time came, with a 0 after the last. */
export function unitsAtRisk({ times, failed, withdrawn }: LifeData): Float64Array {
  const atRisk = new Float64Array(times.length + 1)
  for (let index = times.length - 1; index >= 0; index--)
    atRisk[index] = atRisk[index + 1] + withdrawn[index] + failed[index]
  return atRisk
}

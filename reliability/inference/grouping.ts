/** Gathers consecutive failures, or withdrawals, so that no single one's time shows. */

export interface Batch {
  /** The mean of its units' times or, with `early`, the time that most of them share. */
  readonly time: number
  readonly units: number
  /** Only where enough units share one time to be a batch alone: how many others came before it. */
  readonly early?: number
}

/** `first` and `last` are positions among the test's times. */
export interface PlacedBatch extends Batch {
  readonly first: number
  readonly last: number
}

/**
 * Batches of at least `least` units, and none if there are fewer in all. Ties stay together, and too
 * few left over join the last batch.
 */
export function batchesOf(times: Float64Array, counts: Float64Array, least: number): PlacedBatch[] {
  const batches: PlacedBatch[] = []
  const lastOfAll = counts.findLastIndex(count => count > 0)
  let left = counts.reduce((sum, count) => sum + count, 0)
  let first = 0
  let units = 0
  let sum = 0
  let tie: Pick<Batch, 'time' | 'early'> | undefined
  counts.forEach((count, index) => {
    if (count === 0) return
    if (units === 0) first = index
    if (count >= least) tie = { time: times[index], early: units }
    units += count
    sum += count * times[index]
    left -= count
    if (units < least || (left < least && index < lastOfAll)) return
    // Rounding must not take a mean outside its batch.
    const mean = Math.max(times[first], Math.min(times[index], sum / units))
    batches.push({ time: mean, ...tie, units, first, last: index })
    units = 0
    sum = 0
    tie = undefined
  })
  return batches
}

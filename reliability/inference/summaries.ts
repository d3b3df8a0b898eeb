/**
 * Smoothing, first half: the one function that sees the lifetimes. What it returns is all that a
 * designer could ever learn.
 */
import { InputError } from '../input-error.ts'
import { type LifeData, totals } from './life-data.ts'

export interface Group {
  /** The mean of its failures' times. */
  readonly time: number
  readonly failed: number
  /** Units withdrawn from the previous group's time up to this one's. */
  readonly withdrawnBefore: number
}

export interface Summaries {
  readonly groups: readonly Group[]
  /** Units withdrawn at or after the last group's time. */
  readonly withdrawnAfter: number
}

/**
 * Groups of at least `least` consecutive failures. Ties stay together, and too few left over join
 * the last group.
 */
export function summarise(data: LifeData, least: number): Summaries {
  const { failed, withdrawn } = totals(data)
  if (failed > 0 && failed < least) {
    throw new InputError(
      `the test has some failures, but too few for a group of ${least}, which "smoothing" asks for`,
      'Choose one: add more test data; ' +
        'lower "smoothing" to the number of failures, ' +
        'which shows a designer their mean time (of one failure, its time); ' +
        'fit a distribution with "method", whose curve also shows much of so few failures; ' +
        'or write "smoothing: 0", which shows roughly when each failed.'
    )
  }
  const means: { time: number; failed: number }[] = []
  let left = failed
  let size = 0
  let sum = 0
  data.times.forEach((time, index) => {
    size += data.failed[index]
    sum += data.failed[index] * time
    left -= data.failed[index]
    if (size < least || (left > 0 && left < least)) return
    // Rounding must not take a mean outside its group.
    const mean = size === data.failed[index] ? time : Math.min(time, sum / size)
    const meanBefore = means.at(-1)?.time ?? 0
    means.push({ time: Math.max(meanBefore, mean), failed: size })
    size = 0
    sum = 0
  })
  let next = 0
  const groups = means.map(mean => {
    let withdrawnBefore = 0
    while (next < data.times.length && data.times[next] < mean.time) {
      withdrawnBefore += data.withdrawn[next]
      next++
    }
    return { ...mean, withdrawnBefore }
  })
  return {
    groups,
    withdrawnAfter: groups.reduce((rest, group) => rest - group.withdrawnBefore, withdrawn)
  }
}

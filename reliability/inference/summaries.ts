/**
 * Smoothing, first half: the one function that sees the lifetimes. What it returns is all that a
 * designer could ever learn.
 */
import { refusal } from '../diagnostic.ts'
import type { InputError } from '../input-error.ts'
import { batchesOf, type PlacedBatch } from './grouping.ts'
import { type EntryGroup, groupsOfEntries } from './late-entry.ts'
import { endOf, type LifeData, totals, unitsAtRisk } from './life-data.ts'
import { type BetaPrior, UNIFORM_PRIOR } from './nonparametric.ts'
import { usableTest } from './usable-test.ts'

export interface Group {
  /** The mean of its failures' times or, with `early`, the time at which they are tied. */
  readonly time: number
  readonly failed: number
  /** Only in a tied group: how many of its failures came before its time. */
  readonly early?: number
  /** Only where most of its failures came long before their mean: a rough time by which half had. */
  readonly halfBy?: number
  /** So many units, with none withdrawn, would lose as large a share to these failures. */
  readonly atRisk: number
  /** Units still on test after its last failure. With late entry, see `outlastingOf`. */
  readonly outlasting: number
  /** Units withdrawn from the previous group's time up to this one's. */
  readonly withdrawnBefore: number
}

/** As a group of failures. Too few to show their mean time are given time 0. */
export interface WithdrawalGroup {
  readonly time: number
  readonly withdrawn: number
  readonly early?: number
}

export interface Summaries {
  readonly groups: readonly Group[]
  /** Units withdrawn at or after the last group's time. */
  readonly withdrawnAfter: number
  /** Of the units withdrawn before the end. The others ran until then. */
  readonly withdrawals: readonly WithdrawalGroup[]
  /** Only with late entry. In order, and without those that count as there from time 0. */
  readonly entries?: readonly EntryGroup[]
  readonly end: number
}

const MOST_HALVINGS = 30

export const unitsTested = ({ groups, withdrawnAfter }: Summaries): number =>
  groups.reduce((units, group) => units + group.failed + group.withdrawnBefore, withdrawnAfter)

/** Groups of at least `least` consecutive failures, and the same of withdrawals and entries. */
export function summarise(test: LifeData, least: number, prior = UNIFORM_PRIOR): Summaries {
  const { data, recorded, arrivals, gap } = usableTest(test)
  const { failed, withdrawn } = totals(data)
  if (failed > 0 && failed < least) throw tooFewFailures(least, gap !== undefined)
  const atRisk = unitsAtRisk(data)
  let next = 0
  const batches = batchesOf(data.times, data.failed, least)
  const groups = batches.map((batch, index): Group => {
    let withdrawnBefore = 0
    while (data.times[next] < batch.time) withdrawnBefore += data.withdrawn[next++]
    return {
      time: batch.time,
      failed: batch.units,
      early: batch.early,
      halfBy: roughMedian(batch, data, batches[index - 1]?.time ?? 0),
      atRisk: equivalentAtRisk(batch, data, atRisk, prior),
      outlasting: outlastingOf(batch, data, atRisk),
      withdrawnBefore
    }
  })
  const end = Math.max(discreetEnd(recorded), groups.at(-1)?.time ?? 0)
  return {
    groups,
    withdrawnAfter: groups.reduce((rest, group) => rest - group.withdrawnBefore, withdrawn),
    withdrawals: withdrawalsBefore(end, data, least),
    ...(data.entries.times.length > 0 && { entries: groupsOfEntries(arrivals, least) }),
    end
  }
}

/**
 * The end of a test. If that is the time of one unit's failure, it is cut to two digits, though not
 * to before the last withdrawal.
 */
export function discreetEnd(data: LifeData): number {
  const { times, failed, withdrawn, intervals } = data
  const end = endOf(data)
  const failedAtEnd = intervals.reduce(
    (sum, interval) => (interval.by === end ? sum + interval.failed : sum),
    times.at(-1) === end ? failed[times.length - 1] : 0
  )
  if (failedAtEnd > 1) return end
  const twoDigits = Number(end.toExponential(14).replace(/(\.\d)\d+/, '$1'))
  const lastWithdrawal = times[withdrawn.findLastIndex(count => count > 0)] ?? 0
  return Math.max(Math.min(end, twoDigits), lastWithdrawal)
}

/**
 * One late failure drags a mean far past the others. So halve the way from `from` to the mean, as
 * often as half of the group has still failed by then. The median itself is one unit's time.
 */
function roughMedian(
  batch: PlacedBatch,
  { times, failed }: LifeData,
  from: number
): number | undefined {
  if (batch.early !== undefined) return undefined
  let middle = batch.first
  for (let units = failed[middle]; units <= batch.units / 2; units += failed[middle]) middle++
  const lead = batch.time - from
  const halvings = Math.min(MOST_HALVINGS, Math.floor(Math.log2(lead / (times[middle] - from))))
  return halvings > 0 ? from + lead / 2 ** halvings : undefined
}

/** A failure among few units says more than one among many, and the group must keep that weight. */
function equivalentAtRisk(
  { first, last, units }: PlacedBatch,
  { failed, entries }: LifeData,
  atRisk: Float64Array,
  { alpha, beta }: BetaPrior
): number {
  let logSurviving = 0
  for (let index = first; index <= last; index++)
    logSurviving += Math.log1p(-failed[index] / (alpha + beta + atRisk[index]))
  const equivalent = units / -Math.expm1(logSurviving) - alpha - beta
  // Entries can replace units as they fail, and then the only floor is that a beta needs a survivor.
  const fewest =
    entries.times.length === 0
      ? atRisk[last] - failed[last] + units
      : Math.min(units, Math.floor(units - alpha - beta) + 1)
  // A fraction would fingerprint the order of the failures and withdrawals.
  return Math.max(fewest, Math.floor(equivalent * (1 + 1e-12)))
}

/**
 * The most units that could be left by a run of as many failures, with no entry or withdrawal, in
 * which none has more at risk than it really had. It is 0 if there is no such run.
 */
function outlastingOf(
  { first, last }: PlacedBatch,
  { failed, entries }: LifeData,
  atRisk: Float64Array
): number {
  if (entries.times.length === 0) return atRisk[last] - failed[last]
  const fewestFirst = Array.from({ length: last - first + 1 }, (_, offset) => first + offset)
    .filter(index => failed[index] > 0)
    .sort((one, other) => atRisk[one] - atRisk[other])
  let counted = 0
  let outlasting = Infinity
  for (const index of fewestFirst) {
    counted += failed[index]
    outlasting = Math.min(outlasting, atRisk[index] - counted)
  }
  return Math.max(0, outlasting)
}

function withdrawalsBefore(end: number, data: LifeData, least: number): WithdrawalGroup[] {
  const counts = data.withdrawn.map((count, index) => (data.times[index] < end ? count : 0))
  const withdrawn = counts.reduce((sum, count) => sum + count, 0)
  if (withdrawn > 0 && withdrawn < least) return [{ time: 0, withdrawn, early: 0 }]
  return batchesOf(data.times, counts, least).map(({ time, units, early }) => ({
    time,
    withdrawn: units,
    early
  }))
}

function tooFewFailures(least: number, beforeGap: boolean): InputError {
  const where = beforeGap ? ' before an age at which next to no unit was under observation' : ''
  return refusal(
    'too-few-failures',
    `the test has some failures${where}, ` +
      `but too few for a group of ${least}, which "smoothing" asks for`,
    'Choose one: add more test data; ' +
      'lower "smoothing" to the number of failures, ' +
      'which shows a designer their mean time (of one failure, its time); ' +
      'fit a distribution with "method", whose curve also shows much of so few failures; ' +
      'or write "smoothing: 0", which shows roughly when each failed.'
  )
}

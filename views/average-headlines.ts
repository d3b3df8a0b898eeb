/** The average in words, with the band of IEC 61508 where it is a PFDavg. */
import { MAX_PRECISION } from '../protocol/planning/plan.ts'
import type { Average } from '../reliability/service/average.ts'
import type { Headline, Reading } from './headline.ts'
import { MEASURE_WORDS } from './measure-words.ts'
import { formatNumber, formatSmall, listText, roundedDown, timeText } from './number-text.ts'
import type { Facts } from './outcome.ts'

/** In low demand, a PFDavg is of SIL n when it is under just n of these. */
const BAND_LIMITS = [1e-1, 1e-2, 1e-3, 1e-4, 1e-5]
/** An error above this share of the mean spoils the digits shown, so it stands beside them. */
const ROUGH_SHARE = 1e-3
const NO_CLAIM = 'The number alone is no SIL claim.'

export const hasPfd = ({ measure, isProofTested }: Facts): boolean =>
  isProofTested && measure === 'availability'

const limitsAbove = (pfd: number): number => BAND_LIMITS.filter(limit => pfd < limit).length

/** Rounding must not carry a mean into the next band. */
function meanText(mean: number): string {
  const nearest = Number(mean.toPrecision(4))
  const shown = limitsAbove(nearest) === limitsAbove(mean) ? nearest : roundedDown(mean, 4)
  return shown === 0 ? '0' : shown.toExponential(3)
}

function averageReading({ until, failure, error }: Average, { unit }: Facts): Reading {
  const isRough = error > ROUGH_SHARE * failure
  return {
    value: isRough ? `${meanText(failure)} ± ${formatSmall(error)}` : meanText(failure),
    remark: `From 0 to ${timeText(until, unit, 12)}.`,
    caveat: `Its error is ${formatSmall(error)}. It has no confidence bound.`
  }
}

function straddleMend({ error }: Average, { errorBound, precision }: Facts): string {
  const canBeFiner = precision !== undefined && precision < MAX_PRECISION
  if (canBeFiner && errorBound > error / 2) return 'Ask for a higher precision.'
  return 'Assume the worse side, or gain a margin by testing more often.'
}

function bandReading(average: Average, facts: Facts): Reading {
  const { failure, error } = average
  const level = limitsAbove(failure + error)
  const straddled = BAND_LIMITS.slice(level, limitsAbove(failure - error)).map(formatSmall)
  if (straddled.length > 0) {
    const why = `PFDavg ± its error lies on either side of ${listText(straddled)}.`
    return { value: 'Undecided', remark: `${why} ${straddleMend(average, facts)}` }
  }
  const limit = (index: number): string => formatSmall(BAND_LIMITS[index])
  if (level === 0)
    return { value: 'Outside the bands', remark: `PFDavg ≥ ${limit(0)}, too high for SIL 1.` }
  if (level === BAND_LIMITS.length) {
    const remark = `PFDavg < ${limit(level - 1)}, below the band of SIL 4.`
    return { value: 'Outside the bands', remark }
  }
  return { value: `SIL ${level}`, remark: `${limit(level)} ≤ PFDavg < ${limit(level - 1)}.` }
}

export function averageHeadlines(facts: Facts): Headline[] {
  const { average, measure, times, isAverageExtrapolated: isExtrapolated } = facts
  const name = hasPfd(facts)
    ? 'PFDavg (mean unavailability)'
    : `Mean ${MEASURE_WORDS[measure].chanceOfDown}`
  if (average === undefined) {
    const last = formatNumber(times[times.length - 1] || 1, 12)
    const remark = `Add "average: ${last}" to the chain file for the mean from 0 to that time.`
    return measure === 'survival' ? [] : [{ name, value: 'Not asked for', remark }]
  }
  if (average === null) {
    const remark = 'The data end before the time in "average". Ask for an earlier one, or a fit.'
    return [{ name, value: 'Unknown', remark }]
  }
  const mean = { name, isExtrapolated, ...averageReading(average, facts) }
  if (!hasPfd(facts)) return [mean]
  const band = bandReading(average, facts)
  return [mean, { name: 'IEC 61508 band, low demand', isExtrapolated, ...band, caveat: NO_CLAIM }]
}

/** The figures that fit a result's measure, in words, for the terminal and the report. */
import { averageHeadlines } from './average-headlines.ts'
import { plottedCurve, plottedReach } from './down-plot.ts'
import type { Headline, Reading } from './headline.ts'
import { capitalised, MEASURE_WORDS } from './measure-words.ts'
import { formatNumber, percentText, roundedDown, timeText } from './number-text.ts'
import type { Facts } from './outcome.ts'
import { shownLives } from './result-fields.ts'
import { curveUntil, isPast } from './shown-curve.ts'
import type { Life, MeanLife } from '../reliability/life-measures.ts'
import { failureText, isExtrapolated, lowerText, survivalText } from './value-table.ts'

/** Between times further apart than this ratio, a life has only two digits. */
const FINE_STEP = 1.3
const NO_DATA: Reading = { value: 'Unknown', remark: 'The data reach none of the times.' }

/** `time` is where the bound is read off the curve. */
function boundText(least: string | undefined, time: number, facts: Facts): string {
  const sure = `with ${percentText(facts.confidence ?? 0)} confidence`
  if (least === undefined) return `The tests can show no bound ${sure} at these times.`
  return `At least ${least} ${sure}${isExtrapolated(time, facts) ? ', if the fit holds' : ''}.`
}

const floorText = (time: number, { unit }: Facts): string => timeText(roundedDown(time, 3), unit)

function lifeBound(lower: number | null | undefined, facts: Facts): string | undefined {
  if (lower === undefined) return undefined
  return boundText(lower === null ? undefined : floorText(lower, facts), lower ?? 0, facts)
}

function missionReading(mission: number, facts: Facts): Reading {
  const { times, survival, failure, bound, unit, supportedUntil, measure } = facts
  if (supportedUntil === null) return NO_DATA
  if (isPast(mission, supportedUntil))
    return { value: 'Unknown', remark: `The data end at ${timeText(supportedUntil, unit)}.` }
  const index = times.indexOf(mission)
  const down = failureText(failure[index], facts)
  if (measure === 'probability')
    return { value: down, isExtrapolated: isExtrapolated(mission, facts) }
  const least = bound && lowerText(bound.survival[index], facts)
  return {
    value: survivalText(survival[index], facts),
    isExtrapolated: isExtrapolated(mission, facts),
    bound: least && boundText(Number(least) > 0 ? least : undefined, mission, facts),
    remark: `The ${MEASURE_WORDS[measure].chanceOfDown} is ${down}.`
  }
}

function missionHeadline(mission: number, facts: Facts): Headline {
  const name = `${capitalised(facts.measure)} at ${timeText(mission, facts.unit, 12)} (mission)`
  return { name, isMission: true, ...missionReading(mission, facts) }
}

/** The mend for a life that falls before the first time above 0. */
function earlierTimes({ times }: Facts, by: number): string {
  const from = formatNumber(10 ** (Math.floor(Math.log10(by)) - 4))
  const to = formatNumber(times[times.length - 1], 6)
  return `It may be far less. Ask for times: { from: ${from}, to: ${to}, count: 100, scale: log }.`
}

/** Why the grid does not pin a life down, and the mend. */
function mendFor({ after, by }: Life, share: number, facts: Facts): string {
  const { times, failure, errorBound, supportedUntil } = facts
  const isBlurred = (value: number, index: number): boolean =>
    Math.abs(value - share) <= errorBound && !isPast(times[index], supportedUntil)
  if (errorBound > 0 && failure.some(isBlurred)) return 'Ask for a higher precision.'
  if (by === null)
    return after === times[times.length - 1] ? 'Ask for later times.' : 'The data end there.'
  if (after === null || after === 0) return earlierTimes(facts, by)
  return `Ask for more times from ${formatNumber(after)} to ${formatNumber(by)}.`
}

function lifeReading(life: Life, share: number, facts: Facts): Reading {
  const { time, after, by } = life
  const { unit } = facts
  if (time === 0)
    return { value: timeText(0, unit), remark: 'That many count as failed from the start.' }
  if (time !== null) {
    const isFine = after !== null && by !== null && by <= FINE_STEP * after
    const value = isFine ? timeText(time, unit, 3) : `About ${timeText(time, unit, 2)}`
    return { value, isExtrapolated: isExtrapolated(time, facts) }
  }
  const remark = mendFor(life, share, facts)
  if (after !== null && after > 0) {
    const value = `Over ${floorText(after, facts)}`
    return { value, isExtrapolated: isExtrapolated(after, facts), remark }
  }
  if (by === null) return { value: 'Unknown', remark }
  return { value: `Under ${timeText(by, unit)}`, isExtrapolated: isExtrapolated(by, facts), remark }
}

function meanReading({ estimate, endsEarly, lower }: MeanLife, facts: Facts): Reading {
  const { times, survival } = curveUntil(facts, facts.supportedUntil)
  const last = times[times.length - 1]
  if (estimate !== null) {
    return {
      value: `About ${timeText(estimate, facts.unit, 2)}`,
      isExtrapolated: isExtrapolated(last, facts),
      bound: lifeBound(lower, facts)
    }
  }
  if (!endsEarly) {
    const remark = 'It needs more times, from well before the first failures to after the last.'
    return { value: 'Unknown', remark }
  }
  const ended = times.length < facts.times.length ? 'data' : 'times'
  const left = survivalText(survival[survival.length - 1], { precision: 3 })
  return { value: 'Unknown', remark: `The ${ended} end at a survival of ${left}.` }
}

function lifeHeadlines(facts: Facts): Headline[] {
  const { b1, b10, median, mean } = shownLives(facts)
  const hasData = facts.supportedUntil !== null
  const ofLife = (name: string, life: Life, share: number): Headline =>
    hasData
      ? { name, ...lifeReading(life, share, facts), bound: lifeBound(life.lower, facts) }
      : { name, ...NO_DATA }
  return [
    ofLife('B1 life (1% failed)', b1, 0.01),
    ofLife('B10 life (10% failed)', b10, 0.1),
    ofLife('Median life', median, 0.5),
    { name: 'Mean life', ...(hasData ? meanReading(mean, facts) : NO_DATA) }
  ]
}

function highestReading(facts: Facts): Reading {
  const { times, failure } = plottedCurve(facts)
  if (times.length === 0) return NO_DATA
  const highest = failure.reduce((most, value) => Math.max(most, value))
  // Noise and rounding must not choose among equal peaks.
  const noise = Math.min(2 * facts.errorBound, highest / 1000)
  const asHigh = highest * (1 - 1e-9) - noise
  const time = times[failure.findIndex(value => value >= asHigh)]
  // It is written as the mean is, if encryption leaves it as many digits.
  const hasDigits = highest > 1000 * facts.errorBound
  return {
    value: failureText(highest, hasDigits ? {} : facts),
    isExtrapolated: isExtrapolated(time, plottedReach(facts)),
    remark: `At ${timeText(time, facts.unit, 5)}.`,
    caveat: 'It may be higher between the times plotted.'
  }
}

/** The mission first, if there is one. Only a survival curve has lives. */
export function headlinesOf(facts: Facts): Headline[] {
  const { mission, measure } = facts
  const name = `Highest ${MEASURE_WORDS[measure].chanceOfDown}`
  return [
    ...(mission === undefined ? [] : [missionHeadline(mission, facts)]),
    ...averageHeadlines(facts),
    ...(measure === 'survival' ? lifeHeadlines(facts) : [{ name, ...highestReading(facts) }])
  ]
}

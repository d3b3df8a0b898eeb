/** What a reader of the result must be warned of. They go in the report, so name no own type. */
import type { GridReach } from '../reliability/reach.ts'
import { formatNumber, listText, percentText, timeText } from './number-text.ts'
import type { Facts } from './outcome.ts'
import { curveUntil, isPast } from './shown-curve.ts'

/** Shares of systems that have failed at the first time. */
const VISIBLE_DROP = 0.001
const LARGE_DROP = 0.05
/** A first time within this share of the last is as good as 0. */
const EARLY_SHARE = 0.01
/** A bound under this is 0 in every table. */
const NEGLIGIBLE_BOUND = 1e-6

/** A type, as a sentence may name it. */
interface Source extends Partial<GridReach> {
  readonly name: string
  readonly method: string
  readonly unsettledWarnings?: boolean
}

function sourcesOf({ methods, ownMethods }: Facts): Source[] {
  return [
    ...methods.map(entry => ({ ...entry, name: `type ${entry.type} from ${entry.manufacturer}` })),
    ...ownMethods.map(entry => ({ ...entry, name: "one of the designer's own types" }))
  ]
}

const isCertain = ({ method }: Source): boolean => method === 'data sheet' || method === 'curve'
const isNonparametric = ({ method }: Source): boolean => method === 'nonparametric'

/** Those whose limit is before `time`, the earliest first. */
function endingBefore(facts: Facts, key: keyof GridReach, time: number): Source[] {
  return sourcesOf(facts)
    .filter(({ [key]: limit }) => limit !== undefined && isPast(time, limit))
    .sort((one, other) => (one[key] ?? -1) - (other[key] ?? -1))
}

function reachesText(sources: readonly Source[], key: keyof GridReach, { unit }: Facts): string {
  const reaches = sources.map(({ name, [key]: limit }) => {
    const reached = typeof limit === 'number' ? timeText(limit, unit) : 'none of the times'
    return `${reached} for ${name}`
  })
  return listText(reaches)
}

/** Such as "Acme speaks only", before "protocol 1". */
function fallbackCause({ parties }: Facts): string {
  const names = parties.filter(party => party.protocol === 1).map(({ name }) => name)
  const speak = names.length === 1 ? 'speaks' : 'speak'
  return names.length === 0 ? 'the run used' : `${listText(names)} ${speak} only`
}

function unknownReach(facts: Facts): string | undefined {
  if (facts.protocol !== 1) return undefined
  return (
    `the reach of the tests is unknown, because ${fallbackCause(facts)} protocol 1. Past the end ` +
    'of a test, a non-parametric curve levels off and a fit extrapolates, so survival and lives ' +
    'may be far too high. Nor can a manufacturer say that its data have unsettled warnings. Run ' +
    'again once every party has upgraded survseal, or ask how long each test ran.'
  )
}

function unlocked(facts: Facts): string | undefined {
  const manufacturers = new Set(facts.methods.map(({ manufacturer }) => manufacturer))
  if (facts.protocol !== 1 || manufacturers.size < 2) return undefined
  return (
    `the table had no locks, because ${fallbackCause(facts)} protocol 1. The curve is unaffected, ` +
    "but the designer and one manufacturer could together have read the others' numbers."
  )
}

/** `names` are of types, as a sentence may name them. */
export function unsettledText(names: readonly string[]): string {
  return (
    `the data of ${listText(names)} have unsettled warnings, so they may have been misread, or ` +
    'may say too little for their method. The owner sees the warnings with "survseal component". ' +
    'Ask for them to be settled before you rely on the curve.'
  )
}

function unsettled(facts: Facts): string | undefined {
  const doubted = sourcesOf(facts).filter(source => source.unsettledWarnings === true)
  const names = new Set(doubted.map(({ name }) => name))
  return names.size === 0 ? undefined : unsettledText([...names])
}

function unsupported(facts: Facts): string | undefined {
  const { times, supportedUntil, mission, unit } = facts
  const last = times[times.length - 1]
  if (!isPast(last, supportedUntil)) return undefined
  const short = endingBefore(facts, 'supportedUntil', last)
  const where = supportedUntil === null ? 'at any time' : `past ${timeText(supportedUntil, unit)}`
  const missed =
    mission !== undefined && isPast(mission, supportedUntil)
      ? `, and so none for the mission of ${timeText(mission, unit, 12)}`
      : ''
  const mends = ['earlier times']
  if (short.some(isCertain)) mends.unshift('a curve that reaches further')
  if (!short.every(isCertain))
    mends.unshift('a longer test', 'a fit that extrapolates (such as "method: weibull")')
  return (
    `there is no estimate ${where}${missed}: the data reach ` +
    `${reachesText(short, 'supportedUntil', facts)}. Later values in JSON and CSV may be far too ` +
    `high. Ask for ${listText(mends, 'or')}.`
  )
}

function extrapolated(facts: Facts): string | undefined {
  const { supportedUntil, testedUntil, mission, unit } = facts
  if (supportedUntil === null || !isPast(supportedUntil, testedUntil)) return undefined
  const short = endingBefore(facts, 'testedUntil', supportedUntil)
  const where = testedUntil === null ? 'at every time' : `past ${timeText(testedUntil, unit)}`
  const included =
    mission !== undefined && isPast(mission, testedUntil) && !isPast(mission, supportedUntil)
      ? `, the mission of ${timeText(mission, unit, 12)} included`
      : ''
  return (
    `the curve is extrapolated ${where}${included}: the tests reach ` +
    `${reachesText(short, 'testedUntil', facts)}. From there it rests on the fitted ` +
    'distribution alone, and misses any wear-out that sets in later. Ask for a longer test.'
  )
}

function uselessBound(facts: Facts): string | undefined {
  const { confidence, errorBound, hasOwnParts } = facts
  const { times, survival, bound } = curveUntil(facts, facts.supportedUntil)
  if (bound === undefined || confidence === undefined) return undefined
  const sources = sourcesOf(facts)
  if (sources.every(isCertain)) {
    const laws = hasOwnParts ? ", and the designer's own laws," : ''
    return (
      `the lower bound is only the estimate again: no type comes from a test, and data sheets ` +
      `and curves${laws} bring no uncertainty. Ask for test data.`
    )
  }
  const isAbove0 = (value: number, index: number): boolean =>
    times[index] > 0 && value > errorBound + NEGLIGIBLE_BOUND
  if (!survival.some(isAbove0) || bound.survival.some(isAbove0)) return undefined
  return (
    `the tests can show no bound with ${percentText(confidence)} confidence: it is 0 at every ` +
    'time after the start. Ask for tests of more units, a lower confidence or earlier times.'
  )
}

/** Why the curve starts below 1, where the non-parametric prior may be the cause. */
function priorDrop(facts: Facts): { text: string; isLarge: boolean } | undefined {
  const { times, survival, failure, errorBound, supportedUntil } = facts
  const count = sourcesOf(facts).filter(isNonparametric).length
  const drop = failure[0] - errorBound
  if (count === 0 || supportedUntil === null || drop < VISIBLE_DROP) return undefined
  const types =
    count === 1 ? 'the non-parametric type' : `each of the ${count} non-parametric types`
  const startsEarly = times[0] <= EARLY_SHARE * times[times.length - 1]
  const start = startsEarly
    ? `starts at ${formatNumber(survival[0], 3)}, not 1`
    : 'is below 1 even before any part has failed'
  const text =
    `${start}. By default, the prior of ${types} adds an imagined failure to its test, so a ` +
    'part tested on n units starts at about 1 − 1/(n + 2). That lowers survival and shortens ' +
    'the lives.'
  return { text, isLarge: startsEarly && drop >= LARGE_DROP }
}

function largePriorDrop(facts: Facts): string | undefined {
  const drop = priorDrop(facts)
  if (drop?.isLarge !== true) return undefined
  return (
    `the curve ${drop.text} Unless that many systems do fail at once, ask for tests of more ` +
    'units, a fit (such as "method: weibull") or a smaller "beta" in "prior".'
  )
}

export function cautionsOf(facts: Facts): string[] {
  return [
    unknownReach,
    unlocked,
    unsettled,
    unsupported,
    extrapolated,
    uselessBound,
    largePriorDrop
  ]
    .map(caution => caution(facts))
    .filter(text => text !== undefined)
}

function certainties(facts: Facts): string | undefined {
  if (facts.bound === undefined) return undefined
  const names = sourcesOf(facts)
    .filter(isCertain)
    .map(({ name, method }) => `${name} (a ${method})`)
  if (facts.hasOwnParts) names.push("the laws of the designer's own parts")
  if (names.length === 0) return undefined
  return `The bound allows for no uncertainty in ${listText(names)}.`
}

/** Sentences that explain a result and are no cause for alarm. */
export function notesOf(facts: Facts): string[] {
  const drop = priorDrop(facts)
  const ofPrior = drop?.isLarge === false ? `The curve ${drop.text}` : undefined
  return [ofPrior, certainties(facts)].filter(text => text !== undefined)
}

/**
 * What a reader of a result must be told. It goes in the report, which is passed around, so it
 * names no part or type of the designer's own.
 */
import { TAKEN_AS_INDEPENDENT } from '../config/components/contribution.ts'
import type { TypeMethod } from '../node/job.ts'
import { type Diagnostic, warning } from '../reliability/diagnostic.ts'
import type { GridReach } from '../reliability/reach.ts'
import { formatNumber, listText, percentText, timeText } from '../views/number-text.ts'
import type { Facts } from '../views/outcome.ts'
import { curveUntil, isPast } from '../views/shown-curve.ts'

/** Shares of systems that have failed at the first time. */
const VISIBLE_DROP = 0.001
const LARGE_DROP = 0.05
/** A first time within this share of the last is as good as 0. */
const EARLY_SHARE = 0.01
/** A bound under this is 0 in every table. */
const NEGLIGIBLE_BOUND = 1e-6

/** A type, as a sentence may name it. */
interface Source extends TypeMethod {
  readonly name: string
}

function sourcesOf({ methods, ownMethods }: Facts): Source[] {
  return [
    ...methods.map(entry => ({ ...entry, name: `type ${entry.type} from ${entry.manufacturer}` })),
    ...ownMethods.map(entry => ({ ...entry, name: "one of the designer's own types" }))
  ]
}

const isCertain = ({ method }: Source): boolean => method === 'data sheet' || method === 'curve'
const isNonparametric = ({ method }: Source): boolean => method.startsWith('nonparametric')

/** The types whose limit is before `time`, the earliest first. */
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
  const warned = sourcesOf(facts).filter(source => source.unsettledWarnings === true)
  const names = new Set(warned.map(({ name }) => name))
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
  const isExplained = facts.measure !== 'survival' || sourcesOf(facts).some(one => one.priorDecides)
  if (count === 0 || isExplained || supportedUntil === null || drop < VISIBLE_DROP) return undefined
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

function certainties(facts: Facts): string | undefined {
  if (facts.bound === undefined) return undefined
  const names = sourcesOf(facts)
    .filter(isCertain)
    .map(({ name, method }) => `${name} (a ${method})`)
  if (facts.hasOwnParts) names.push("the laws of the designer's own parts")
  if (names.length === 0) return undefined
  return `The bound allows for no uncertainty in ${listText(names)}.`
}

function smallPriorDrop(facts: Facts): string | undefined {
  const drop = priorDrop(facts)
  return drop?.isLarge === false ? `The curve ${drop.text}` : undefined
}

const namesWith = (facts: Facts, test: (source: Source) => boolean | undefined): string[] => [
  ...new Set(sourcesOf(facts).flatMap(source => (test(source) ? source.name : [])))
]

function renewedWear(facts: Facts): string | undefined {
  const names = namesWith(facts, source => source.renewsWear)
  if (facts.ownPartsRenewWear) names.push("some of the designer's own parts")
  if (names.length === 0) return undefined
  return (
    'each proof test is taken to renew a part, even one that still works. That flatters wear-out, ' +
    `and the law is not exponential for ${listText(names)}. Unless tests do replace or overhaul ` +
    'those parts, the system may be down far more often than this.'
  )
}

function decidingPrior(facts: Facts): string | undefined {
  const names = namesWith(facts, source => source.priorDecides)
  if (names.length === 0) return undefined
  return (
    `for ${listText(names)}, the prior of the non-parametric method decides much of the answer. ` +
    'It imagines one failure at age 0, which outweighs the data at the ages of this service. ' +
    'Ask for a fit, such as "method: exponential".'
  )
}

function independentParts(facts: Facts): string | undefined {
  const names = namesWith(facts, ({ method }) => method.endsWith(TAKEN_AS_INDEPENDENT))
  if (names.length === 0) return undefined
  return (
    `Some parts of ${listText(names)} are taken as independent, though they share what one test ` +
    'leaves unknown. That can understate how often they are down together.'
  )
}

function missingAverage({ average }: Facts): string | undefined {
  if (average !== null) return undefined
  return (
    'there is no average, as some part gets older in that time than its data reach. Ask for a ' +
    'longer test, a fit that extrapolates (such as "method: weibull"), or a shorter "average".'
  )
}

function lateRounds({ clock }: Facts): string | undefined {
  if (clock === undefined || clock.overruns === 0) return undefined
  return (
    `${clock.overruns} of the rounds took longer than the ${clock.tickMs} ms that each is given, and ` +
    'left late. The curve is unaffected. Every round does about the same work, so this gives the ' +
    "manufacturers at most a hint of the design's order. Keep the designer's computer free of other work during a run."
  )
}

/** Each rule gives its message, or nothing if it does not apply. A note only explains. */
const RULES = [
  ['unknown-reach', 'warning', unknownReach],
  ['no-locks', 'warning', unlocked],
  ['late-rounds', 'warning', lateRounds],
  ['unsettled-warnings', 'warning', unsettled],
  ['past-the-data', 'warning', unsupported],
  ['extrapolated', 'warning', extrapolated],
  ['no-average', 'warning', missingAverage],
  ['test-renews-wear', 'warning', renewedWear],
  ['prior-decides', 'warning', decidingPrior],
  ['taken-as-independent', 'note', independentParts],
  ['uninformative-bound', 'warning', uselessBound],
  ['prior-lowers-curve', 'warning', largePriorDrop],
  ['prior-lowers-curve', 'note', smallPriorDrop],
  ['taken-as-certain', 'note', certainties]
] as const

export function resultDiagnostics(facts: Facts): Diagnostic[] {
  return RULES.flatMap(([code, severity, rule]) => {
    const message = rule(facts)
    if (message === undefined) return []
    return [{ code, severity, message, affectsCurve: severity === 'warning' }]
  })
}

/** Keeps only the kind of each warning, as its message and place would show the design. */
export function redactDesignWarnings(warnings: readonly Diagnostic[]): Diagnostic[] {
  const kinds = Map.groupBy(warnings, ({ code }) => code)
  return [...kinds].map(([code, [{ about }]]) =>
    warning(
      code,
      `the design has a warning of the kind "${code}", so the curve may not be that of the ` +
        `system that was meant. ${about ? `${about} ` : ''}The details would show the design: the ` +
        'designer sees them with "survseal check".'
    )
  )
}

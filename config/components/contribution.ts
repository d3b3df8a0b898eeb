/** What a component gives for a designer's times and service, and what is stated of it. */
import { columnCount, type Columns, countsByColumn } from '../../reliability/bound.ts'
import { jointCounts, MOST_JOINT_ROWS, type SurvivorCounts } from '../../reliability/component.ts'
import { type Diagnostic, refusal, warning } from '../../reliability/diagnostic.ts'
import { timesWithin } from '../../reliability/reach.ts'
import {
  isReplaced,
  mixedCounts,
  ratesOf,
  type ServedParts
} from '../../reliability/service/served-model.ts'
import { ageAt, withTimes } from '../../reliability/service/service.ts'
import { rowCount } from '../../reliability/signature.ts'
import { convertTimes } from '../units.ts'
import type { Component } from './inspection.ts'
import { binomial } from '../../reliability/inference/binomial.ts'
import { type WeighedAxis, weighedCount } from '../../reliability/layered/weighing.ts'

/** The prior decides, where it gives this share of the chance of failing by the greatest age. */
const PRIOR_SHARE = 1 / 3

/** Ends the label of a method whose uncertainty could not be carried through its services. */
export const TAKEN_AS_INDEPENDENT = 'taken as independent'

/** Where a type has several services in one run: all its axes in order, and which one is meant. */
interface Among {
  readonly axes: readonly ServedParts[]
  readonly index: number
  /** Whether they are side by side in the table, and so can be given as one. */
  readonly areAdjacent: boolean
}

export interface Request extends Columns {
  readonly among?: Among
  /** Whether each part is taken by itself, on the mean curve. */
  readonly independent?: true
}

/** What the designer is told. The flags are absent unless they are true. */
export interface Stated {
  readonly method: string
  /** How many of the times its data support, and how many its test reaches. */
  readonly supported: number
  readonly tested: number
  /** Whether the curve may be wrong because of a warning to its owner. */
  readonly unsettledWarnings: boolean
  /** It is proof-tested, and its law is not exponential. */
  readonly renewsWear?: true
  /** Its chance of being down comes mostly from the non-parametric prior. */
  readonly priorDecides?: true
}

/** The request in the unit of a component. */
export function inUnitOf(
  { unit, timeless }: Pick<Component, 'unit' | 'timeless'>,
  asked: Request,
  askedUnit: string | undefined,
  sides?: { times: string; data: string }
): Request {
  if (timeless === true) return asked
  const convert = (times: readonly number[]): readonly number[] =>
    convertTimes(times, askedUnit, unit, sides)
  const converted = <Served extends Pick<ServedParts, 'service'>>(served: Served): Served => ({
    ...served,
    service: served.service && withTimes(served.service, time => convert([time])[0])
  })
  const { among } = asked
  return {
    ...converted(asked),
    times: convert(asked.times),
    among: among && { ...among, axes: among.axes.map(converted) }
  }
}

/** For one of a run's axes. A manufacturer's are in the table's order, and the designer's are not. */
export function requestFor(
  axes: ReadonlyArray<ServedParts & WeighedAxis>,
  at: number,
  { times, confidence }: Columns,
  areAdjacent = true
): Request {
  const { name, service, independent } = axes[at]
  const ofType = axes.filter(axis => axis.name === name)
  const among = { axes: ofType, index: ofType.indexOf(axes[at]), areAdjacent }
  if (independent) return { times, confidence, service, independent }
  return { times, confidence, service, ...(ofType.length > 1 && { among }) }
}

/** Whether a type's axes can share what is unknown of its rate. */
function isJoint({ model }: Component, { among }: Request): boolean {
  if (among?.areAdjacent !== true || model.rates === undefined) return false
  return rowCount(among.axes.map(({ count }) => count)) <= MOST_JOINT_ROWS
}

/** The first axis gives the counts of them all, and each of the others a single row. */
function jointSurvivors(component: Component, asked: Request, among: Among): SurvivorCounts {
  const { model, reach } = component
  const { times } = asked
  if (among.index > 0) return new Array<Float64Array>(columnCount(asked)).fill(Float64Array.of(1))
  const apart = among.axes.map(({ count, service }) =>
    countsByColumn(model, reach, count, { ...asked, service })
  )
  const bounds = apart[0]
    .slice(times.length)
    .map((_, time) => jointCounts(apart, times.length + time))
  return [...mixedCounts(model.rates?.() ?? [], among.axes, times), ...bounds]
}

export function survivorsOf(component: Component, count: number, asked: Request): SurvivorCounts {
  const { model, reach, timeless } = component
  if (timeless && asked.service?.repair && model.survivorCounts(1, [0])[0][0] > 0) {
    const problem = 'a fixed probability has no time of failure, and so cannot be repaired'
    throw refusal('unusable-service', problem, 'Give a failure rate, or take the repair away.')
  }
  if (asked.independent) {
    const weighed = weighedCount({ count, independent: true })
    const single = countsByColumn(model, reach, 1, asked)
    return single.map(([failing, working]) => binomial(weighed, working / failing))
  }
  if (asked.among && isJoint(component, asked)) return jointSurvivors(component, asked, asked.among)
  return countsByColumn(model, reach, count, asked)
}

/** `warnings` are for the owner alone. */
export function statementOf(
  component: Component,
  asked: Request
): Stated & { readonly warnings: Diagnostic[] } {
  const { times, service, among } = asked
  const { model, reach, smoothing, timeless } = component
  const ages = times.map(time => ageAt(time, service))
  const oldest = ages.reduce((most, age) => Math.max(most, age), 0)
  const isExponential = (): boolean => ratesOf(model, oldest) !== undefined
  const failingBy = (age: number): number => model.survivorCounts(1, [age])[0][0]
  const renewsWear = service?.proofTest !== undefined && !timeless && !isExponential()
  const priorDecides =
    service !== undefined &&
    smoothing !== undefined &&
    failingBy(0) > PRIOR_SHARE * failingBy(oldest)
  let { method } = component
  if (
    model.independent !== true &&
    (asked.independent ?? (isReplaced(service) && !isExponential()))
  )
    method += `, on its mean curve with parts ${TAKEN_AS_INDEPENDENT}`
  else if (model.independent !== true && among && !isJoint(component, asked))
    method += `, with parts in different services ${TAKEN_AS_INDEPENDENT}`
  return {
    method,
    supported: timesWithin(times, reach.supported, service),
    tested: timesWithin(times, reach.tested, service),
    unsettledWarnings: component.warnings.some(({ affectsCurve }) => affectsCurve),
    ...(renewsWear && { renewsWear }),
    ...(priorDecides && { priorDecides }),
    warnings: [...component.warningsAt(ages), ...(priorDecides ? [priorWarning()] : [])]
  }
}

function priorWarning(): Diagnostic {
  const message =
    'at the ages of this service, much of the chance of failing comes from the prior of the ' +
    'non-parametric method, which imagines one failure at age 0. Fit a distribution, as with ' +
    '"method: exponential".'
  return warning('prior-decides', message, undefined, { method: 'exponential' })
}

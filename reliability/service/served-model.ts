/** A type's counts of working parts at each time, in a service. */
import { type ComponentModel, jointCounts, type Rates, type SurvivorCounts } from '../component.ts'
import { refusal } from '../diagnostic.ts'
import { binomial, normalised } from '../inference/binomial.ts'
import { rowCount } from '../signature.ts'
import { LifeTable } from './life-table.ts'
import { type Down, underRepair, withColdSpares } from './renewal.ts'
import { ageAt, type Service } from './service.ts'
import { sparePool } from './spare-pool.ts'

const RATE_PROBES = [0, 1e-6, 1e-3, 0.01, 0.1, 0.2, 0.3, 0.45, 0.6, 0.75, 0.9, 1]
const GREATEST_HAZARD = 600

export interface ServedParts {
  readonly count: number
  readonly service?: Service
}

/** Undefined unless lives are exponential, at least up to the age `oldest`. */
export function ratesOf(model: ComponentModel, oldest: number): Rates | undefined {
  if (model.independent !== true) return model.rates?.()
  const ages = RATE_PROBES.map(share => share * oldest)
  const rows = model.survivorCounts(1, ages)
  const hazards = rows.map(([failing, working]) => Math.log1p(failing / working))
  const last = hazards[hazards.length - 1]
  if (hazards[0] !== 0) return undefined
  if (last > GREATEST_HAZARD) {
    // Next to nothing survives so long, and a younger age shows the law.
    const rates = oldest > 1e-100 ? ratesOf(model, oldest / 2) : undefined
    return rates && rates[0].rate * oldest > 0.99 * GREATEST_HAZARD ? rates : undefined
  }
  const isLinear = (hazard: number, at: number): boolean =>
    Math.abs(hazard - last * RATE_PROBES[at]) <= 1e-9 * hazard
  return hazards.every(isLinear) ? [{ rate: last && last / oldest, weight: 1 }] : undefined
}

/** Whether a position sees more than one part's life. */
export const isReplaced = ({ repair, spares }: Service = {}): boolean =>
  (repair ?? spares) !== undefined

/** With spares, the components are all the positions of one pool. */
export function servedModel(model: ComponentModel, service: Service | undefined): ComponentModel {
  if (service === undefined) return model
  const { limits } = model
  if (!isReplaced(service))
    return {
      independent: model.independent,
      survivorCounts: (count, times) =>
        byAge(times, service, ages => model.survivorCounts(count, ages)),
      limits:
        limits && ((times, confidence) => byAge(times, service, ages => limits(ages, confidence)))
    }
  return {
    independent: model.independent === true && service.spares === undefined,
    survivorCounts: (count, times) => replacedCounts(model, service, count, times),
    limits: limits && refuseBound
  }
}

/** A model takes each age once, and in order. */
function byAge<Value>(
  times: readonly number[],
  service: Service,
  atAges: (ages: readonly number[]) => readonly Value[]
): Value[] {
  const ages = times.map(time => ageAt(time, service))
  const ascending = [...new Set(ages)].sort((one, other) => one - other)
  const values = atAges(ascending)
  const positions = new Map(ascending.map((age, index) => [age, index]))
  return ages.map(age => values[positions.get(age) ?? 0])
}

function refuseBound(): never {
  const problem =
    'a law that is inferred from a test gives no confidence bound with repair or spares'
  throw refusal('service-bound', problem, 'Remove "confidence" from the chain file.')
}

function replacedCounts(
  model: ComponentModel,
  service: Service,
  count: number,
  times: readonly number[]
): SurvivorCounts {
  const ages = times.map(time => ageAt(time, service))
  const oldest = ages.reduce((most, age) => Math.max(most, age), 0)
  const rates = ratesOf(model, oldest)
  if (rates === undefined) {
    const down = downOnMeanCurve(model, service, count, oldest)
    return ages.map(down).map(failing => binomial(count, (1 - failing) / failing))
  }
  return mixedCounts(rates, [{ count, service }], times)
}

/**
 * The joint counts of several axes of one exponential type, which share whatever is unknown of its
 * rate. The last axis changes fastest.
 */
export function mixedCounts(
  rates: Rates,
  axes: readonly ServedParts[],
  times: readonly number[]
): SurvivorCounts {
  const ofAxes = axes.map(({ count, service = {} }) => exponentialCounts(service, count))
  return times.map(time => {
    const ages = axes.map(({ service }) => ageAt(time, service))
    const mixture = new Float64Array(rowCount(axes.map(({ count }) => count)))
    for (const { rate, weight } of rates) {
      const joint = jointCounts(
        ofAxes.map((countsAt, axis) => [countsAt(rate, ages[axis])]),
        0
      )
      for (let row = 0; row < joint.length; row++) mixture[row] += weight * joint[row]
    }
    return normalised(mixture)
  })
}

/** With a duty, all is worked out on the part's own clock, on which a repair takes longer too. */
const repairInAge = ({ repair = Infinity, duty = 1 }: Service): number => repair * duty

export function exponentialCounts(
  service: Service,
  count: number
): (rate: number, age: number) => Float64Array {
  if (service.spares !== undefined) {
    const pool = sparePool(count, service.spares, service.dormancy ?? 0)
    return (rate, age) => pool(rate * age)
  }
  const mending = 1 / repairInAge(service)
  return (rate, age) => {
    const exponent = -(rate + mending) * age
    const down = -rate * Math.expm1(exponent)
    return binomial(count, down === 0 ? Infinity : (mending + rate * Math.exp(exponent)) / down)
  }
}

/** Takes an age up to `oldest`. */
export function downOnMeanCurve(
  model: ComponentModel,
  service: Service,
  count: number,
  oldest: number
): Down {
  const { spares, dormancy } = service
  if (spares !== undefined && (count > 1 || dormancy !== undefined)) {
    const problem = 'spares that are shared, or that fail while they wait, need an exponential law'
    const hint = 'Use a constant failure rate, or give each position cold spares of its own.'
    throw refusal('unusable-service', problem, hint)
  }
  const failing = (ages: readonly number[]): number[] =>
    model.survivorCounts(1, ages).map(([failed]) => failed)
  if (oldest === 0) return () => failing([0])[0] ** (1 + (spares ?? 0))
  const life = new LifeTable(failing, oldest)
  return spares === undefined
    ? underRepair(life, repairInAge(service))
    : withColdSpares(life, spares)
}

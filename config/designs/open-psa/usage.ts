/**
 * The service that a law states. A type's curve replaces only the lifetime, so whatever else is in
 * the law must become a service, or be named as beyond one.
 */
import { canonical, type Service, withTimes } from '../../../reliability/service/service.ts'
import { type Expression, isAlways, type Usage } from './expression.ts'

const ARITHMETIC = 'arithmetic on the time'
const ON_THE_RATE = 'a factor that may belong to the rate or be a duty'
/** Months and weeks in a year, hours in a day and in a week, and minutes in an hour. */
const UNIT_RATIOS = [12, 52, 24, 168, 60]
const DAYS_IN_YEAR = 360
const FIT = 1e-9

function mayChangeUnit(factor: number): boolean {
  const size = Math.max(factor, 1 / factor)
  return size >= DAYS_IN_YEAR || UNIT_RATIOS.some(ratio => Math.abs(size / ratio - 1) < 0.005)
}

/** A law's tests and repair on the calendar, when its clock runs at `duty`. */
export const onCalendar = (service: Service, duty: number): Service =>
  withTimes(service, time => Number((time / duty).toPrecision(15)))

/** For a built-in law with these arguments for its lifetime, and this for its time. */
export function usageOfLaw(
  ofLife: readonly Expression[],
  duration: Expression,
  restoration?: Service
): Usage {
  const isSimple = duration.constant || duration.timeFactors !== undefined
  const size = duration.at(1)
  if (!isSimple || !(size > 0) || ofLife.some(value => !value.constant))
    return { beyondService: ARITHMETIC }
  if (ofLife[0].factored === true) return { beyondService: ON_THE_RATE }
  if (duration.constant) {
    if (restoration === undefined) return { service: { exposure: size } }
    return { beyondService: 'a fixed time together with a test or a repair' }
  }
  if (mayChangeUnit(size))
    return { beyondService: 'a factor on the time that may be a change of unit' }
  if (restoration?.proofTest !== undefined && restoration.repair !== undefined)
    return { beyondService: 'a test with a repair time' }
  return { service: canonical({ ...onCalendar(restoration ?? {}, size), duty: size }) }
}

/** What an operator leaves of its arguments' forms. `exponent` is the x of a 1 − exp(x). */
export function formOf(
  tag: string,
  inputs: readonly Expression[],
  exponent: Expression | undefined
): Pick<Expression, 'timeFactors' | 'factored' | 'usage'> {
  const hasLaw = inputs.some(input => input.usage !== undefined)
  const ofHazard = exponent && usageOfHazard(exponent)
  return {
    timeFactors: timeFactorsOf(tag, inputs),
    factored: inputs.some(input => input.factored) || hasFactor(tag, inputs),
    usage: hasLaw ? { beyondService: 'arithmetic on a law of time' } : ofHazard
  }
}

function timeFactorsOf(tag: string, inputs: readonly Expression[]): number | undefined {
  const [varying, ...others] = inputs.filter(input => !input.constant)
  if (others.length > 0 || inputs.every(input => input.timeFactors === undefined)) return undefined
  if (!(tag === 'mul' || tag === 'neg' || (tag === 'div' && varying === inputs[0])))
    return undefined
  const factors = inputs.filter(input => input.constant && Math.abs(input.at(0)) !== 1)
  return (varying.timeFactors ?? 0) + factors.length
}

/** Neither 1 / MTTF nor a number of FIT has one. */
function hasFactor(tag: string, inputs: readonly Expression[]): boolean {
  if (tag !== 'mul' && tag !== 'div') return false
  const constants = inputs.filter(input => input.constant && !isAlways(input, FIT))
  const terms = constants.filter(input => Math.abs(input.at(0)) !== 1)
  const candidates = terms.filter(input => tag === 'mul' || input !== inputs[0])
  const isFactor = ({ power, at }: Expression): boolean =>
    power === undefined && !mayChangeUnit(Math.abs(at(0)))
  return terms.length > 1 && candidates.some(isFactor)
}

/** In a product that is written by hand, nothing tells the rate from a duty or from a time. */
function usageOfHazard({ constant, timeFactors, factored }: Expression): Usage {
  if (constant) return { beyondService: 'a fixed time in a formula that is written by hand' }
  if (timeFactors === undefined) return { beyondService: ARITHMETIC }
  return timeFactors > 1 || factored === true ? { beyondService: ON_THE_RATE } : {}
}

/** Of the whole law of an event. A bare rate × time stands for its exponential. */
export function usageOf(law: Expression): Usage {
  if (law.usage !== undefined) return law.usage
  return law.constant && law.power !== 0 ? {} : usageOfHazard(law)
}

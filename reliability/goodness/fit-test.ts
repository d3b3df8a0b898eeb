/** Whether a life test contradicts a family. Nothing is random, so the same data get the same verdict. */
import { FAMILIES, type Family, familyOf, type LogScale } from '../inference/families.ts'
import { type LifeData, totals } from '../inference/life-data.ts'
import { type Estimate, maximumLikelihood } from '../inference/parametric.ts'
import { logOfGamma } from '../inference/special-functions.ts'
import type { FittedMethod } from '../inference/test-inference.ts'
import { InputError } from '../input-error.ts'
import { type Deviance, hazardDeviance } from './hazard-deviance.ts'
import { unroundedTests } from './rounding.ts'

export interface FamilyFit extends Pick<FittedMethod, 'method' | 'shape'> {
  /** Absent where the likelihood has no peak, as when no unit failed. */
  readonly estimate?: Estimate
  /** Akaike's criterion for small samples. Lower is better. It needs two more units than parameters. */
  readonly aicc?: number
  readonly rejected: boolean
}

/** For each of the two checks. */
const LEVEL = 0.005
/** No real part follows a family exactly, so a huge test would reject all four over nothing. */
const MOST_FAILURES = 2000

/** Each family's test needs its rivals' estimates, and a large test's take a while. */
const estimates = new WeakMap<LifeData, Map<string, Estimate | undefined>>()

function estimateOf(family: Family, data: LifeData): Estimate | undefined {
  const known = estimates.get(data) ?? new Map<string, Estimate | undefined>()
  estimates.set(data, known)
  const key = `${family.name} ${family.fixedSpread ?? 'free'}`
  try {
    if (!known.has(key)) known.set(key, maximumLikelihood(family, data))
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    known.set(key, undefined)
  }
  return known.get(key)
}

export function cumulativeHazard(
  family: Family,
  { location, spread }: LogScale
): (time: number) => number {
  const { logSurvival } = family.standard(spread)
  return time => (time === 0 ? 0 : -logSurvival((Math.log(time) - location) / spread))
}

function pValue({ deviance, degreesOfFreedom }: Deviance, failures: number): number {
  if (!(deviance > 0 && degreesOfFreedom > 0)) return 1
  const weighed = deviance * Math.min(1, MOST_FAILURES / failures)
  const { logSurvival } = logOfGamma(degreesOfFreedom / 2)
  return Math.exp(logSurvival(Math.log(weighed / degreesOfFreedom)))
}

/**
 * The generalised gamma holds every family, so a rival gains no more likelihood than it would, and
 * that gain is chi-squared. The Weibull and the lognormal lie on either side of the gamma.
 */
function isOutdone(family: Family, { logLikelihood }: Estimate, data: LifeData): boolean {
  const { failed } = totals(data)
  const freed = family.name === 'exponential' ? FAMILIES.weibull : FAMILIES[family.name]
  // A few failures overstate the gain.
  const smallSample = (failed - 1) / (failed + 1)
  return [freed, FAMILIES.weibull, FAMILIES.lognormal].some(rival => {
    const gain = (estimateOf(rival, data)?.logLikelihood ?? -Infinity) - logLikelihood
    const degreesOfFreedom = family.fixedSpread === undefined || rival === freed ? 1 : 2
    return pValue({ deviance: 2 * gain * smallSample, degreesOfFreedom }, failed) < LEVEL
  })
}

function contradicts(data: LifeData, family: Family): boolean {
  const estimate = estimateOf(family, data)
  if (estimate === undefined) return false
  const bands = hazardDeviance(data, cumulativeHazard(family, estimate))
  return pValue(bands, totals(data).failed) < LEVEL || isOutdone(family, estimate, data)
}

export function testFit({ method, shape }: FittedMethod, data: LifeData): FamilyFit {
  const family = familyOf(method, shape)
  const estimate = estimateOf(family, data)
  const parameters = family.fixedSpread === undefined ? 2 : 1
  const { tested } = totals(data)
  const penalty = (2 * parameters * tested) / (tested - parameters - 1)
  const hasAicc = estimate !== undefined && tested > parameters + 1
  const rejected =
    contradicts(data, family) && unroundedTests(data).every(test => contradicts(test, family))
  return {
    method,
    shape,
    estimate,
    aicc: hasAicc ? penalty - 2 * estimate.logLikelihood : undefined,
    rejected
  }
}

/** The four families, and an entry's own if its shape is known. The lowest AICc is first. */
export function compareFits(data: LifeData, own?: FittedMethod): FamilyFit[] {
  const families = Object.values(FAMILIES).map(({ name }) => ({ method: name }))
  const methods = own?.shape === undefined ? families : [own, ...families]
  const rank = ({ aicc }: FamilyFit): number => aicc ?? Number.MAX_VALUE
  return methods.map(method => testFit(method, data)).sort((one, other) => rank(one) - rank(other))
}

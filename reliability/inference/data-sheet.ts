/** Components whose distribution a data sheet gives, under any of the names that it may use. */
import type { ComponentModel } from '../component.ts'
import { independentModel, oddsOf } from './binomial.ts'
import { FAMILIES, type FamilyName, type Parameters } from './families.ts'
import { distributionModel } from './parametric.ts'
import { logNormalSurvival } from './special-functions.ts'

export type DistributionName = FamilyName | 'normal'

export function constantModel(failing: number): ComponentModel {
  return independentModel(() => (1 - failing) / failing)
}

/** Adds the distribution's own parameter, where the sheet gives another in its place. */
export function completeParameters(name: DistributionName, given: Parameters): Parameters {
  const { b10, location = 0 } = given
  if (b10 === undefined) {
    const shiftedMttf = 'location' in given ? given.mttf : undefined
    const mean = given.mtbf ?? shiftedMttf
    return mean === undefined ? given : { ...given, rate: 1 / (mean - location) }
  }
  if (name === 'normal') return { ...given, mean: b10 - given.sd * firstDecile(logNormalSurvival) }
  const family = FAMILIES[name]
  const standard = family.fromParameters({ ...given, scale: 1, rate: 1, meanlog: 0 })
  const { logSurvival } = family.standard(standard.spread)
  const logStandardB10 = standard.location + standard.spread * firstDecile(logSurvival)
  const logScale = Math.log(b10 - location) - logStandardB10
  if (name === 'lognormal') return { ...given, meanlog: logScale }
  if (name === 'exponential') return { ...given, rate: Math.exp(-logScale) }
  return { ...given, scale: Math.exp(logScale) }
}

/** Of a standardised distribution, by bisection. */
function firstDecile(logSurvival: (z: number) => number): number {
  let low = -10
  let high = 0
  for (let step = 0; step < 64; step++) {
    const middle = (low + high) / 2
    if (logSurvival(middle) > Math.log(0.9)) low = middle
    else high = middle
  }
  return high
}

/** Takes what `completeParameters` gives. */
export function dataSheetModel(name: DistributionName, parameters: Parameters): ComponentModel {
  const { mean, sd, rate, location = 0 } = parameters
  if (name === 'normal') {
    return independentModel(time => oddsOf(logNormalSurvival((time - mean) / sd)))
  }
  if (rate === 0) return constantModel(0)
  const model = distributionModel(FAMILIES[name], FAMILIES[name].fromParameters(parameters))
  const ageAt = (time: number): number => Math.max(0, time - location)
  return {
    ...model,
    survivorCounts: (components, times) => model.survivorCounts(components, times.map(ageAt))
  }
}

/** Components whose distribution is taken as known: from a data sheet, or by maximum likelihood. */
import { independentModel, oddsOf } from './binomial.ts'
import type { ComponentModel } from '../component.ts'
import type { Family, LogScale } from './families.ts'
import { refusal } from '../diagnostic.ts'
import type { LifeData } from './life-data.ts'
import { likelihoodOf, logScaleOf, surveyDepth } from './likelihood.ts'
import { maximise, type Point, polish, survey } from './maximise.ts'

export function distributionModel(family: Family, { location, spread }: LogScale): ComponentModel {
  const { logSurvival } = family.standard(spread)
  return independentModel(time => oddsOf(logSurvival((Math.log(time) - location) / spread)))
}

const LOG_SPREADS = [Math.log(1e-6), Math.log(1e3)] as const
const NEWTON_STEP = 1e-4

export interface Estimate extends LogScale {
  readonly logLikelihood: number
}

export function maximumLikelihood(family: Family, data: LifeData): Estimate {
  const likelihood = likelihoodOf(family, data)
  const refuse = (reason: string): never => {
    const problem = `there is no maximum-likelihood ${family.name} fit, because ${reason}`
    const hint = 'Remove "fit: mle". The default, the posterior predictive, works with such a test.'
    throw refusal('no-fit', problem, hint)
  }
  if (likelihood.failed === 0) refuse('no unit failed')
  const within = 1e-9 * likelihood.failed
  const bestAge = (spread: number): Point => {
    const ofAge = likelihood.atSpread(spread)
    const peak = maximise(ofAge, { start: 0, step: 1, within })
    return polish(ofAge, peak, NEWTON_STEP)
  }
  const profile = (logSpread: number): number => bestAge(Math.exp(logSpread)).value
  const onlyPeak = (): Point => {
    if (data.failed.findIndex(count => count > 0) === data.times.length - 1)
      refuse('every failure is at one time and no unit ran for longer')
    const start = Math.log(likelihood.roughSpread)
    return maximise(profile, { start, step: 0.5, within, bounds: LOG_SPREADS })
  }
  const highestPeak = (): Point => {
    if (likelihood.firstFailure >= 0)
      refuse(
        'every failure may have been at one time and no unit was seen to work for longer, ' +
          'as with a single inspection, so the data show no shape'
      )
    const { best, points } = survey(profile, LOG_SPREADS, surveyDepth(likelihood), within)
    const isAsLikely = ({ value }: Point): boolean => value > best.value - 1e-6 - 100 * within
    const [narrowest, widest] = [points[0], points[points.length - 1]].map(isAsLikely)
    if (narrowest && widest) refuse('every shape explains the data equally well')
    if (narrowest) refuse('the likelihood keeps rising as the lifetimes are drawn closer together')
    if (widest)
      refuse(
        'the likelihood keeps rising as the lifetimes are spread wider: among the units seen, ' +
          `the failure rate falls with age faster than a ${family.name} distribution's can`
      )
    return best
  }
  const bestSpread = (): number => {
    const peak = likelihood.isField ? highestPeak() : onlyPeak()
    if (peak.at < LOG_SPREADS[0] + 0.01) refuse('the failures are at almost the same time')
    if (peak.at > LOG_SPREADS[1] - 0.01) refuse('the times span too many powers of ten')
    return Math.exp(polish(profile, peak, NEWTON_STEP).at)
  }
  const spread = family.fixedSpread ?? bestSpread()
  const { at: age, value } = bestAge(spread)
  return { ...logScaleOf(likelihood, spread, age), logLikelihood: value + likelihood.constant }
}

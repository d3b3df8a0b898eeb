/** From a life test to its model, non-parametric or fitted, with what its owner should know. */
import type { ComponentModel } from '../component.ts'
import { largestGap } from '../curve.ts'
import { type Diagnostic, warning } from '../diagnostic.ts'
import type { Reach } from '../reach.ts'
import { type FamilyName, type Parameters } from './families.ts'
import { withFailuresAt } from './inspections.ts'
import { watchOf } from './late-entry.ts'
import { endOf, type LifeData, totals } from './life-data.ts'
import { type BetaPrior, nonparametricModel } from './nonparametric.ts'
import { smoothedModel } from './smoothed.ts'
import { discreetEnd, type Summaries, summarise } from './summaries.ts'
import { type UsableTest, usableTest } from './usable-test.ts'

export interface NonparametricMethod {
  readonly prior: BetaPrior
  readonly smoothing: number
}

export interface FittedMethod {
  readonly method: FamilyName
  readonly fit?: 'mle'
  /** Where it is known, so that only the scale is inferred. A lognormal's is its sdlog. */
  readonly shape?: number
}

/** What only the owner of the data may see. */
export interface InferenceDetails {
  /** The age that a unit is taken to reach, where too few were observed before it. */
  readonly conditionalOn?: number
  readonly parameters?: Parameters
  /** With smoothing: all that the model knows of the test. */
  readonly summaries?: Summaries
  /** How far smoothing takes the curve from the unsmoothed one, and where. */
  readonly smoothingShift?: () => { size: number; time: number }
}

export interface Inference extends InferenceDetails {
  readonly model: ComponentModel
  readonly smoothing?: number
  readonly reach: Reach
  /** What the curve does after the test's end, as the rest of a sentence. */
  readonly pastEnd: string
  readonly warnings: Diagnostic[]
}

/** A test with no gap in which every unit failed has seen the whole of life, and sets no limit. */
const limitAt = (end: number, data: LifeData, gap: number | undefined): number =>
  gap === undefined && totals(data).withdrawn === 0 ? Infinity : end

function lateEntryWarnings({ start, gap }: UsableTest): Diagnostic[] {
  const conditional =
    'few units or none were observed from new, so the curve and its bound are conditional on ' +
    'reaching an early age, which "survseal component" shows, and miss failures before it; ' +
    'if those matter, fit a distribution with "method"'
  const stopped =
    'over some ages no unit, or next to none, was under observation, so the test counts as ' +
    'ending there and later data are not used; to use them, fit a distribution with "method"'
  return [
    ...(start > 0 ? [warning('unseen-start', conditional)] : []),
    ...(gap === undefined ? [] : [warning('unobserved-ages', stopped)])
  ]
}

export function nonparametricInference(
  { prior, smoothing }: NonparametricMethod,
  data: LifeData
): Inference {
  const pastEnd =
    'levels off and so overstates survival; ask for earlier times, ' +
    'or fit a distribution with "method"'
  const exposed =
    `with "smoothing: ${smoothing}", a designer can work out from the system's curve how many ` +
    'of your tested units outlived each time'
  const usable = usableTest(data)
  const common = {
    smoothing,
    warnings: [
      ...(smoothing < 2 ? [{ ...warning('test-exposed', exposed), affectsCurve: false }] : []),
      ...lateEntryWarnings(usable)
    ],
    conditionalOn: usable.start > 0 ? usable.start : undefined,
    pastEnd
  }
  const reachTo = (end: number): Reach => ({
    supported: limitAt(end, data, usable.gap),
    tested: limitAt(end, data, usable.gap)
  })
  if (smoothing === 0) {
    const reach = reachTo(endOf(usable.recorded))
    return { ...common, model: nonparametricModel(data, prior), reach }
  }
  const summaries = summarise(data, smoothing, prior)
  const model = smoothedModel(summaries, prior)
  // The unsmoothed curve moves in steps, so the two differ most on one side of a step.
  const steps = (): number[] =>
    [...usable.data.times].flatMap(time => [time * (1 - 1e-9), time, time * (1 + 1e-9)])
  return {
    ...common,
    model,
    reach: reachTo(summaries.end),
    summaries,
    smoothingShift: () => largestGap(model, nonparametricModel(data, prior), steps())
  }
}

export async function fittedInference(
  { method, fit, shape }: FittedMethod,
  data: LifeData
): Promise<Inference> {
  const { familyOf } = await import('./families.ts')
  const family = familyOf(method, shape)
  const pastEnd = `is extrapolated from the ${method} fit`
  const { gap } = watchOf(withFailuresAt(({ by }) => by, data))
  const reach = { supported: Infinity, tested: limitAt(discreetEnd(data), data, gap) }
  const unwatched = warning(
    'unobserved-ages',
    'over some ages no unit, or next to none, was under observation, so survival through them ' +
      `is extrapolated from the ${method} fit`
  )
  if (fit === 'mle') {
    const { distributionModel, maximumLikelihood } = await import('./parametric.ts')
    const { withPosteriorLimits } = await import('./posterior-limits.ts')
    const { isStartUnseen } = await import('./exposure.ts')
    const estimate = maximumLikelihood(family, data)
    return {
      model: withPosteriorLimits(distributionModel(family, estimate), family, data),
      reach,
      parameters: family.toParameters(estimate),
      warnings: gap !== undefined || isStartUnseen(family, data, estimate) ? [unwatched] : [],
      pastEnd
    }
  }
  const { posteriorOf } = await import('./posterior.ts')
  const { model, mode, atPriorLimit, shapeFromPrior, startUnseen } = posteriorOf(family, data)
  const { distinctFailureTimes } = await import('./likelihood.ts')
  const failureTimes = distinctFailureTimes(data)
  const warnings = gap !== undefined || startUnseen ? [unwatched] : []
  if (family.fixedSpread === undefined && failureTimes < 2) {
    warnings.push(
      warning(
        'prior-decides',
        `the test has too few distinct failure times to show a ${method} distribution's shape, ` +
          'so the curve leans on the prior (the shape that the method assumes without data)'
      )
    )
  } else if (shapeFromPrior) {
    warnings.push(
      warning(
        'prior-decides',
        `the inspections or late entries show little of a ${method} distribution's shape, ` +
          'so the curve leans on the prior (the shape that the method assumes without data)'
      )
    )
  } else if (atPriorLimit) {
    warnings.push(
      warning(
        'prior-decides',
        `the lifetimes are closer together, or further apart, than the ${method} prior allows; ` +
          'use "fit: mle" or the non-parametric method'
      )
    )
  }
  // With no failure, the most probable parameters would be the prior's and not an estimate.
  return {
    model,
    reach,
    parameters: failureTimes > 0 ? family.toParameters(mode) : undefined,
    warnings,
    pastEnd
  }
}

/** From an entry with test data to its model, non-parametric or fitted. */
import { isLater } from '../../reliability/component.ts'
import { largestGap } from '../../reliability/curve.ts'
import { type LifeData, totals } from '../../reliability/inference/life-data.ts'
import { nonparametricModel } from '../../reliability/inference/nonparametric.ts'
import { smoothedModel } from '../../reliability/inference/smoothed.ts'
import { discreetEnd, summarise } from '../../reliability/inference/summaries.ts'
import type { Reach } from '../../reliability/reach.ts'
import type { FittedEntry, NonparametricEntry } from './component-entry.ts'
import { hashOf } from './data-hash.ts'
import { checkUnit } from './header-unit.ts'
import type { Component, Inspection } from './inspection.ts'

interface Inference
  extends
    Pick<Component, 'model' | 'method' | 'smoothing' | 'reach' | 'warnings'>,
    Pick<Inspection, 'parameters' | 'summaries' | 'smoothingShift'> {
  /** What the curve does after the test's end, as the rest of a sentence. */
  readonly pastEnd: string
}

export async function fromTest(entry: NonparametricEntry | FittedEntry): Promise<Inspection> {
  const { data: file, unit } = entry
  const { readLifeData } = await import('./life-data-file.ts')
  const read = await readLifeData(file, entry)
  const ofUnit = checkUnit(file, read.unit, unit)
  const { parameters, summaries, smoothingShift, pastEnd, warnings, ...inferred } =
    'method' in entry ? await fitted(entry, read.data) : nonparametric(entry, read.data)
  const { method, smoothing, reach } = inferred
  const { times, failed, withdrawn } = read.data
  const prior = 'prior' in entry ? entry.prior : undefined
  return {
    component: {
      ...inferred,
      unit,
      hash: hashOf({ unit, method, smoothing, prior }, [times, failed, withdrawn]),
      warnings: [...read.warnings, ...ofUnit, ...warnings.map(warning => `${file}: ${warning}`)],
      warningsAt: asked =>
        asked.some(time => isLater(time, reach.tested))
          ? [`${file}: some times are past the end of the test, where the curve ${pastEnd}`]
          : []
    },
    file,
    notes: read.notes,
    totals: totals(read.data),
    parameters,
    summaries,
    smoothingShift,
    span: [0, Math.min(reach.tested, times[times.length - 1])]
  }
}

/** A test in which every unit failed has seen the whole of life, and sets no limit. */
const limitAt = (end: number, data: LifeData): number =>
  totals(data).withdrawn === 0 ? Infinity : end

function nonparametric({ prior, smoothing }: NonparametricEntry, data: LifeData): Inference {
  const pastEnd =
    'levels off and so overstates survival; ask for earlier times, ' +
    'or fit a distribution with "method"'
  const exposed =
    `with "smoothing: ${smoothing}", a designer can work out from the system's curve how many ` +
    'of your tested units outlived each time'
  const common = {
    method: 'nonparametric',
    smoothing,
    warnings: smoothing < 2 ? [exposed] : [],
    pastEnd
  }
  const reachTo = (end: number): Reach => ({
    supported: limitAt(end, data),
    tested: limitAt(end, data)
  })
  if (smoothing === 0) {
    const reach = reachTo(data.times[data.times.length - 1])
    return { ...common, model: nonparametricModel(data, prior), reach }
  }
  const summaries = summarise(data, smoothing, prior)
  const model = smoothedModel(summaries, prior)
  // The unsmoothed curve moves in steps, so the two differ most on one side of a step.
  const steps = (): number[] =>
    [...data.times].flatMap(time => [time * (1 - 1e-9), time, time * (1 + 1e-9)])
  return {
    ...common,
    model,
    reach: reachTo(summaries.end),
    summaries,
    smoothingShift: () => largestGap(model, nonparametricModel(data, prior), steps())
  }
}

async function fitted({ method, fit }: FittedEntry, data: LifeData): Promise<Inference> {
  const { FAMILIES } = await import('../../reliability/inference/families.ts')
  const family = FAMILIES[method]
  const pastEnd = `is extrapolated from the ${method} fit`
  const reach = { supported: Infinity, tested: limitAt(discreetEnd(data), data) }
  if (fit === 'mle') {
    const { distributionModel, maximumLikelihood } =
      await import('../../reliability/inference/parametric.ts')
    const { withPosteriorLimits } = await import('../../reliability/inference/posterior-limits.ts')
    const estimate = maximumLikelihood(family, data)
    return {
      model: withPosteriorLimits(distributionModel(family, estimate), family, data),
      method: `${method} (mle)`,
      reach,
      parameters: family.toParameters(estimate),
      warnings: [],
      pastEnd
    }
  }
  const { posteriorOf } = await import('../../reliability/inference/posterior.ts')
  const { model, mode, atPriorLimit } = posteriorOf(family, data)
  const failureTimes = data.failed.reduce((count, failed) => count + Math.sign(failed), 0)
  const warnings: string[] = []
  if (family.fixedSpread === undefined && failureTimes < 2) {
    warnings.push(
      `the test has too few distinct failure times to show a ${method} distribution's shape, ` +
        'so the curve leans on the prior'
    )
  } else if (atPriorLimit) {
    warnings.push(
      `the lifetimes are closer together, or further apart, than the ${method} prior allows; ` +
        'use "fit: mle" or the non-parametric method'
    )
  }
  // With no failure, the most probable parameters would be the prior's and not an estimate.
  return {
    model,
    method,
    reach,
    parameters: failureTimes > 0 ? family.toParameters(mode) : undefined,
    warnings,
    pastEnd
  }
}

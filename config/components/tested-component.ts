/** From an entry with test data to its model, non-parametric or fitted. */
import { isLater } from '../../reliability/component.ts'
import { largestGap } from '../../reliability/curve.ts'
import { withFailuresAt } from '../../reliability/inference/inspections.ts'
import { watchOf } from '../../reliability/inference/late-entry.ts'
import { endOf, type LifeData, totals } from '../../reliability/inference/life-data.ts'
import { nonparametricModel } from '../../reliability/inference/nonparametric.ts'
import { smoothedModel } from '../../reliability/inference/smoothed.ts'
import { discreetEnd, summarise } from '../../reliability/inference/summaries.ts'
import { type UsableTest, usableTest } from '../../reliability/inference/usable-test.ts'
import type { Reach } from '../../reliability/reach.ts'
import type { FittedEntry, NonparametricEntry } from './component-entry.ts'
import { hashOf } from './data-hash.ts'
import { checkUnit } from './header-unit.ts'
import type { Component, Inspection } from './inspection.ts'

interface Inference
  extends
    Pick<Component, 'model' | 'method' | 'smoothing' | 'reach' | 'warnings' | 'privacyWarning'>,
    Pick<Inspection, 'parameters' | 'summaries' | 'smoothingShift' | 'conditionalOn'> {
  /** What the curve does after the test's end, as the rest of a sentence. */
  readonly pastEnd: string
}

export async function fromTest(entry: NonparametricEntry | FittedEntry): Promise<Inspection> {
  const { data: file, unit } = entry
  const { readLifeData } = await import('./life-data/read.ts')
  const read = await readLifeData(file, entry)
  const ofUnit = checkUnit(file, read.unit, unit)
  const { parameters, summaries, smoothingShift, conditionalOn, pastEnd, warnings, ...inferred } =
    'method' in entry ? await fitted(entry, read.data) : nonparametric(entry, read.data)
  const { method, smoothing, reach } = inferred
  const prior = 'prior' in entry ? entry.prior : undefined
  return {
    component: {
      ...inferred,
      unit,
      hash: hashOf({ unit, method, smoothing, prior }, columnsOf(read.data)),
      warnings: [...read.warnings, ...ofUnit, ...warnings.map(warning => `${file}: ${warning}`)],
      privacyWarning: inferred.privacyWarning && `${file}: ${inferred.privacyWarning}`,
      warningsAt: asked =>
        asked.some(time => isLater(time, reach.tested))
          ? [`${file}: some times are past the end of the test, where the curve ${pastEnd}`]
          : []
    },
    file,
    notes: read.notes,
    totals: totals(read.data),
    ...fieldCounts(read.data),
    conditionalOn,
    parameters,
    summaries,
    smoothingShift,
    span: [0, Math.min(reach.tested, endOf(read.data))]
  }
}

/** A test with neither intervals nor entries keeps the hash of its three columns. */
function columnsOf({
  times,
  failed,
  withdrawn,
  intervals,
  entries
}: LifeData): ArrayLike<number>[] {
  if (intervals.length + entries.times.length === 0) return [times, failed, withdrawn]
  const spans = intervals.flatMap(interval => [interval.after, interval.by, interval.failed])
  return [times, failed, withdrawn, spans, entries.times, entries.units]
}

function fieldCounts({
  intervals,
  entries
}: LifeData): Pick<Inspection, 'intervalFailures' | 'lateEntries'> {
  const intervalFailures = intervals.reduce((sum, { failed }) => sum + failed, 0)
  const lateEntries = entries.units.reduce((sum, units) => sum + units, 0)
  return {
    ...(intervalFailures > 0 && { intervalFailures }),
    ...(lateEntries > 0 && { lateEntries })
  }
}

/** A test with no gap in which every unit failed has seen the whole of life, and sets no limit. */
const limitAt = (end: number, data: LifeData, gap: number | undefined): number =>
  gap === undefined && totals(data).withdrawn === 0 ? Infinity : end

function lateEntryWarnings({ start, gap }: UsableTest): string[] {
  const conditional =
    'few units or none were observed from new, so the curve and its bound are conditional on ' +
    'reaching an early age, which "survseal component" shows, and miss failures before it; ' +
    'if those matter, fit a distribution with "method"'
  const stopped =
    'over some ages no unit, or next to none, was under observation, so the test counts as ' +
    'ending there and later data are not used; to use them, fit a distribution with "method"'
  return [...(start > 0 ? [conditional] : []), ...(gap === undefined ? [] : [stopped])]
}

function nonparametric({ prior, smoothing }: NonparametricEntry, data: LifeData): Inference {
  const pastEnd =
    'levels off and so overstates survival; ask for earlier times, ' +
    'or fit a distribution with "method"'
  const exposed =
    `with "smoothing: ${smoothing}", a designer can work out from the system's curve how many ` +
    'of your tested units outlived each time'
  const usable = usableTest(data)
  const common = {
    method: 'nonparametric',
    smoothing,
    warnings: [...(smoothing < 2 ? [exposed] : []), ...lateEntryWarnings(usable)],
    privacyWarning: smoothing < 2 ? exposed : undefined,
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

async function fitted({ method, fit }: FittedEntry, data: LifeData): Promise<Inference> {
  const { FAMILIES } = await import('../../reliability/inference/families.ts')
  const family = FAMILIES[method]
  const pastEnd = `is extrapolated from the ${method} fit`
  const { gap } = watchOf(withFailuresAt(({ by }) => by, data))
  const reach = { supported: Infinity, tested: limitAt(discreetEnd(data), data, gap) }
  const unwatched =
    'over some ages no unit, or next to none, was under observation, so survival through them ' +
    `is extrapolated from the ${method} fit`
  if (fit === 'mle') {
    const { distributionModel, maximumLikelihood } =
      await import('../../reliability/inference/parametric.ts')
    const { withPosteriorLimits } = await import('../../reliability/inference/posterior-limits.ts')
    const { isStartUnseen } = await import('../../reliability/inference/exposure.ts')
    const estimate = maximumLikelihood(family, data)
    return {
      model: withPosteriorLimits(distributionModel(family, estimate), family, data),
      method: `${method} (mle)`,
      reach,
      parameters: family.toParameters(estimate),
      warnings: gap !== undefined || isStartUnseen(family, data, estimate) ? [unwatched] : [],
      pastEnd
    }
  }
  const { posteriorOf } = await import('../../reliability/inference/posterior.ts')
  const { model, mode, atPriorLimit, shapeFromPrior, startUnseen } = posteriorOf(family, data)
  const { distinctFailureTimes } = await import('../../reliability/inference/likelihood.ts')
  const failureTimes = distinctFailureTimes(data)
  const warnings = gap !== undefined || startUnseen ? [unwatched] : []
  if (family.fixedSpread === undefined && failureTimes < 2) {
    warnings.push(
      `the test has too few distinct failure times to show a ${method} distribution's shape, ` +
        'so the curve leans on the prior'
    )
  } else if (shapeFromPrior) {
    warnings.push(
      `the inspections or late entries show little of a ${method} distribution's shape, ` +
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

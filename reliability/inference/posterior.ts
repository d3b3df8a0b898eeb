/**
 * The posterior predictive of a parametric family: binomial counts, averaged over what the
 * parameters may be.
 */
import { binomial, BinomialMixture, countScale, oddsOf } from './binomial.ts'
import type { ComponentModel, Rates } from '../component.ts'
import { interpolatedCounts } from './count-interpolation.ts'
import type { Family, LogScale } from './families.ts'
import { isStartUnseen } from './exposure.ts'
import type { LifeData } from './life-data.ts'
import { type Likelihood, likelihoodOf, logScaleOf, surveyDepth } from './likelihood.ts'
import { descend, maximise, type Point, survey } from './maximise.ts'
import { type Limits, posteriorLimits, type Slice } from './posterior-quantile.ts'
import { cover, gaussLegendre, type Panel, PANEL_NODES, roughness } from './quadrature.ts'
import { logRatio } from './sample.ts'

/** The prior's support. Without a least spread, tied failures would have no posterior. */
const LOG_SPREADS = [Math.log(0.001), Math.log(20)] as const
/** The integral stops where the log density is this far below its peak. */
const DEPTH = 55
/** A limit needs less of the tails than the counts do, and closer spreads. */
const DEPTH_FOR_LIMITS = 24
const SPREADS_FOR_LIMITS = 160
const MOST_REFINEMENT = 6

type Rule = typeof gaussLegendre

const midpoints: Rule = size =>
  Array.from({ length: size }, (_, index) => ({ node: (index + 0.5) / size, weight: 1 / size }))

export interface Posterior {
  readonly model: ComponentModel & { readonly limits: Limits }
  /** The most probable parameters. */
  readonly mode: LogScale
  /** The data ask for a spread that the prior does not allow. */
  readonly atPriorLimit: boolean
  /** Intervals or late entry leave the shape to the prior, however many units failed. */
  readonly shapeFromPrior: boolean
  /** No unit was watched from new, and the curve before the earliest entry matters. */
  readonly startUnseen: boolean
}

/**
 * The log prior density of (log spread, age), as a function of the age. The prior is
 * independent in the spread σ, with density ∝ (1 + σ/3)^−4, and in the cumulative hazard H at the
 * longest time on test, with density ∝ H^−½. For an exponential that is Jeffreys' prior for a test
 * of fixed length.
 */
function logPrior(family: Family, spread: number): (age: number) => number {
  const { logDensity, logSurvival } = family.standard(spread)
  const ofSpread = Math.log(spread) - 4 * Math.log1p(spread / 3)
  return age => {
    const hazard = -logSurvival(age)
    return ofSpread + logDensity(age) + hazard - Math.log(hazard) / 2
  }
}

function logPosterior(likelihood: Likelihood, spread: number): (age: number) => number {
  const logLikelihood = likelihood.atSpread(spread)
  const ofAge = logPrior(likelihood.family, spread)
  return age => {
    const value = logLikelihood(age) + ofAge(age)
    return Number.isFinite(value) ? value : -Infinity
  }
}

const peakOf = (
  ofAge: (age: number) => number,
  within: number,
  start = 0
): ReturnType<typeof maximise> => maximise(ofAge, { start, step: 1, within })

export function posteriorOf(family: Family, data: LifeData): Posterior {
  const likelihood = likelihoodOf(family, data)
  const profile = (logSpread: number): number =>
    peakOf(logPosterior(likelihood, Math.exp(logSpread)), 1e-9).value
  const spreads = family.fixedSpread === undefined ? spreadsOf(profile, likelihood) : undefined
  const best = spreads?.best
  const spread = family.fixedSpread ?? Math.exp(best?.at ?? 0)
  const peak = peakOf(logPosterior(likelihood, spread), 1e-9)

  function nodesOf(rule: Rule, size: number, depth: number): { spread: number; weight: number }[] {
    if (spreads === undefined) return [{ spread, weight: 1 }]
    const [low, high] = spreads.rangeTo(depth)
    // Many failures that show little shape leave a long, thin ridge, which needs closer spreads.
    const thinness = likelihood.isField ? ((high - low) * Math.sqrt(likelihood.failed)) / 40 : 1
    const nodes = rule(size * Math.max(1, Math.min(MOST_REFINEMENT, Math.ceil(thinness))))
    return nodes.map(({ node, weight }) => ({
      spread: Math.exp(low + node * (high - low)),
      weight
    }))
  }
  const slicesOf = (rule: Rule, size: number, depth: number): Slice[] =>
    nodesOf(rule, size, depth).map(node => ({
      ...node,
      logSurvival: family.standard(node.spread).logSurvival,
      logPrior: logPrior(family, node.spread),
      panels: panelsOf(logPosterior(likelihood, node.spread), peak.value, depth)
    }))

  // The smaller the share that failed, the more a prediction turns on the spread.
  const size = Math.ceil(96 + 24 * Math.log(likelihood.tested / Math.max(1, likelihood.failed)))
  const mode = logScaleOf(likelihood, spread, peak.at)
  const shapeFromPrior = spreads !== undefined && likelihood.isField && isVague(spreads, likelihood)
  const isExponential = family.fixedSpread === 1 && ['exponential', 'weibull'].includes(family.name)
  let predictive: ComponentModel | undefined
  let limits: Limits | undefined
  return {
    model: {
      survivorCounts: (components, times) => {
        predictive ??= predictiveModel(slicesOf(gaussLegendre, size, DEPTH), likelihood.reference)
        return predictive.survivorCounts(components, times)
      },
      limits: (times, confidence) => {
        limits ??= posteriorLimits(
          slicesOf(midpoints, SPREADS_FOR_LIMITS, DEPTH_FOR_LIMITS),
          likelihood
        )
        return limits(times, confidence)
      },
      ...(isExponential && {
        rates: () => ratesIn(slicesOf(gaussLegendre, size, DEPTH)[0], likelihood.reference)
      })
    },
    mode,
    shapeFromPrior,
    startUnseen: isStartUnseen(family, data, shapeFromPrior ? undefined : mode),
    atPriorLimit: best !== undefined && LOG_SPREADS.some(limit => Math.abs(best.at - limit) < 0.01)
  }
}

/** An exponential's age is the logarithm of its cumulative hazard at the reference time. */
function ratesIn({ panels }: Slice, reference: number): Rates {
  return panels.flatMap(({ nodes, masses }) =>
    Array.from(nodes, (age, node) => ({ rate: Math.exp(age) / reference, weight: masses[node] }))
  )
}

interface Spreads {
  /** The most probable log spread. */
  readonly best: Point
  /** The log spreads outside which the density is `depth` below that at the best. */
  readonly rangeTo: (depth: number) => [number, number]
}

function spreadsOf(profile: (logSpread: number) => number, likelihood: Likelihood): Spreads {
  const onlyPeak = (): ReturnType<typeof survey> => {
    const start = Math.log(likelihood.roughSpread)
    const best = maximise(profile, { start, step: 0.5, within: 1e-7, bounds: LOG_SPREADS })
    return { best, points: [best] }
  }
  const { best, points } = likelihood.isField
    ? survey(profile, LOG_SPREADS, surveyDepth(likelihood), 1e-7)
    : onlyPeak()
  const step = 0.1 / (1 + likelihood.failed)
  return {
    best,
    rangeTo: depth => {
      const level = best.value - depth
      const inside = points.filter(({ value }) => value > level)
      return [
        descend(profile, inside[0].at, step, level, LOG_SPREADS[0]),
        descend(profile, inside[inside.length - 1].at, step, level, LOG_SPREADS[1])
      ]
    }
  }
}

/** Within about two standard deviations, the spread is not known to a factor of ten. */
function isVague({ rangeTo }: Spreads, { firstFailure }: Likelihood): boolean {
  const [low, high] = rangeTo(2)
  return firstFailure >= 0 || high - low > Math.LN10
}

function panelsOf(ofAge: (age: number) => number, highest: number, depth: number): Panel[] {
  const peak = peakOf(ofAge, 0.5)
  if (peak.value < highest - depth) return []
  const relative = (age: number): number => ofAge(age) - highest
  const low = descend(relative, peak.at, peak.width, -depth, -Infinity)
  const high = descend(relative, peak.at, peak.width, -depth, Infinity)
  return [...cover(relative, low, peak.at), ...cover(relative, peak.at, high)]
}

/**
 * Over how much of `countScale` a panel's nodes can integrate the counts. Wider panels leave noise
 * that defeats interpolation in time.
 */
const WIDEST_PANEL = 6
const ENDS = [0, PANEL_NODES - 1]
const MOST_HALVINGS = 12

function predictiveModel(slices: readonly Slice[], reference: number): ComponentModel {
  const massOf = ({ panels }: Slice): number => panels.reduce((sum, panel) => sum + panel.mass, 0)
  const total = slices.reduce((sum, slice) => sum + slice.weight * massOf(slice), 0)

  function rowAt(components: number, position: number): Float64Array {
    const mixture = new BinomialMixture(components)
    const odds = new Array<number>(PANEL_NODES).fill(0)
    for (const { spread, weight, logSurvival, panels } of slices) {
      const share = weight / total
      const shift = position / spread
      // With many components, the counts change faster with the age than the posterior does.
      const add = (panel: Panel, halvings: number): void => {
        const { nodes, masses } = panel
        const last = nodes.length - 1
        for (const node of ENDS) odds[node] = oddsOf(logSurvival(nodes[node] + shift))
        const mass = halvings < MOST_HALVINGS ? panel.mass * share : 0
        let tooWide =
          mass > 1e-18 &&
          countScale(components, odds[0]) - countScale(components, odds[last]) > WIDEST_PANEL
        if (!tooWide) {
          for (let node = 1; node < last; node++)
            odds[node] = oddsOf(logSurvival(nodes[node] + shift))
          tooWide = mass > 1e-9 && roughness(odds.map(value => 1 / (1 + value))) > 1e-4
        }
        if (tooWide) for (const half of panel.halves()) add(half, halvings + 1)
        else for (let node = 0; node <= last; node++) mixture.add(masses[node] * share, odds[node])
      }
      for (const panel of panels) add(panel, 0)
    }
    return mixture.finish()
  }

  return {
    survivorCounts: (components, times) => {
      const rows = new Array<Float64Array>(times.length).fill(binomial(components, Infinity))
      const later = [...times.keys()]
        .filter(index => times[index] > 0)
        .sort((one, other) => times[one] - times[other])
      const positions = later.map(index => logRatio(times[index], reference))
      const laterRows = interpolatedCounts(position => rowAt(components, position), positions)
      for (const [rank, index] of later.entries()) rows[index] = laterRows[rank]
      return rows
    }
  }
}

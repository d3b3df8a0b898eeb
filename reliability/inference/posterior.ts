/**
 * The posterior predictive of a parametric family: binomial counts, averaged over what the
 * parameters may be.
 */
import { binomial, BinomialMixture, countScale, oddsOf } from './binomial.ts'
import type { ComponentModel } from '../component.ts'
import { interpolatedCounts } from './count-interpolation.ts'
import type { Family, LogScale } from './families.ts'
import type { LifeData } from './life-data.ts'
import { type Likelihood, likelihoodOf, logRatio, logScaleOf } from './likelihood.ts'
import { descend, maximise } from './maximise.ts'
import { type Limits, posteriorLimits, type Slice } from './posterior-quantile.ts'
import { cover, gaussLegendre, type Panel, PANEL_NODES, roughness } from './quadrature.ts'

/** The prior's support. Without a least spread, tied failures would have no posterior. */
const LOG_SPREADS = [Math.log(0.001), Math.log(20)] as const
/** The integral stops where the log density is this far below its peak. */
const DEPTH = 55
/** A limit needs less of the tails than the counts do, and closer spreads. */
const DEPTH_FOR_LIMITS = 24
const SPREADS_FOR_LIMITS = Array.from({ length: 160 }, (_, index) => ({
  node: (index + 0.5) / 160,
  weight: 1 / 160
}))

type Rule = ReturnType<typeof gaussLegendre>

export interface Posterior {
  readonly model: ComponentModel & { readonly limits: Limits }
  /** The most probable parameters. */
  readonly mode: LogScale
  /** The data ask for a spread that the prior does not allow. */
  readonly atPriorLimit: boolean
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
  const start = Math.log(likelihood.roughSpread)
  const search = { start, step: 0.5, within: 1e-7, bounds: LOG_SPREADS }
  const best = family.fixedSpread === undefined ? maximise(profile, search) : undefined
  const spread = family.fixedSpread ?? Math.exp(best?.at ?? 0)
  const peak = peakOf(logPosterior(likelihood, spread), 1e-9)

  function spreadsOf(rule: Rule, depth: number): { spread: number; weight: number }[] {
    if (best === undefined) return [{ spread, weight: 1 }]
    const step = 0.1 / (1 + likelihood.failed)
    const [low, high] = LOG_SPREADS.map(limit =>
      descend(profile, best.at, step, best.value - depth, limit)
    )
    return rule.map(({ node, weight }) => ({ spread: Math.exp(low + node * (high - low)), weight }))
  }
  const slicesOf = (rule: Rule, depth: number): Slice[] =>
    spreadsOf(rule, depth).map(node => ({
      ...node,
      logSurvival: family.standard(node.spread).logSurvival,
      logPrior: logPrior(family, node.spread),
      panels: panelsOf(logPosterior(likelihood, node.spread), peak.value, depth)
    }))

  // The smaller the share that failed, the more a prediction turns on the spread.
  const size = Math.ceil(96 + 24 * Math.log(likelihood.tested / Math.max(1, likelihood.failed)))
  let predictive: ComponentModel | undefined
  let limits: Limits | undefined
  return {
    model: {
      survivorCounts: (components, times) => {
        predictive ??= predictiveModel(slicesOf(gaussLegendre(size), DEPTH), likelihood.reference)
        return predictive.survivorCounts(components, times)
      },
      limits: (times, confidence) => {
        limits ??= posteriorLimits(slicesOf(SPREADS_FOR_LIMITS, DEPTH_FOR_LIMITS), likelihood)
        return limits(times, confidence)
      }
    },
    mode: logScaleOf(likelihood, spread, peak.at),
    atPriorLimit: best !== undefined && LOG_SPREADS.some(limit => Math.abs(best.at - limit) < 0.01)
  }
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

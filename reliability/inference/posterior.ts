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
import { cover, gaussLegendre, type Panel, PANEL_NODES, roughness } from './quadrature.ts'

/** The prior's support. Without a least spread, tied failures would have no posterior. */
const LOG_SPREADS = [Math.log(0.001), Math.log(20)] as const
/** The integral stops where the log density is this far below its peak. */
const DEPTH = 55

export interface Posterior {
  readonly model: ComponentModel
  /** The most probable parameters. */
  readonly mode: LogScale
  /** The data ask for a spread that the prior does not allow. */
  readonly atPriorLimit: boolean
}

/** The posterior of the age at one spread. */
interface Slice {
  readonly spread: number
  readonly weight: number
  readonly logSurvival: (z: number) => number
  readonly panels: readonly Panel[]
}

/**
 * The log posterior density of (log spread, age), as a function of the age. The prior is
 * independent in the spread σ, with density ∝ (1 + σ/3)^−4, and in the cumulative hazard H at the
 * longest time on test, with density ∝ H^−½. For an exponential that is Jeffreys' prior for a test
 * of fixed length.
 */
function logPosterior(likelihood: Likelihood, spread: number): (age: number) => number {
  const logLikelihood = likelihood.atSpread(spread)
  const { logDensity, logSurvival } = likelihood.family.standard(spread)
  const ofSpread = Math.log(spread) - 4 * Math.log1p(spread / 3)
  return age => {
    const hazard = -logSurvival(age)
    const value = logLikelihood(age) + ofSpread + logDensity(age) + hazard - Math.log(hazard) / 2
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

  let spreads = [{ spread, weight: 1 }]
  if (best !== undefined) {
    const step = 0.1 / (1 + likelihood.failed)
    const [low, high] = LOG_SPREADS.map(limit =>
      descend(profile, best.at, step, best.value - DEPTH, limit)
    )
    // The smaller the share that failed, the more a prediction turns on the spread.
    const size = Math.ceil(96 + 24 * Math.log(likelihood.tested / Math.max(1, likelihood.failed)))
    spreads = gaussLegendre(size).map(({ node, weight }) => ({
      spread: Math.exp(low + node * (high - low)),
      weight
    }))
  }
  const slices = spreads.map((node): Slice => ({
    ...node,
    logSurvival: family.standard(node.spread).logSurvival,
    panels: panelsOf(logPosterior(likelihood, node.spread), peak.value)
  }))
  return {
    model: predictiveModel(slices, likelihood.reference),
    mode: logScaleOf(likelihood, spread, peak.at),
    atPriorLimit: best !== undefined && LOG_SPREADS.some(limit => Math.abs(best.at - limit) < 0.01)
  }
}

function panelsOf(ofAge: (age: number) => number, highest: number): Panel[] {
  const peak = peakOf(ofAge, 0.5)
  if (peak.value < highest - DEPTH) return []
  const relative = (age: number): number => ofAge(age) - highest
  const low = descend(relative, peak.at, peak.width, -DEPTH, -Infinity)
  const high = descend(relative, peak.at, peak.width, -DEPTH, Infinity)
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

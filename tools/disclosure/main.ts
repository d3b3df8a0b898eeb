/**
 * npm run disclosure: what a coalition recovers under each protocol, what share of the survivor
 * counts a curious designer recovers, and what smoothing costs. Then, for layers, the noise
 * against the masks, and the rounds' timing. `-- PART` runs one part.
 */
import { DEFAULT_SMOOTHING } from '../../config/components/component-entry.ts'
import { beamSearch } from './beam-search.ts'
import { meansFromBound } from './bound-search.ts'
import { reportCoalitions } from './coalitions.ts'
import { Experiment, loadBraking } from './experiment.ts'
import { leastSquares, nearestCounts } from './least-squares.ts'
import { blindGuess, type Counts, shareRecovered, type View } from './view.ts'
import { LAYER_LIMITS } from '../../reliability/layered/diagram.ts'
import { reportNoise } from './layers-noise.ts'
import { reportTiming } from './layers-timing.ts'

const SEEDS = [101, 102, 103, 104, 105]
const SHIFT_DATA_SETS = 100
const EARLY_TIMES = [0, 2, 5, 10, 20]

const study = await loadBraking()
const mean = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value) / values.length
const percent = (share: number): string => `${(100 * share).toFixed(1)}%`
const quantile = (values: readonly number[], share: number): number =>
  values.toSorted((one, other) => one - other)[Math.round(share * (values.length - 1))]

function reportAttacks(units: number, smoothing: number): void {
  const experiments = SEEDS.map(seed => new Experiment(study, units, smoothing, seed))
  const runs = experiments.map(experiment => ({ experiment, view: experiment.run() }))
  /** An attack with several settings is credited with its best, which a real designer could not pick out. */
  const report = (name: string, attack: (view: View, experiment: Experiment) => Counts[]): void => {
    const shares = runs.map(({ experiment, view }) =>
      attack(view, experiment).map(guess => shareRecovered(guess, experiment.truth))
    )
    const bySetting = shares[0].map((_, setting) => shares.map(ofRun => ofRun[setting]))
    const [best] = bySetting.sort((one, other) => mean(other) - mean(one))
    const range = `${percent(Math.min(...best))} to ${percent(Math.max(...best))}`
    console.log(`  ${name.padEnd(48)}${percent(mean(best)).padStart(6)} (${range})`)
  }
  console.log(`${units} units a type, smoothing ${smoothing}`)
  report('a guess from the true distributions alone', view => [blindGuess(view)])
  report('beam search', view =>
    smoothing === 0
      ? [beamSearch(view, 3000, 1e-7)]
      : [3e-4, 3e-3].map(tolerance => beamSearch(view, 100, tolerance))
  )
  if (smoothing === 0) return
  report('least squares', view => leastSquares(view, smoothing, [1e-2, 1e-3, 1e-4, 1e-5]))
  report('with the bound: its steps, then least squares', view =>
    leastSquares(view, smoothing, [1e-2, 1e-3], meansFromBound(view, smoothing))
  )
  report('a designer handed every summary', (view, { models }) => [
    models.map(model => nearestCounts(model, view))
  ])
}

function reportShift(units: number): void {
  const failureOf = (smoothing: number, seed: number): readonly number[] =>
    new Experiment(study, units, smoothing, seed).plain().failure
  const pairs = Array.from({ length: SHIFT_DATA_SETS }, (_, seed) => [
    failureOf(0, seed),
    failureOf(DEFAULT_SMOOTHING, seed)
  ])
  const shifts = pairs.map(([raw, smooth]) =>
    Math.max(...raw.map((value, time) => Math.abs(value - smooth[time])))
  )
  const [usual, worst] = [0.5, 1].map(share => quantile(shifts, share).toFixed(3))
  const shift = `smoothing moves the curve by ${usual} typically, ${worst} at worst`
  console.log(`${units} units a type, ${SHIFT_DATA_SETS} data sets: ${shift}`)
  for (const time of EARLY_TIMES) {
    const factors = pairs.map(([raw, smooth]) => smooth[time] / raw[time])
    const [low, middle, high] = [0.05, 0.5, 0.95].map(share => quantile(factors, share).toFixed(2))
    const failures = pairs.map(([raw]) => raw[time])
    const typical = quantile(failures, 0.5).toExponential(1)
    const when = `at ${study.chain.times[time].toFixed(2)} years`
    const factor = `${middle} (${low} to ${high} in 90%)`
    console.log(`  ${when} it multiplies a failure probability of about ${typical} by ${factor}`)
  }
}

function reportCurve(): void {
  for (const units of [100, 20]) {
    reportShift(units)
    for (const smoothing of [0, DEFAULT_SMOOTHING]) reportAttacks(units, smoothing)
  }
}

const parts = new Map<string, () => void | Promise<void>>([
  ['coalitions', async () => reportCoalitions(study)],
  ['curve', reportCurve],
  ['noise', () => reportNoise(LAYER_LIMITS.manufacturers, LAYER_LIMITS.layers)],
  ['timing', reportTiming]
])
const asked = process.argv.slice(2)
if (!asked.every(name => parts.has(name))) {
  console.error(`Usage: npm run disclosure [-- ${[...parts.keys()].join(' | ')}]`)
  process.exit(2)
}
for (const name of asked.length > 0 ? asked : parts.keys()) await parts.get(name)?.()

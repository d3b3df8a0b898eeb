/** npm run coverage: how often the 90% bound is below the truth, and by how much, in simulated tests. */
import type { Method, Truth } from './life-tests.ts'
import { type Coverage, LEAST_COVERAGE, medianB10Share, worstCoverage } from './measures.ts'
import {
  FEW_FAILED,
  KINDS,
  oneTypeScenario,
  type Scenario,
  systemScenario,
  truthLike
} from './scenarios.ts'
import { type Effort, runTrials, type Trials } from './trials.ts'

type Size = Omit<Effort, 'seed'>
const SYSTEMS = {
  smoothed: { batches: 10, tests: 8, systems: 60 },
  fitted: { batches: 10, tests: 6, systems: 60 }
}
const ONE_TYPE = { batches: 400, tests: 1, systems: 1 }

const HEADINGS = ['smoothed', 'fit, tested', 'fit, extrapolated', 'B10 smoothed', 'B10 fit']
const line = (label: string, cells: readonly string[]): void =>
  console.log(`${label.padEnd(62)}${cells.map(cell => cell.padStart(19)).join('')}`)
const percent = (share: number): string => (100 * share).toFixed(1)
const textOf = (coverage: Coverage | undefined): string =>
  coverage === undefined ? '-' : `${percent(coverage.share)} ± ${percent(coverage.error)}`

/** With a larger standard error, a coverage of 93% could not be told from one that falls short. */
const LARGEST_ERROR = 0.03

/** A case with too large an error gets four times the batches. The first ones stay among them. */
async function preciseTrials(
  scenario: Scenario,
  method: Method,
  effort: Effort
): Promise<Trials[]> {
  const first = await runTrials(scenario, method, effort)
  const coverages = first.flatMap(trials => [
    worstCoverage(trials, 'tested'),
    worstCoverage(trials, 'extrapolated')
  ])
  if (coverages.every(coverage => (coverage?.error ?? 0) <= LARGEST_ERROR)) return first
  return runTrials(scenario, method, { ...effort, batches: 4 * effort.batches })
}

let seed = 1200

/** Prints a line for each system, and returns the lowest coverage. */
async function report(
  label: string,
  scenario: Scenario,
  fit: Method,
  sizes: { smoothed: Size; fitted: Size }
): Promise<number> {
  const ofSmoothed = await preciseTrials(scenario, 'smoothed', { ...sizes.smoothed, seed: seed++ })
  const ofFitted = await preciseTrials(scenario, fit, { ...sizes.fitted, seed: seed++ })
  const shares = ofSmoothed.flatMap((smoothed, system) => {
    const fitted = ofFitted[system]
    const coverages = [
      worstCoverage(smoothed, 'tested'),
      worstCoverage(fitted, 'tested'),
      worstCoverage(fitted, 'extrapolated')
    ]
    const widths = [smoothed, fitted].map(trials => medianB10Share(trials).toFixed(2))
    const name = ofSmoothed.length > 1 ? `${label}: ${smoothed.name}` : label
    line(name, [...coverages.map(textOf), ...widths])
    return coverages.map(coverage => coverage?.share ?? 1)
  })
  return Math.min(...shares)
}

console.log(
  'Coverage in % at the worst time, ± one standard error; median B10 bound over true B10.\n'
)
line('truth, units, test: system', HEADINGS)
let lowest = 1
for (const family of ['weibull', 'lognormal'] as const) {
  for (const kind of KINDS) {
    for (const units of [10, 30, 100]) {
      const scenario = await systemScenario(family, units, kind)
      lowest = Math.min(
        lowest,
        await report(`${family}, ${units}, ${kind}`, scenario, family, SYSTEMS)
      )
    }
  }
}
console.log(
  `The lowest is ${percent(lowest)}%, and must be at least ${percent(LEAST_COVERAGE)}%.\n`
)
if (lowest < LEAST_COVERAGE) process.exitCode = 1

const HARD_CASES: [
  family: Truth['family'],
  shape: number,
  units: number,
  stopAtShare: number,
  fit: Method
][] = [
  ['weibull', 2, 10, 1, 'weibull'],
  ['weibull', 2, 10, FEW_FAILED, 'weibull'],
  ['weibull', 0.5, 10, FEW_FAILED, 'weibull'],
  ['lognormal', 0.5, 10, FEW_FAILED, 'lognormal'],
  ['weibull', 2, 30, 1, 'lognormal'],
  ['lognormal', 2, 30, 1, 'weibull'],
  ['weibull', 2, 100, FEW_FAILED, 'exponential']
]
line('one type, ten times in series', HEADINGS)
for (const [family, shape, units, stopAtShare, fit] of HARD_CASES) {
  const scenario = oneTypeScenario(truthLike({ shape, scale: 1 }, family), units, stopAtShare)
  const label = `${family} like shape ${shape}, ${units}, ${percent(stopAtShare)}% fail, ${fit} fit`
  await report(label, scenario, fit, { smoothed: ONE_TYPE, fitted: ONE_TYPE })
}

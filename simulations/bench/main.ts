/** npm run bench [-- WORKLOAD... [--trees FOLDER] [--models FOLDER]]. Needs Linux, for /proc. */
import { mkdtempSync, rmSync } from 'node:fs'
import { availableParallelism, cpus, tmpdir } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { plainCurve } from '../../config/plain.ts'
import { loadStudy } from '../../config/study.ts'
import { shapeOf } from '../../node/job.ts'
import { predict } from '../../protocol/planning/cost.ts'
import { bytesByParty } from '../../protocol/planning/plan.ts'
import { planRun } from '../../protocol/planning/planner.ts'
import { bitLength } from '../../protocol/planning/primes.ts'
import { rowCount } from '../../reliability/signature.ts'
import { exampleChain } from '../examples.ts'
import { writeWorkload } from '../workloads.ts'
import { floorSeconds } from './floor.ts'
import { literalMethod } from './literal.ts'
import { benchModels } from './models.ts'
import { coldRun, type Timed, type WarmRuns, warmRuns } from './runs.ts'
import { benchSignatures } from './signatures.ts'
import { watchStolenShare } from './usage.ts'

const line = (label: string, text: string): void => {
  console.log(`  ${label.padEnd(24)}${text}`)
}
const seconds = (value: number): string => `${Number(value.toPrecision(3))} s`
const megabytes = (values: readonly number[]): string =>
  `${values.map(bytes => (bytes / 1e6).toFixed(bytes < 1e8 ? 1 : 0)).join(', ')} MB`
const median = (values: readonly number[]): number =>
  values.toSorted((one, other) => one - other)[values.length >> 1]
const spread = (values: readonly number[]): string =>
  seconds(median(values)) +
  (values.length > 1 ? ` (${seconds(Math.min(...values))} to ${seconds(Math.max(...values))})` : '')

/** A short workload is noisy, so it is tried several times on fresh daemons, and its last daemons serve a hundred runs. */
async function measure(chainFile: string, trials: number): Promise<void> {
  const study = await loadStudy(chainFile)
  const { curve } = await plainCurve(study)
  const plan = planRun(shapeOf(study))
  line(
    'plan',
    `${rowCount(plan.shape.counts.flat())} rows; degree ${plan.degree}; ${plan.plainPrimes.length} residues of ${bitLength(BigInt(plan.plainPrimes[0]))} bits; primes by hop ${plan.levels.join(' ')}`
  )
  const colds: Timed[] = []
  const warms: WarmRuns[] = []
  const floors: number[] = []
  for (let trial = 1; trial <= trials; trial++) {
    colds.push(await coldRun(study, curve))
    warms.push(await warmRuns(study, curve, trial > 1 && trial === trials ? 100 : 2))
    floors.push(await floorSeconds(study, plan, trials === 1))
  }
  const warm = warms[trials - 1]
  const [second] = warm.runs
  const secondRuns = warms.map(({ runs }) => runs[0])
  const typical = (runs: readonly Timed[], figure: (run: Timed) => number): string =>
    spread(runs.map(figure))
  line(
    'cold',
    `${typical(colds, run => run.commandSeconds)}; CPU ${typical(colds, run => run.cpuSeconds)}`
  )
  line(
    'warm, second run',
    `${typical(secondRuns, run => run.result.seconds)}; whole command ${typical(secondRuns, run => run.commandSeconds)}`
  )
  line(
    "warm, the daemons' CPU",
    typical(secondRuns, run => run.cpuSeconds)
  )
  if (trials > 1)
    line(
      'warm, runs 2 to 100',
      typical(warm.runs, run => run.result.seconds)
    )
  line(
    'floor',
    `${spread(floors)}; second run / floor ${(median(secondRuns.map(run => run.result.seconds)) / median(floors)).toFixed(2)}`
  )
  line(
    'bytes',
    `${megabytes([second.result.bytes])} measured; predicted / measured ${(predict(plan).bytes / second.result.bytes).toFixed(4)}`
  )
  line('bytes by sender', megabytes(bytesByParty(plan)))
  line('peak memory by node', megabytes(warm.peakBytes))
  for (const run of trials > 1 ? [10, 50, 100] : [])
    line(`memory after run ${run}`, megabytes(warm.residentBytes[run - 1]))
  line(
    'error',
    `${Math.max(...[...colds, ...warm.runs].map(run => run.largestDifference)).toExponential(1)} at most; bound ${second.result.errorBound}`
  )
  const literal = literalMethod(plan.shape)
  line(
    "the paper's method",
    `CPU ${seconds(literal.cpuSeconds)}; ${Number((literal.bytes / 1e9).toPrecision(3))} GB (both extrapolated from one cell)`
  )
}

const { values, positionals } = parseArgs({
  options: { trees: { type: 'string' }, models: { type: 'string' } },
  allowPositionals: true
})
const folder = mkdtempSync(join(tmpdir(), 'survseal-bench-'))
const sized = (manufacturers: number, components: number, times: number) => async () =>
  measure(writeWorkload(folder, { manufacturers, components, times }), 1)
const workloads = new Map([
  [
    'signatures',
    async () => {
      for (const row of await benchSignatures(values.trees)) line(row.name, seconds(row.seconds))
    }
  ],
  [
    'models',
    async () => {
      for await (const { name, text } of benchModels(folder, values.models)) line(name, text)
    }
  ],
  ['braking', async () => measure(exampleChain('braking'), 5)],
  ['6x5', sized(6, 5, 100)],
  ['6x5-1000', sized(6, 5, 1000)],
  ['10x2', sized(10, 2, 100)]
])
try {
  console.log(
    `${availableParallelism()} cores of ${cpus()[0].model}; Node ${process.versions.node}. Nodes are listed with the designer first.`
  )
  for (const name of positionals.length > 0 ? positionals : workloads.keys()) {
    const workload = workloads.get(name)
    if (workload === undefined)
      throw new Error(`the workloads are ${[...workloads.keys()].join(', ')}`)
    console.log(`\n${name}`)
    const stolenShare = watchStolenShare()
    await workload()
    line('withheld by the host', `${(100 * stolenShare()).toFixed(0)}% of CPU time`)
  }
} finally {
  rmSync(folder, { recursive: true, force: true })
}

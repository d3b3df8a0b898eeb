/** npm run bench [-- WORKLOAD... [--trees FOLDER]]. Needs Linux, for /proc. */
import { mkdtempSync, rmSync } from 'node:fs'
import { availableParallelism, cpus, tmpdir } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { plainCurve } from '../../config/plain.ts'
import { loadStudy } from '../../config/study.ts'
import { shapeOf } from '../../node/job.ts'
import { predict } from '../../protocol/cost.ts'
import { bytesByParty } from '../../protocol/plan.ts'
import { planRun } from '../../protocol/planner.ts'
import { bitLength } from '../../protocol/primes.ts'
import { exampleChain } from '../examples.ts'
import { writeWorkload } from '../workloads.ts'
import { floorSeconds } from './floor.ts'
import { literalMethod } from './literal.ts'
import { coldRun, warmRuns } from './runs.ts'
import { benchSignatures } from './signatures.ts'

const line = (label: string, text: string): void => { console.log(`  ${label.padEnd(22)}${text}`) }
const seconds = (value: number): string => `${Number(value.toPrecision(3))} s`
const megabytes = (values: readonly number[]): string => `${values.map(bytes => (bytes / 1e6).toFixed(bytes < 1e8 ? 1 : 0)).join(', ')} MB`
const median = (values: readonly number[]): number => values.toSorted((one, other) => one - other)[values.length >> 1]

async function measure (chainFile: string, runs: number): Promise<void> {
  const study = await loadStudy(chainFile)
  const { curve } = await plainCurve(study)
  const plan = planRun(shapeOf(study))
  line('plan', `${study.signature.working.length} rows; degree ${plan.degree}; ${plan.plainPrimes.length} residues of ${bitLength(BigInt(plan.plainPrimes[0]))} bits; primes by hop ${plan.levels.join(' ')}`)
  const cold = await coldRun(study, curve)
  line('cold', `${seconds(cold.commandSeconds)}; CPU ${seconds(cold.cpuSeconds)}`)
  const warm = await warmRuns(study, curve, runs)
  const [second] = warm.runs
  line('warm, second run', `${seconds(second.result.seconds)}; whole command ${seconds(second.commandSeconds)}; the daemons' CPU ${seconds(second.cpuSeconds)}`)
  if (runs > 2) line(`warm, median of ${runs - 1}`, `${seconds(median(warm.runs.map(run => run.result.seconds)))}; CPU ${seconds(median(warm.runs.map(run => run.cpuSeconds)))}`)
  const floor = median(await floorSeconds(study, plan, runs > 2 ? 5 : 1))
  line('floor', `${seconds(floor)}; second run / floor ${(second.result.seconds / floor).toFixed(2)}`)
  line('bytes', `${megabytes([second.result.bytes])} measured; predicted / measured ${(predict(plan).bytes / second.result.bytes).toFixed(4)}`)
  line('bytes by sender', megabytes(bytesByParty(plan)))
  line('peak memory by node', megabytes(warm.peakBytes))
  for (const run of [10, 25, 50, 75, 100].filter(run => run <= runs)) line(`memory after run ${run}`, megabytes(warm.residentBytes[run - 1]))
  line('error', `${Math.max(...[cold, ...warm.runs].map(run => run.largestDifference)).toExponential(1)} at most; bound ${second.result.errorBound}`)
  const literal = literalMethod(plan.shape)
  line("the paper's method", `CPU ${seconds(literal.cpuSeconds)}; ${Number((literal.bytes / 1e9).toPrecision(3))} GB (both extrapolated from one cell)`)
}

const { values, positionals } = parseArgs({ options: { trees: { type: 'string' } }, allowPositionals: true })
const folder = mkdtempSync(join(tmpdir(), 'survseal-bench-'))
const sized = (manufacturers: number, components: number, times: number) => async () => measure(writeWorkload(folder, { manufacturers, components, times }), 2)
const workloads = new Map([
  ['signatures', async () => { for (const row of await benchSignatures(values.trees)) line(row.name, seconds(row.seconds)) }],
  ['braking', async () => measure(exampleChain('braking'), 100)],
  ['6x5', sized(6, 5, 100)],
  ['6x5-1000', sized(6, 5, 1000)],
  ['10x2', sized(10, 2, 100)]
])
try {
  console.log(`${availableParallelism()} cores of ${cpus()[0].model}; Node ${process.versions.node}. Nodes are listed with the designer first.`)
  for (const name of positionals.length > 0 ? positionals : workloads.keys()) {
    const workload = workloads.get(name)
    if (workload === undefined) throw new Error(`the workloads are ${[...workloads.keys()].join(', ')}`)
    console.log(`\n${name}`)
    await workload()
  }
} finally {
  rmSync(folder, { recursive: true, force: true })
}

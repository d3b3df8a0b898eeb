/**
 * Whole commands and live daemons, measured from outside. Every curve is checked against the plain
 * one.
 */
import type { Study } from '../../config/study.ts'
import type { RunResult } from '../../node/job.ts'
import type { Curve } from '../../reliability/curve.ts'
import { checkedDifference } from '../accuracy.ts'
import { Daemons } from '../daemons.ts'
import { type Outcome, printed, type Program } from '../programs.ts'
import { cpuSeconds, endedChildrenCpuSeconds, residentBytes } from './usage.ts'

export interface Timed {
  /** Of the whole command. */
  readonly commandSeconds: number
  readonly cpuSeconds: number
  readonly result: RunResult
  readonly largestDifference: number
}

function checked(outcome: Outcome, plain: Curve, cpu: number): Timed {
  const result = printed<RunResult>(outcome)
  const largestDifference = checkedDifference(result, plain)
  return { commandSeconds: outcome.seconds, cpuSeconds: cpu, result, largestDifference }
}

export async function coldRun(program: Program, study: Study, plain: Curve): Promise<Timed> {
  const before = endedChildrenCpuSeconds()
  const outcome = await program.run('simulate', study.chain.file, '--json')
  return checked(outcome, plain, endedChildrenCpuSeconds() - before)
}

export interface WarmRuns {
  /** Every run but the first. */
  readonly runs: readonly Timed[]
  /** By node, the designer first, after the second run. */
  readonly peakBytes: readonly number[]
  /** By node, after each run. */
  readonly residentBytes: readonly (readonly number[])[]
}

export async function warmRuns(
  program: Program,
  study: Study,
  plain: Curve,
  count: number
): Promise<WarmRuns> {
  await using daemons = await Daemons.prepare(study.chain.file, program)
  await daemons.start()
  const pids = daemons.all.map(daemon => daemon.child?.pid)
  const totalCpu = (): number => pids.reduce<number>((sum, pid) => sum + cpuSeconds(pid), 0)
  const runs: Timed[] = []
  const resident: number[][] = []
  let peakBytes: number[] = []
  for (let run = 1; run <= count; run++) {
    const before = totalCpu()
    const outcome = await program.run(...daemons.runArguments())
    const timed = checked(outcome, plain, totalCpu() - before)
    if (run > 1) runs.push(timed)
    if (run === 2) peakBytes = pids.map(pid => residentBytes(pid, 'peak'))
    resident.push(pids.map(pid => residentBytes(pid, 'now')))
  }
  return { runs, peakBytes, residentBytes: resident }
}

/** The first run on fresh daemons, which has their contexts to build too. */
export async function firstRun(
  program: Program,
  study: Study,
  plain: Curve
): Promise<Timed & Pick<WarmRuns, 'peakBytes'>> {
  await using daemons = await Daemons.prepare(study.chain.file, program)
  await daemons.start()
  const outcome = await program.run(...daemons.runArguments())
  const pids = daemons.all.map(daemon => daemon.child?.pid)
  const cpu = pids.reduce<number>((sum, pid) => sum + cpuSeconds(pid), 0)
  return { ...checked(outcome, plain, cpu), peakBytes: pids.map(pid => residentBytes(pid, 'peak')) }
}

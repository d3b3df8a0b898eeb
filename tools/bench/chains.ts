/** One chain's encrypted runs, by the last release and by today's bundle in turn. */
import { shapeOf } from '../../config/study.ts'
import { predict } from '../../protocol/planning/cost.ts'
import { type Plan } from '../../protocol/planning/plan.ts'
import { bytesByParty } from '../../protocol/planning/traffic.ts'
import { planRun } from '../../protocol/planning/planner.ts'
import { bitLength } from '../../protocol/planning/primes.ts'
import { rowCount } from '../../reliability/signature.ts'
import type { Curve } from '../../reliability/curve.ts'
import { BUNDLE, printed, type Program } from '../programs.ts'
import { releasedProgram, RELEASES } from '../release.ts'
import { loadTableStudy } from '../workloads.ts'
import { floorSeconds } from './floor.ts'
import { literalMethod } from './literal.ts'
import { coldRun, firstRun, type Timed, type WarmRuns, warmRuns } from './runs.ts'
import { line, median, megabytes, seconds, spread } from './text.ts'

const RUNS_A_TRIAL = 6
const RUNS_IN_LAST_TRIAL = 100

const lastRelease = (): Program => releasedProgram(RELEASES[RELEASES.length - 1])

/** One program's measurements, an entry for each trial. */
interface Side {
  readonly program: Program
  readonly curve: Curve
  readonly colds: Timed[]
  readonly warms: WarmRuns[]
}

/** Each program is held to its own, as a later one may have corrected a method. */
const plainBy = async (program: Program, chainFile: string): Promise<Curve> =>
  printed<Curve>(await program.run('plain', chainFile, '--json'))

/** A short workload is noisy, so it takes several trials, each on fresh daemons. */
export async function benchChain(chainFile: string, trials: number): Promise<void> {
  const sides: Side[] = []
  for (const program of [lastRelease(), BUNDLE])
    sides.push({ program, curve: await plainBy(program, chainFile), colds: [], warms: [] })
  const study = await loadTableStudy(chainFile)
  const plan = planRun(shapeOf(study))
  line('plan', planText(plan))
  const floors: number[] = []
  for (let trial = 1; trial <= trials; trial++) {
    // They take turns to go first, so that a drift in the machine's speed favours neither.
    const inTurn = trial % 2 === 1 ? sides : sides.toReversed()
    const runs = runsIn(trial, trials)
    for (const { program, curve, colds } of inTurn) colds.push(await coldRun(program, study, curve))
    for (const { program, curve, warms } of inTurn)
      warms.push(await warmRuns(program, study, curve, runs))
    floors.push(await floorSeconds(study, plan, trials === 1))
  }
  const [release, today] = sides
  reportBoth(release, today)
  reportAgainstPlan(today, plan, floors)
}

/** For a chain that takes minutes: one run by each program. */
export async function benchOnce(chainFile: string): Promise<void> {
  const study = await loadTableStudy(chainFile)
  line('plan', planText(planRun(shapeOf(study))))
  for (const program of [BUNDLE, lastRelease()]) {
    const curve = await plainBy(program, chainFile)
    const { result, cpuSeconds, peakBytes } = await firstRun(program, study, curve)
    const cost = `${seconds(result.seconds)}; CPU ${seconds(cpuSeconds)}; ${megabytes(result.bytes)}`
    line(program.name, `${cost}; peak memory by node ${megabytes(...peakBytes)}`)
  }
}

function runsIn(trial: number, trials: number): number {
  if (trials === 1) return 2
  return trial === trials ? RUNS_IN_LAST_TRIAL : RUNS_A_TRIAL
}

function planText({ shape, degree, plainPrimes, levels }: Plan): string {
  const rows = `${rowCount(shape.counts.flat())} rows`
  const residues = `${plainPrimes.length} residues of ${bitLength(BigInt(plainPrimes[0]))} bits`
  return `${rows}; degree ${degree}; ${residues}; primes by hop ${levels.join(' ')}`
}

const secondRuns = ({ warms }: Side): Timed[] => warms.map(({ runs }) => runs[0])
/** As many from each trial, so that the last does not outweigh the others. */
const earlyRuns = ({ warms }: Side): Timed[] =>
  warms.flatMap(({ runs }) => runs.slice(0, RUNS_A_TRIAL - 1))
const lastTrial = ({ warms }: Side): WarmRuns => warms[warms.length - 1]
const overhead = (run: Timed): number => run.commandSeconds - run.result.seconds

function errorText({ colds, warms }: Side): string {
  const runs = [...colds, ...warms.flatMap(warm => warm.runs)]
  const largest = Math.max(...runs.map(run => run.largestDifference))
  return `${largest.toExponential(1)}; bound ${runs[0].result.errorBound.toExponential(1)}`
}

function reportBoth(release: Side, today: Side): void {
  const show = (label: string, text: (side: Side) => string): void => {
    line(label, text(release), text(today))
  }
  const compare = (label: string, figures: (side: Side) => number[], format = seconds): void => {
    const [before, now] = [figures(release), figures(today)]
    const ratio = median(now) / median(before)
    line(label, spread(before, format), spread(now, format), ratio.toFixed(2))
  }
  line('', release.program.name, today.program.name, 'ratio')
  compare('cold', side => side.colds.map(run => run.commandSeconds))
  compare('cold, CPU', side => side.colds.map(run => run.cpuSeconds))
  compare('warm, second run', side => secondRuns(side).map(run => run.result.seconds))
  compare("warm, the daemons' CPU", side => secondRuns(side).map(run => run.cpuSeconds))
  compare('warm, whole command', side => secondRuns(side).map(run => run.commandSeconds))
  compare("the command's overhead", side => earlyRuns(side).map(overhead))
  compare('bytes', side => secondRuns(side).map(run => run.result.bytes), megabytes)
  compare(
    'largest peak memory',
    side => side.warms.map(warm => Math.max(...warm.peakBytes)),
    megabytes
  )
  show('peak memory by node', side => megabytes(...lastTrial(side).peakBytes))
  show('largest error', errorText)
  if (today.warms.length === 1) return
  compare(`warm, runs 2 to ${RUNS_IN_LAST_TRIAL}`, side =>
    lastTrial(side).runs.map(run => run.result.seconds)
  )
  for (const run of [10, 50, RUNS_IN_LAST_TRIAL])
    show(`memory after run ${run}`, side => megabytes(...lastTrial(side).residentBytes[run - 1]))
}

function reportAgainstPlan(today: Side, plan: Plan, floors: readonly number[]): void {
  const runs = secondRuns(today)
  const overFloor = median(runs.map(run => run.result.seconds)) / median(floors)
  line('floor', `${spread(floors, seconds)}; today's second run / floor ${overFloor.toFixed(2)}`)
  line('bytes, predicted / sent', (predict(plan).bytes / runs[0].result.bytes).toFixed(4))
  line('bytes by sender', megabytes(...bytesByParty(plan)))
  const literal = literalMethod(plan.shape)
  const gigabytes = Number((literal.bytes / 1e9).toPrecision(3))
  line(
    "the paper's method",
    `CPU ${seconds(literal.cpuSeconds)}; ${gigabytes} GB (both extrapolated from one cell)`
  )
}

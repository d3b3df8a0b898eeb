/**
 * What a plan costs in time and memory. Only the ratios steer the planner, so other machines get
 * good plans too.
 */
import { blockCount, partCount } from './layout.ts'
import { addsLock, type HopPlan, hopPlan, hopPlans, type Plan, resultLevelOf } from './plan.ts'
import { bytesByParty, bytesReturned, traffic } from './traffic.ts'

/** Milliseconds for one prime at degree 8192, measured on node-seal 7 with one AMD EPYC core. */
const MS = {
  table: 10.5,
  transform: 0.2,
  multiply: 0.18,
  encryptZero: 1.05,
  encrypt: 1.2,
  expandSeed: 0.25,
  switch: 0.1,
  pack: 0.06
}

/** A 200 Mbit/s link. */
const MS_PER_BYTE = 1 / 25_000

/** Contexts are kept between runs, so a run pays for a share of them. */
const CONTEXT_SHARE = 0.2

/** The most that one worker keeps of a repeated table, and of plaintexts for reuse. */
export const MAX_HELD_BYTES = 256 * 2 ** 20
const MAX_WEIGHT_BYTES = 64 * 2 ** 20
/** A plan that has the designer hold this much of its result counts as twice as costly. */
const AMPLE_RESULT_BYTES = 2 ** 30

export interface Effort {
  /** Building SEAL's contexts, which every worker does for itself. */
  readonly contextMs: number
  readonly workMs: number
}

/**
 * The transform tables in a context of this many primes. It has those of its top two levels, or of
 * all.
 */
export function tableCount(primes: number, allLevels: boolean): number {
  const lowest = allLevels ? 1 : Math.max(1, primes - 1)
  let tables = 0
  for (let level = primes; level >= lowest; level--) tables += 2 * level + 2
  return tables
}

const memoryBytes = (degree: number, polynomials: number, primes: number): number =>
  8 * degree * polynomials * primes

export const heldBytes = (hop: HopPlan): number =>
  hop.source === 'designer-once'
    ? memoryBytes(hop.degree, 2 * hop.groups * partCount(hop.axis), hop.primes.length)
    : 0

export const reusesWeights = (hop: HopPlan): boolean =>
  hop.groups > 1 &&
  memoryBytes(hop.degree, partCount(hop.axis), hop.primes.length) <= MAX_WEIGHT_BYTES

/** `work` is in milliseconds at degree 8192. */
function effortAt(degree: number, tables: number, work: number): Effort {
  return { contextMs: (tables * MS.table * degree) / 8192, workMs: (work * degree) / 8192 }
}

export const switchesDown = (hop: HopPlan): boolean =>
  hop.outLevel < hop.primes.length || addsLock(hop)

/** One party's share of one result, with its masks. */
const shareWork = (level: number): number =>
  level * (3 * MS.transform + 2 * MS.multiply + 2 * MS.pack + level * MS.switch)

/** The output's transform only saves the next hop its own, so it is counted there. */
function lockWork(hop: HopPlan): number {
  if (!addsLock(hop)) return 0
  const { outputs, unlocks } = traffic(hop)
  const perOutput = MS.encrypt + hop.outLevel * (MS.multiply + 3 * MS.pack)
  return outputs * perOutput + unlocks * shareWork(resultLevelOf(hop))
}

export function hopEffort(hop: HopPlan): Effort {
  const { inputs, outputs } = traffic(hop)
  const level = hop.primes.length
  const residues = hop.plainPrimes.length
  const products = outputs * partCount(hop.axis)
  const plaintexts = reusesWeights(hop)
    ? residues * blockCount(hop.layout) * partCount(hop.axis)
    : products
  const tables = tableCount(level + 1, switchesDown(hop)) + (residues - 1) * tableCount(1, false)
  const unpacking = hop.source === 'manufacturer' ? 2 * MS.pack : MS.pack + MS.expandSeed
  const perInput = 2 * MS.transform + unpacking
  const perOutput =
    level * (2 * MS.transform + (level - hop.outLevel) * MS.switch) +
    (level + 1) * MS.encryptZero +
    2 * hop.outLevel * MS.pack
  const work =
    level * (inputs * perInput + products * MS.multiply) +
    plaintexts * (level + 2) * MS.transform +
    outputs * perOutput +
    lockWork(hop)
  return effortAt(hop.degree, tables, work)
}

export function designerEffort(plan: Plan): Effort {
  const hops = hopPlans(plan).map(traffic)
  const [top] = plan.levels
  const resultLevel = plan.levels[plan.levels.length - 1]
  const locked = plan.shape.locked === true
  const keyLevels = locked ? [top] : plan.levels
  const ofKeys = [...new Set(keyLevels)].map(level => tableCount(level + 1, false))
  const ofShares = locked ? tableCount(resultLevel + 1, true) : 0
  const ofResidues = plan.plainPrimes.length * tableCount(1, false)
  const tables = ofKeys.reduce((sum, count) => sum + count, ofResidues + ofShares)
  const encryptedPrimes = keyLevels.reduce((sum, level) => sum + level + 1, hops[0].inputs * top)
  const perResult = MS.encrypt + (locked ? shareWork(resultLevel) : 0)
  const work = encryptedPrimes * (MS.encrypt + MS.pack) + hops[hops.length - 1].outputs * perResult
  return effortAt(plan.degree, tables, work)
}

export interface Prediction extends Effort {
  readonly bytes: number
  /** What the planner minimises. */
  readonly cost: number
}

/** Summed over all parties. */
export function predict(plan: Plan): Prediction {
  const efforts = [designerEffort(plan), ...hopPlans(plan).map(hopEffort)]
  const contextMs = efforts.reduce((sum, effort) => sum + effort.contextMs, 0)
  const workMs = efforts.reduce((sum, effort) => sum + effort.workMs, 0)
  const bytes = bytesByParty(plan).reduce((sum, sent) => sum + sent, 0)
  // Otherwise more times would buy a little speed with ever more of the first manufacturer's
  // memory, or the designer's.
  const memoryPenalty =
    1 +
    heldBytes(hopPlan(plan, 0)) / MAX_HELD_BYTES +
    (bytesReturned(plan) / AMPLE_RESULT_BYTES) ** 2
  const totalMs = workMs + CONTEXT_SHARE * contextMs + bytes * MS_PER_BYTE
  return { contextMs, workMs, bytes, cost: totalMs * memoryPenalty }
}

/** Draws tests, puts them together into systems, and sets each system's bound beside its truth. */
import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { Component } from '../../config/components/component.ts'
import {
  columnCount,
  type Columns,
  countsByColumn,
  curveOfColumns
} from '../../reliability/bound.ts'
import type { SurvivorCounts } from '../../reliability/component.ts'
import { type Curve, sumColumns, systemCurve } from '../../reliability/curve.ts'
import { FAMILIES } from '../../reliability/inference/families.ts'
import { distributionModel } from '../../reliability/inference/parametric.ts'
import { type Reach, timesWithin } from '../../reliability/reach.ts'
import { type Random, seededRandom } from '../seeded-random.ts'
import { componentOf, drawTest, type LifeTest, type Method } from './life-tests.ts'
import type { Scenario, StudiedSystem } from './scenarios.ts'

const CONFIDENCE = 0.9

/** A fit is slow, so each serves in many systems. Batches share none, and so show the error. */
export interface Effort {
  readonly seed: number
  readonly batches: number
  /** In each batch, of each truth. */
  readonly tests: number
  /** In each batch, of each system. */
  readonly systems: number
}

export interface Trial {
  readonly estimate: Curve
  readonly bound: Curve
  /** How many of the times every type reaches. */
  readonly supported: number
  readonly tested: number
}

export interface Trials {
  readonly name: string
  readonly truth: Curve
  readonly batches: Trial[][]
}

interface TestedType {
  readonly reach: Reach
  readonly survivors: (components: number) => SurvivorCounts
}

/** One entry for each of the scenario's systems. */
export async function runTrials(
  scenario: Scenario,
  method: Method,
  effort: Effort
): Promise<Trials[]> {
  const { truths, plan, times, systems } = scenario
  const columns = { times, confidence: CONFIDENCE }
  const random = seededRandom(effort.seed)
  const results = systems.map((system): Trials => ({
    name: system.name,
    truth: trueCurve(system, scenario),
    batches: []
  }))
  const folder = await mkdtemp(join(tmpdir(), 'survseal-coverage-'))
  // Tests with no failure are all alike, and need one fit between them.
  const known = new Map<string, TestedType>()
  async function typeOf(test: LifeTest): Promise<TestedType> {
    const key = JSON.stringify(test)
    const type =
      known.get(key) ??
      testedType(await componentOf(test, method, join(folder, 'test.csv')), columns)
    if (!test.some(unit => unit.failed)) known.set(key, type)
    return type
  }
  try {
    for (let batch = 0; batch < effort.batches; batch++) {
      const pools = truths.map((): TestedType[] => [])
      for (const [index, truth] of truths.entries()) {
        while (pools[index].length < effort.tests) {
          pools[index].push(await typeOf(drawTest(truth, plan, random)))
        }
      }
      for (const [index, system] of systems.entries()) {
        const trial = (): Trial => trialOf(system, pick(system, pools, random), columns)
        results[index].batches.push(Array.from({ length: effort.systems }, trial))
      }
    }
  } finally {
    await rm(folder, { recursive: true })
  }
  return results
}

function trueCurve(system: StudiedSystem, { truths, times }: Scenario): Curve {
  const types = system.signature.counts.map((count, type) => {
    const truth = truths[system.truths[type]]
    return distributionModel(FAMILIES[truth.family], truth).survivorCounts(count, times)
  })
  return systemCurve(system.signature, types, times)
}

function testedType({ model, reach }: Component, columns: Columns): TestedType {
  const known: SurvivorCounts[] = []
  return {
    reach,
    survivors: count => (known[count] ??= countsByColumn(model, reach, count, columns))
  }
}

/** No test serves twice in one system. */
function pick(
  { truths }: StudiedSystem,
  pools: readonly TestedType[][],
  random: Random
): TestedType[] {
  const left = pools.map(pool => [...pool])
  return truths.map(truth => left[truth].splice(Math.floor(random() * left[truth].length), 1)[0])
}

function trialOf(
  { signature }: StudiedSystem,
  types: readonly TestedType[],
  columns: Columns
): Trial {
  const survivors = types.map((type, index) => type.survivors(signature.counts[index]))
  const sums = sumColumns({ signatures: [signature], inHouse: [] }, survivors, columnCount(columns))
  const { bound, ...estimate } = curveOfColumns(columns.times, sums)
  if (bound === undefined) throw new Error('A confidence was asked for, but there is no bound.')
  const reached = (key: keyof Reach): number =>
    timesWithin(columns.times, Math.min(...types.map(type => type.reach[key])))
  return { estimate, bound, supported: reached('supported'), tested: reached('tested') }
}

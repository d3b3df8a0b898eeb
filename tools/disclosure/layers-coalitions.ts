/** Plays the designer with some manufacturers in a run in layers. All follow the protocol, and pool their seeds. */
import { plainCurve } from '../../config/plain.ts'
import { inLayers, loadStudy } from '../../config/study.ts'
import type { Seed } from '../../protocol/kinds.ts'
import { WEIGHT_SCALE } from '../../protocol/layers/contribute.ts'
import { LEVEL, SCALE_BITS, SLOTS } from '../../protocol/layers/plan.ts'
import { toIntegers, WireReader } from '../../protocol/layers/polynomial.ts'
import { decode, usedCoefficients } from '../../protocol/layers/slots.ts'
import type { SurvivorCounts } from '../../reliability/component.ts'
import { failureOf, type LayeredDiagram } from '../../reliability/layered/diagram.ts'
import { exampleChain } from '../../simulations/examples.ts'
import { type LayersRecording, runLayers } from '../layers-steps.ts'
import { decryptUnder, unmasked } from './layers-secrets.ts'

const TOLERANCE = 1e-6

export interface Recorded extends LayersRecording {
  readonly diagram: LayeredDiagram
  /** Each manufacturer has one type. */
  readonly survivors: readonly SurvivorCounts[]
}

/** The shares that come out right to six digits. */
interface Recovered {
  /** Of the outsiders' weights, from their ciphertexts. */
  readonly weights: number
  /** Of the first state in each round before the last, from what the designer opened. */
  readonly states: number
}

/** The braking example. */
export async function recordLayers(): Promise<Recorded> {
  const study = await inLayers(await loadStudy(exampleChain('braking')))
  if (study?.mode !== 'layers') throw new Error('the example does not run in layers')
  const { diagram, chain } = study
  const { survivors } = await plainCurve(study)
  return {
    ...runLayers(
      diagram,
      survivors.map(type => [type]),
      chain.precision
    ),
    diagram,
    survivors
  }
}

function shareRight(guesses: readonly number[], truths: readonly number[]): number {
  return (
    truths.filter((truth, at) => Math.abs(guesses[at] - truth) < TOLERANCE).length / truths.length
  )
}

const mean = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value) / values.length
const slotsOf = (integers: readonly bigint[], scale: bigint): number[] =>
  decode(integers.slice(0, SLOTS).map(integer => Number(integer) / Number(scale)))

function attackWeights(
  { exchanges, survivors }: Recorded,
  outsider: number,
  held: readonly Seed[]
): number[] {
  return exchanges[outsider].flatMap(({ turn, output }) => {
    if (turn.step !== 'weight') return []
    const [c0, c1] = new WireReader(output).several(2, LEVEL.state)
    const twice = toIntegers(usedCoefficients([decryptUnder(held, [c0, c1])], 1))
    return shareRight(
      slotsOf(twice, 2n * WEIGHT_SCALE),
      survivors[outsider].map(row => row[turn.working])
    )
  })
}

function attackStates(
  { exchanges, opened, plan, diagram, survivors }: Recorded,
  held: readonly Seed[]
): number[] {
  const refreshes = exchanges[0].map(({ turn }) => turn).filter(({ step }) => step === 'refresh')
  return refreshes.map((turn, round) => {
    const guesses = slotsOf(unmasked(opened[round], held, plan, turn), 1n << BigInt(SCALE_BITS))
    const soFar = { ...diagram, layers: diagram.layers.slice(0, round + 1) }
    return shareRight(guesses, failureOf(soFar, survivors, plan.columns))
  })
}

/** `isHandedAll` gives it the outsiders' seeds too, which no coalition has, to show that the attack can work. */
export function playLayers(
  recorded: Recorded,
  members: readonly number[],
  isHandedAll = false
): Recovered {
  const { seeds } = recorded
  const held = isHandedAll ? seeds : members.map(hop => seeds[hop])
  const outsiders = [...seeds.keys()].filter(hop => !members.includes(hop))
  return {
    weights: mean(outsiders.flatMap(outsider => attackWeights(recorded, outsider, held))),
    states: mean(attackStates(recorded, held))
  }
}

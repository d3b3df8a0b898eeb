/** Every party's real steps of a run in layers, in one thread and with no network. */
import type { Seed } from '../protocol/kinds.ts'
import { LayersDesigner } from '../protocol/layers/designer.ts'
import { countsIn, LayersManufacturer } from '../protocol/layers/manufacturer.ts'
import { type LayersPlan, layersShapeOf, type Turn } from '../protocol/layers/plan.ts'
import { programOf } from '../protocol/layers/program.ts'
import { type Answering, leadPhases } from '../protocol/layers/replay.ts'
import { newSeed } from '../protocol/randomness.ts'
import type { SurvivorCounts } from '../reliability/component.ts'
import type { LayeredDiagram } from '../reliability/layered/diagram.ts'

/** One manufacturer's turn as it went. */
export interface Exchange {
  readonly turn: Turn
  readonly input: Uint8Array
  readonly output: Uint8Array
}

export interface LayersRecording {
  readonly plan: LayersPlan
  readonly seeds: readonly Seed[]
  /** For each manufacturer. */
  readonly exchanges: ReadonlyArray<readonly Exchange[]>
  /** What the designer opened in each round. */
  readonly opened: ReadonlyArray<readonly bigint[]>
  readonly failure: readonly number[]
}

/** `types` has each manufacturer's, in the chain's order. */
export function runLayers(
  diagram: LayeredDiagram,
  types: ReadonlyArray<readonly SurvivorCounts[]>,
  precision: number
): LayersRecording {
  const columns = types[0][0].length
  const plan = {
    ...layersShapeOf(diagram.width, diagram.layers.length, types.flat().length),
    seed: Buffer.from(newSeed()).toString('hex'),
    manufacturers: types.map((_, hop) => `manufacturer ${hop}`),
    columns,
    precision
  }
  const counts = types.map(countsIn)
  const program = programOf(diagram, plan.rounds, columns)
  const seeds = types.map(newSeed)
  using designer = new LayersDesigner(plan, counts, program, { seed: newSeed() })
  using cleanup = new DisposableStack()
  const parties = types.map((own, hop) =>
    cleanup.use(new LayersManufacturer(plan, plan.manufacturers[hop], own, { seed: seeds[hop] }))
  )
  const exchanges = types.map((): Exchange[] => [])
  const answer: Answering = (hop, turn, input) => {
    const output = parties[hop].takeTurn(input)
    exchanges[hop].push({ turn, input, output })
    return output
  }
  const opened = leadPhases(designer, plan, counts, answer)
    .map(() => designer.opened())
    .filter(({ length }) => length > 0)
    .toArray()
  return { plan, seeds, exchanges, opened, failure: designer.failure() }
}

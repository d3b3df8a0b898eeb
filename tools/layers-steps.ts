/** Every party's real steps of a run in layers, in one thread and with no network. */
import type {
  EncryptedWeight,
  KeyShares,
  RelinearisationShare,
  RoundAnswer,
  Seed
} from '../protocol/kinds.ts'
import { LayersDesigner } from '../protocol/layers/designer.ts'
import { countsIn, LayersManufacturer } from '../protocol/layers/manufacturer.ts'
import { type LayersPlan, layersShapeOf, type Turn, turnsOf } from '../protocol/layers/plan.ts'
import { programOf } from '../protocol/layers/program.ts'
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
  using cleanup = new DisposableStack()
  const designer = cleanup.use(
    new LayersDesigner(plan, programOf(diagram, plan.rounds, columns), { seed: newSeed() })
  )
  const seeds = types.map(newSeed)
  const parties = types.map((own, hop) => ({
    party: cleanup.use(
      new LayersManufacturer(plan, plan.manufacturers[hop], own, { seed: seeds[hop] })
    ),
    turns: [...turnsOf(plan, countsIn(own))],
    exchanges: new Array<Exchange>()
  }))
  const take = (
    { party, turns, exchanges }: (typeof parties)[number],
    input: Uint8Array = new Uint8Array()
  ): Uint8Array => {
    const output = party.takeTurn(input)
    exchanges.push({ turn: turns[exchanges.length], input, output })
    return output
  }

  const shares = Buffer.concat(parties.map(party => take(party))) as Uint8Array as KeyShares
  designer.takeKeyShares(shares)
  for (const party of parties)
    designer.takeRelinearisationShare(take(party, shares) as RelinearisationShare)
  const opened: bigint[][] = []
  for (const turn of turnsOf(plan, [])) {
    if (!('round' in turn)) continue
    let type = 0
    for (const [hop, party] of turn.round === 1 ? parties.entries() : [])
      for (const count of countsIn(types[hop])) {
        for (let working = 0; working < count; working++)
          designer.takeWeight(type, working, take(party) as EncryptedWeight)
        type++
      }
    const challenge = designer.challenge(turn)
    for (const party of parties) designer.takeAnswer(take(party, challenge) as RoundAnswer)
    opened.push(designer.opened())
  }
  return {
    plan,
    seeds,
    exchanges: parties.map(({ exchanges }) => exchanges),
    opened,
    failure: designer.failure()
  }
}

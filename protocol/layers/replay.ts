/** An auditor's repeat of one party's whole part in layers, from its seed and what it received. */
import { createHash } from 'node:crypto'
import type { SurvivorCounts } from '../../reliability/component.ts'
import type { Seed } from '../kinds.ts'
import type { Shape } from '../planning/plan.ts'
import type { Sent, Source } from '../replay.ts'
import type { LayersDesigner } from './designer.ts'
import { countsIn, LayersManufacturer } from './manufacturer.ts'
import { type LayersPlan, phasesOf, type Turn, turnsOf } from './plan.ts'

export function replayManufacturer(
  plan: LayersPlan,
  id: string,
  weights: readonly SurvivorCounts[],
  seed: Seed,
  fromDesigner: Source
): Sent {
  using manufacturer = new LayersManufacturer(plan, id, weights, { seed })
  const written = createHash('sha256')
  for (const { reads } of turnsOf(plan, countsIn(weights)))
    written.update(manufacturer.takeTurn(fromDesigner(reads)))
  return { toDesigner: written.digest('hex'), toNext: null }
}

/** Gives what a manufacturer writes in a turn. */
export type Answering = (hop: number, turn: Turn, input: Uint8Array) => Uint8Array

/** Takes the designer through a run with no network. After each phase it yields what it sent in it. */
export function* leadPhases(
  designer: LayersDesigner,
  plan: LayersPlan,
  counts: Shape['counts'],
  answer: Answering
): Generator<Uint8Array> {
  const nothing = new Uint8Array()
  const phases = counts.map(ofOne => phasesOf(plan, ofOne))
  for (const [phase, [opening]] of phases[0].entries()) {
    const sent = opening.reads > 0 ? designer.ask(opening) : nothing
    for (const [hop, ofParty] of phases.entries())
      for (const turn of ofParty[phase])
        designer.take(hop, turn, answer(hop, turn, turn.reads > 0 ? sent : nothing))
    yield sent
  }
}

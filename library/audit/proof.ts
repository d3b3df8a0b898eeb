/** Repeats a manufacturer's step from its proof, and holds the outcome against what it signed. */
import { join } from 'node:path'
import {
  commitmentOf,
  dataFile,
  FROM_DESIGNER,
  FROM_PREVIOUS,
  sha256Of,
  WEIGHTS
} from '../../node/evidence/proof.ts'
import type { Seed } from '../../protocol/kinds.ts'
import type { Sent, Source } from '../../protocol/replay.ts'
import { ProtocolError } from '../../protocol/wire/protocol-error.ts'
import type { SurvivorCounts } from '../../reliability/component.ts'
import { FalseStep } from './failure.ts'
import { checkUnchanged, faultIn, type OpenedProof } from './proof-folder.ts'
import { checkedWeights } from './proof-weights.ts'
import { HashedFile } from './untrusted-file.ts'

export type Replay = (
  weights: readonly SurvivorCounts[],
  seed: Seed,
  received: Readonly<Record<'fromDesigner' | 'fromPrevious', Source>>
) => Sent

/** Nothing here rests on any other party's honesty: only on what this manufacturer signed. */
export async function checkStep(opened: OpenedProof, replay: Replay): Promise<void> {
  const { terms, part, proof, folder } = opened
  const { files } = proof
  const seed = new Uint8Array(Buffer.from(proof.seed, 'hex')) as Seed
  const ofData = terms.types.map((_, type) => files[dataFile(type)])
  if (commitmentOf(seed, ofData, files[WEIGHTS]) !== part.commitment)
    throw new FalseStep(
      opened,
      'its proof has other data or weights than it committed to in the run'
    )
  const isAsReceived =
    files[FROM_DESIGNER] === part.fromDesigner &&
    files[FROM_PREVIOUS] === (part.fromPrevious ?? sha256Of(''))
  if (!isAsReceived)
    throw new FalseStep(opened, 'its proof does not hold what it signed for receiving')
  const weights = await checkedWeights(opened)

  using fromDesigner = new HashedFile(join(folder, FROM_DESIGNER))
  using fromPrevious = new HashedFile(join(folder, FROM_PREVIOUS))
  let sent: Sent | undefined
  try {
    sent = replay(weights, seed, {
      fromDesigner: fromDesigner.read,
      fromPrevious: fromPrevious.read
    })
  } catch (error) {
    if (!(error instanceof ProtocolError)) throw error
  }
  checkUnchanged(opened, FROM_DESIGNER, fromDesigner.finalHash())
  checkUnchanged(opened, FROM_PREVIOUS, fromPrevious.finalHash())
  if (sent === undefined) throw faultIn(opened, 'it went on with what it should have refused')
  if (sent.toNext !== part.toNext)
    throw faultIn(opened, 'what it passed on is not what its weights make of what it received')
  if (sent.toDesigner !== part.toDesigner)
    throw faultIn(opened, 'what it returned to the designer is not what its step gives')
}

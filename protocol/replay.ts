/** An auditor's repeat of a manufacturer's whole step, from its seed and what it received. */
import { createHash } from 'node:crypto'
import type { SurvivorCounts } from '../reliability/component.ts'
import type { Challenge, RunPublicKey, Seed, Signer, WireCiphertext } from './kinds.ts'
import { Manufacturer } from './manufacturer.ts'
import { partCount } from './planning/layout.ts'
import {
  addsLock,
  arrivesLocked,
  type HopPlan,
  isLast,
  isSent,
  outputPositions,
  signsResults
} from './planning/plan.ts'
import { SIGNATURE_BYTES, traffic } from './planning/traffic.ts'
import { secretsOf } from './run-secrets.ts'

/** Gives the next bytes that came on a link. */
export type Source = (length: number) => Uint8Array

export interface Received {
  readonly fromDesigner: Source
  readonly fromPrevious: Source
  readonly signer: Signer | null
  /** Of the last manufacturer of a locked run, on each result. Nobody can make them again. */
  readonly signatures: readonly string[]
}

/** SHA-256 of all the data on each outgoing link. */
export interface Sent {
  readonly toDesigner: string
  readonly toNext: string | null
}

export function* multiplyAll(
  hop: HopPlan,
  manufacturer: Manufacturer,
  inputs: Iterable<WireCiphertext>
): Generator<WireCiphertext> {
  const source = Iterator.from(inputs)
  for (const position of outputPositions(hop)) {
    for (let part = 0; part < partCount(hop.axis); part++) {
      const input = isSent(hop, position) ? source.next().value : undefined
      const output = manufacturer.multiply(position, part, input)
      if (output !== undefined) yield output
    }
  }
}

export function replayStep(
  hop: HopPlan,
  types: readonly SurvivorCounts[],
  seed: Seed,
  { fromDesigner, fromPrevious, signer, signatures }: Received
): Sent {
  const { keyBytes, inputs, inputBytes, unlocks, challengeBytes } = traffic(hop)
  const toDesigner = createHash('sha256')
  const onward = isLast(hop) ? toDesigner : createHash('sha256')
  using manufacturer = new Manufacturer(hop, types, secretsOf(hop, seed))
  const keySource = arrivesLocked(hop) ? fromPrevious : fromDesigner
  manufacturer.takePublicKey(keySource(keyBytes) as RunPublicKey)
  if (addsLock(hop)) onward.update(manufacturer.makeLock())
  function* table(): Generator<WireCiphertext> {
    const source = hop.source === 'manufacturer' ? fromPrevious : fromDesigner
    for (let input = 0; input < inputs; input++) yield source(inputBytes) as WireCiphertext
  }
  multiplyAll(hop, manufacturer, table()).forEach((output, index) => {
    if (!signsResults(hop)) onward.update(output)
    else onward.update(output.subarray(0, -SIGNATURE_BYTES)).update(signatures[index] ?? '', 'hex')
  })
  for (let answered = 0; signer !== null && answered < unlocks; answered++)
    toDesigner.update(manufacturer.unlock(signer, fromDesigner(challengeBytes) as Challenge))
  return { toNext: isLast(hop) ? null : onward.digest('hex'), toDesigner: toDesigner.digest('hex') }
}

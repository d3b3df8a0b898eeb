/** What a manufacturer commits to in its statement, and the files of the proof that opens that. */
import { hash } from 'node:crypto'
import * as z from 'zod'
import type { Seed } from '../../protocol/kinds.ts'
import { RUN_SEED_BYTES, streamOf } from '../../protocol/randomness.ts'
import type { DeepReadonly } from '../../protocol/wire/messages.ts'
import { hex, label, peerId, signature } from '../../protocol/wire/fields.ts'
import type { SurvivorCounts } from '../../reliability/component.ts'
import { canonicalHash } from './signing.ts'

export const PROOF = 'proof.json'
export const WEIGHTS = 'weights.bin'
export const FROM_DESIGNER = 'from-designer.bin'
export const FROM_PREVIOUS = 'from-previous.bin'
/** One for each of the invitation's types. */
export const dataFile = (type: number): string => `data-${type + 1}.json`

export const proofSchema = z.strictObject({
  version: z.literal(1),
  survseal: label,
  run: hex(16),
  manufacturer: peerId,
  /** Its signature on its statement, which ties this proof to that statement alone. */
  statement: signature,
  /** When its owner's node deletes it. */
  until: z.iso.datetime({ precision: 3 }),
  seed: hex(RUN_SEED_BYTES),
  signer: hex(32).nullable(),
  /** Those that it put on the results, if it was last. Their key is not kept. */
  signatures: z.array(signature),
  files: z.record(label, hex(32)),
  /** The manufacturer's, on all the above. */
  signature
})
export type Proof = DeepReadonly<z.infer<typeof proofSchema>>

/** Doubles: for each type and column, the number of its probabilities, and then those. */
export function weightBytes(types: readonly SurvivorCounts[]): Uint8Array {
  const rows = types.flat()
  const values = new Float64Array(rows.reduce((sum, row) => sum + 1 + row.length, 0))
  let at = 0
  for (const row of rows) {
    values[at] = row.length
    values.set(row, at + 1)
    at += 1 + row.length
  }
  return new Uint8Array(values.buffer)
}

export const sha256Of = (content: string | Uint8Array): string => hash('sha256', content)

/** The hashes are those of the proof's files. Without the salt, the designer could test a guess. */
export function commitmentOf(seed: Seed, data: readonly string[], weights: string): string {
  const salt = streamOf(seed, 'salt')(32)
  return canonicalHash('commitment', { salt, data, weights })
}

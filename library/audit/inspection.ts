import type { BoundedCurve } from '../../reliability/bound.ts'
import type { OpenedProof } from './proof-folder.ts'
import type { Replay } from './proof.ts'

/** What the check of a run's keys and ciphertexts leaves for the rest of the audit. */
export interface Inspection {
  /** Absent if a check failed before it could be decrypted. */
  readonly curve?: BoundedCurve
  readonly replayOf: (opened: OpenedProof) => Replay
}

export const SAFE_PARAMETERS = 'the encryption parameters were safe, and the same for all'
export const FILES_INTACT = 'the files are what the manufacturers received and returned'
export const IS_A_CURVE = 'what came back decrypts to a curve'

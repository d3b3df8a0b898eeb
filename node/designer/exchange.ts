/** What differs between a table and layers, on the designer's side of a run. */
import type { Curve } from '../../reliability/curve.ts'
import type { Manifest } from '../evidence/documents.ts'
import type { Recorder } from '../evidence/recorder.ts'
import type { Clock } from '../job.ts'
import type { Link } from '../network/link.ts'
import type { Workers } from '../threads/workers.ts'

/** What an exchange needs of its run. Hop 0 is the designer's, and then each manufacturer has one. */
export interface Stage {
  readonly run: string
  readonly workers: Workers
  readonly recorder: Recorder | undefined
  readonly onProgress: (hop: number, fraction: number) => void
  /** Once a party has sent all that it is to. */
  readonly onSent: (hop: number, bytes: number) => void
}

export interface Exchange extends Disposable {
  /** Passes all the keys and ciphertexts. Gives the bytes that crossed links other than the designer's. */
  carryOut: (links: readonly Link[]) => Promise<number>
  /** The manufacturers that a run with nothing moving is waiting for. */
  waitedFor: () => number[]
  /** For each column. It is called only once the links are closed. */
  decrypt: () => Promise<Omit<Curve, 'times'>>
  /**
   * Hands over what the evidence still lacks, and gives the plan to list there. The secret goes
   * last, so that nothing which a run leaves half written can be opened.
   */
  completeEvidence: (recorder: Recorder) => Promise<Manifest['plan']>
  readonly clock?: Clock
}

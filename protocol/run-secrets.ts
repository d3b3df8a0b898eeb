/** What a manufacturer draws once for a run, since all of its threads must use the same. */
import type { KeyObject } from 'node:crypto'
import { drowningNoise } from './blinding.ts'
import { newSigningKey } from './challenge.ts'
import { type HopPlan, isLast } from './planning/plan.ts'

export interface RunSecrets {
  /** Step 9's. */
  readonly noise: readonly bigint[]
  /** For the last manufacturer of a locked run. */
  readonly signingKey: KeyObject | undefined
}

export function drawSecrets(hop: HopPlan): RunSecrets {
  const signs = hop.locks !== undefined && isLast(hop)
  return { noise: drowningNoise(hop), signingKey: signs ? newSigningKey() : undefined }
}

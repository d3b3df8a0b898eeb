/** What a manufacturer draws once for a run, since all of its threads must use the same. */
import { drowningNoise } from './blinding.ts'
import { newSigningKey } from './challenge.ts'
import type { SigningKey } from './kinds.ts'
import { type HopPlan, isLast } from './planning/plan.ts'

export interface RunSecrets {
  /** The drowning noise of step 9, for each time. */
  readonly noise: readonly bigint[]
  /** Only the last manufacturer of a locked run has one. */
  readonly signingKey: SigningKey | undefined
}

export function drawSecrets(hop: HopPlan): RunSecrets {
  const signs = hop.locks !== undefined && isLast(hop)
  return { noise: drowningNoise(hop), signingKey: signs ? newSigningKey() : undefined }
}

/** What all of a manufacturer's threads must have in common. All but the signing key follows from the run's seed. */
import { drowningNoise } from './blinding.ts'
import { newSigningKey } from './challenge.ts'
import type { Seed, SigningKey } from './kinds.ts'
import { type HopPlan, signsResults } from './planning/plan.ts'
import { newSeed, streamOf } from './randomness.ts'

export interface RunSecrets {
  readonly seed: Seed
  /** The drowning noise of step 9, for each time. */
  readonly noise: readonly bigint[]
  /** Only the last manufacturer of a locked run has one. */
  readonly signingKey: SigningKey | undefined
}

export function secretsOf(hop: HopPlan, seed: Seed): RunSecrets {
  return {
    seed,
    noise: drowningNoise(hop, streamOf(seed, 'drowning noise')),
    signingKey: signsResults(hop) ? newSigningKey() : undefined
  }
}

export const drawSecrets = (hop: HopPlan): RunSecrets => secretsOf(hop, newSeed())

/** What a manufacturer's seed gives whoever holds it, in a run in layers. */
import type { Seed } from '../../protocol/kinds.ts'
import { ckks, type Pair } from '../../protocol/layers/ckks.ts'
import { OwnKeys } from '../../protocol/layers/keys.ts'
import { type LayersPlan, LEVEL, SLOTS, type Turn } from '../../protocol/layers/plan.ts'
import { addTo, atLevel, type Rows } from '../../protocol/layers/polynomial.ts'
import { drawDrowning, drawMasks } from '../../protocol/layers/refresh.ts'
import { Randomness, streamOf } from '../../protocol/randomness.ts'
import { turnPurpose } from '../../protocol/layers/manufacturer.ts'

/** c0 + c1·Σs modulo Q′, not transformed, for the sum of these manufacturers' keys. */
export function decryptUnder(seeds: readonly Seed[], [c0, c1]: Pair): Rows {
  const ring = ckks()
  const sum = structuredClone(atLevel(c0, LEVEL.opened))
  for (const seed of seeds) {
    using randomness = new Randomness(seed)
    using keys = randomness.drawing('keys', stream => new OwnKeys(stream))
    addTo(sum, ring.products([atLevel(c1, LEVEL.opened)], keys.factor(LEVEL.opened))[0])
  }
  return ring.untransformed([sum])[0]
}

/** What was opened in a round, less these manufacturers' masks, or in the last their drowning noise. */
export function unmasked(
  opened: readonly bigint[],
  seeds: readonly Seed[],
  { width, precision }: LayersPlan,
  turn: Turn
): bigint[] {
  const masks = seeds.map(seed => {
    const stream = streamOf(seed, turnPurpose(turn))
    return turn.step === 'finish'
      ? drawDrowning(stream, precision)
      : drawMasks(stream, width * SLOTS)
  })
  return opened.map((value, at) => masks.reduce((rest, ofOne) => rest - ofOne[at], value))
}

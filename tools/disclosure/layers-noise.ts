/** Measures the encryption's noise in layers against what hides it, with every manufacturer's seed. */
import { LayersDesigner } from '../../protocol/layers/designer.ts'
import { drowningWidth } from '../../protocol/layers/error-bound.ts'
import { LayersManufacturer } from '../../protocol/layers/manufacturer.ts'
import { layersPlanOf, SLOTS, type Turn } from '../../protocol/layers/plan.ts'
import { programOf } from '../../protocol/layers/program.ts'
import { type Answering, leadPhases } from '../../protocol/layers/replay.ts'
import { newSeed } from '../../protocol/randomness.ts'
import type { Entry } from '../../reliability/layered/diagram.ts'
import { unmasked } from './layers-secrets.ts'

const WIDTH = 8
const ONE = Float64Array.of(1)

/** In bits, over the coefficients of a round. */
export interface NoiseFigures {
  /** The largest that was opened under masks, without them and with them. */
  readonly state: number
  readonly masked: number
  /** The length of the result's noise, as a vector of 128 coefficients. */
  readonly noise: number
}

const largestBits = (values: readonly bigint[]): number =>
  Math.log2(Math.max(...values.map(value => Math.abs(Number(value)))))

/** How far one manufacturer's drowning noise, as a deviation, lies above that noise. */
export const drownedBits = ({ noise }: NoiseFigures, precision: number): number =>
  Math.log2(Number(drowningWidth(precision)) / 2) - noise

/**
 * Parts in series that never fail, so that the result is exactly 0, and all that is left of it is
 * noise. Each round's noise is handed on whole, and meets a state of 1, which is the worst case.
 */
export function measureNoise(manufacturers: number, rounds: number): NoiseFigures {
  const inSeries = (isLowest: boolean): Entry[] => [
    { working: 0, to: 0, from: isLowest ? 0 : 1, values: ONE },
    ...(isLowest ? [] : [{ working: 1, to: 0, from: 0, values: ONE }]),
    ...[0, 1].map(working => ({ working, to: 1, from: isLowest ? 0 : 1, values: ONE }))
  ]
  const layers = Array.from({ length: rounds }, (_, round) => ({
    type: round % manufacturers,
    entries: inSeries(round === 0)
  }))
  const ids = Array.from({ length: manufacturers }, (_, hop) => String(hop))
  const counts = ids.map(() => [1])
  const shape = {
    counts,
    timeCount: SLOTS,
    precision: 10,
    inHouse: false,
    layers: { width: WIDTH, rounds }
  }
  const plan = layersPlanOf(shape, 'noise', ids)
  const program = programOf({ layers, width: WIDTH, scattered: [] }, rounds, SLOTS)
  const perfect = new Array<Float64Array>(SLOTS).fill(Float64Array.of(0, 1))
  const seeds = ids.map(newSeed)
  using cleanup = new DisposableStack()
  const designer = cleanup.use(new LayersDesigner(plan, counts, program, { seed: newSeed() }))
  const parties = ids.map((id, hop) =>
    cleanup.use(new LayersManufacturer(plan, id, [perfect], { seed: seeds[hop] }))
  )
  let latest: Turn | undefined
  const answer: Answering = (hop, turn, input) => {
    latest = turn
    return parties[hop].takeTurn(input)
  }
  const figures = { state: 0, masked: 0, noise: 0 }
  leadPhases(designer, plan, counts, answer).forEach(() => {
    if (latest === undefined || !('round' in latest)) return
    const opened = designer.opened()
    const bare = unmasked(opened, seeds, plan, latest)
    if (latest.step === 'finish') figures.noise = Math.log2(Math.hypot(...bare.map(Number)))
    else {
      figures.state = Math.max(figures.state, largestBits(bare))
      figures.masked = Math.max(figures.masked, largestBits(opened))
    }
  })
  return figures
}

export function reportNoise(manufacturers: number, rounds: number): void {
  const figures = measureNoise(manufacturers, rounds)
  const [state, masked, noise] = [figures.state, figures.masked, figures.noise].map(
    bits => `2^${bits.toFixed(1)}`
  )
  console.log(`Layers with ${manufacturers} manufacturers and ${rounds} rounds:`)
  console.log(
    `  states reach ${state}, and ${masked} under their masks; the result's noise has length ${noise}`
  )
  const margins = [10, 11, 12].map(
    precision => `2^${drownedBits(figures, precision).toFixed(1)} at ${precision}`
  )
  console.log(`  one manufacturer's drowning noise is larger by ${margins.join(', ')} digits`)
}

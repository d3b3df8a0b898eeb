import { type Counting, SLIGHT_EFFORT, turnAfter } from './counting.ts'
import { casesIn, countsIn, exchanged, type Layer, layerOf } from './layers.ts'
import { SIZE_LIMITS } from '../size-limits.ts'

/** Moving one case takes about as long as passing down this many counts. */
const COUNTS_PER_MOVE = 24
/** What a swap costs beside its cases, in moves. */
const MOVES_PER_SWAP = 50
const MOST_MOVES = 2e7
/** Sifting stops if this many moves have not saved a tenth. */
const TRIAL_MOVES = 5e6
/** A component goes no further once the effort is this many times the best seen. */
const MOST_GROWTH = 1.05

/**
 * The same system in an order that is cheaper to count: Rudell's sifting (1993), which tries each
 * component at other levels and leaves it at the best. Here the best is not the fewest nodes but
 * the fewest counts, so wide layers move up to where tables are small. It never takes much longer
 * than the counting that is left.
 */
export function sift(original: readonly Layer[], counting: Counting): Layer[] {
  const sifter = new Sifter(original, counting)
  // Short moves come first, since they gain the most for their cost. The reach grows when they gain
  // little.
  let reach = 2
  while (reach < 4 * original.length && sifter.worthGoingOn()) {
    const before = sifter.effort
    const costAt = (level: number): number => countsIn(sifter.layers[level])
    const levels = [...sifter.components.keys()].sort((a, b) => costAt(b) - costAt(a))
    const costliestFirst = levels.map(level => sifter.components[level])
    for (const component of costliestFirst)
      if (sifter.worthGoingOn()) sifter.settle(component, reach)
    if (sifter.effort > 0.8 * before) reach *= 4
  }
  return sifter.layers
}

class Sifter {
  layers: Layer[]
  /** For each layer, the level at which its component began. */
  components: number[]
  effort: number
  readonly #firstEffort: number
  readonly #counting: Counting
  #moves = 0

  constructor(layers: readonly Layer[], counting: Counting) {
    this.#counting = counting
    this.layers = [...layers]
    this.components = [...layers.keys()]
    this.effort = layers.reduce((sum, layer) => sum + countsIn(layer), 0)
    this.#firstEffort = this.effort
  }

  worthGoingOn(): boolean {
    const hasPaid = this.effort < 0.9 * this.#firstEffort
    if (this.#moves > (hasPaid ? MOST_MOVES : TRIAL_MOVES)) return false
    const nearLimit = this.layers.some(
      layer => 2 * casesIn(layer) * layer.rows > SIZE_LIMITS.countsHeld
    )
    const left = this.effort * this.#counting.passes
    return nearLimit || (left > SLIGHT_EFFORT && this.#moves * COUNTS_PER_MOVE < left)
  }

  /** Layers are never changed in place, so going back to an earlier order costs nothing. */
  settle(component: number, reach: number): void {
    this.#counting.onProgress?.(0)
    const start = this.components.indexOf(component)
    const snapshot = (): Pick<Sifter, 'layers' | 'components' | 'effort'> => ({
      layers: [...this.layers],
      components: [...this.components],
      effort: this.effort
    })
    const original = snapshot()
    let best = original
    for (const direction of [-1, 1]) {
      this.layers = [...original.layers]
      this.components = [...original.components]
      this.effort = original.effort
      for (let distance = 1; distance <= reach; distance++) {
        const level = start + direction * distance
        const worthTrying = this.effort <= MOST_GROWTH * best.effort
        if (level < 0 || level >= this.layers.length || !worthTrying) break
        this.#swap(Math.min(level, level - direction))
        if (this.effort < best.effort) best = snapshot()
      }
    }
    Object.assign(this, best)
  }

  /** Exchanges the components at `level` and below it. Only the cases between the two change. */
  #swap(level: number): void {
    const upper = this.layers[level]
    const lower = this.layers[level + 1]
    const [next, pairs] = exchanged(upper.next, lower.next)
    const raised = { ...upper, name: lower.name, type: lower.type }
    const lowered = turnAfter(raised, upper, this.#counting)
    const newUpper = layerOf(raised, next)
    const newLower = layerOf(lowered, pairs)
    this.layers[level] = newUpper
    this.layers[level + 1] = newLower
    const sinking = this.components[level]
    this.components[level] = this.components[level + 1]
    this.components[level + 1] = sinking
    this.effort += countsIn(newUpper) + countsIn(newLower) - countsIn(upper) - countsIn(lower)
    this.#moves += MOVES_PER_SWAP + casesIn(upper)
  }
}

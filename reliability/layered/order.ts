/** An order of the components in which each type's are adjacent, and the diagram is narrow. */
import { exchanged } from '../structure/layers.ts'

/** The most cases at one level, before like ones are merged, and the most to move in all. */
const MOST_CASES = 2 ** 16
const MOST_MOVES = { gathering: 1e8, sifting: 6e7 }
const MOVES_PER_EXCHANGE = 30
/** A block goes no further once the cost is this many times the best seen. */
const MOST_GROWTH = 16
/** A type is to blame for the width if gathering it makes some level this many times as wide. */
const NOTABLE_GROWTH = 1.5
/** The search for such types gives each one up at this many cases. */
const MOST_TRIAL_CASES = 2 ** 11

/** Components that move together. Each has its level's links, as in a `Layer`. */
export interface Block {
  /** Says whose the components are. Those of one owner and axis have the same chances. */
  readonly owner: string
  readonly levels: readonly Int32Array[]
  /** For each level, which of the owner's axes its component is on. */
  readonly axes: readonly number[]
}

/** Of adjacent blocks that have one owner. */
export const joined = (blocks: readonly Block[]): Block => ({
  owner: blocks[0].owner,
  levels: blocks.flatMap(({ levels }) => levels),
  axes: blocks.flatMap(({ axes }) => axes)
})

export const topWidth = ({ levels }: Block): number => levels[0].length / 2

const widest = (blocks: readonly Block[]): number =>
  blocks.reduce(
    (most, { levels }) => levels.reduce((all, next) => Math.max(all, next.length / 2), most),
    1
  )

/** Only the cases at the top of a block can become states, and the widest matter most. */
const costOf = (block: Block): number => topWidth(block) ** 2

export class Order {
  blocks: Block[]
  readonly #mostCases: number
  #moves = 0

  constructor(blocks: readonly Block[], mostCases = MOST_CASES) {
    this.#mostCases = mostCases
    this.blocks = [...blocks]
  }

  /**
   * Makes one block of an owner's, at the middle one. Gives how many times as wide the diagram
   * became there, which is Infinity if it had to give up.
   */
  gather(owner: string): number {
    const { blocks } = this
    const places = [...blocks.keys()].filter(place => blocks[place].owner === owner)
    if (places.length < 2) return 1
    const span = (): Block[] => blocks.slice(places[0], places[places.length - 1] + 1)
    const before = widest(span())
    const middle = places.length >> 1
    const first = places[middle] - middle
    const nearestFirst = [...places.keys()].sort(
      (one, other) => Math.abs(one - middle) - Math.abs(other - middle)
    )
    if (!nearestFirst.every(part => this.#move(places[part], first + part))) return Infinity
    const growth = widest(span()) / before
    blocks.splice(first, places.length, joined(blocks.slice(first, first + places.length)))
    return growth
  }

  /**
   * Joins each block to the last one of its owner, while they have no more levels than `roomOf` gives.
   * None crosses a level of `waist` cases or fewer, which is likely to lie between two subsystems.
   */
  joinNeighbours(roomOf: (block: Block) => number, waist: number): void {
    const { blocks } = this
    for (let place = 1; place < blocks.length; place++) {
      const block = blocks[place]
      const earlier = blocks.findLastIndex(({ owner }, at) => at < place && owner === block.owner)
      if (earlier < 0 || blocks[earlier].levels.length + block.levels.length > roomOf(block))
        continue
      if (blocks.slice(earlier + 1, place + 1).some(other => topWidth(other) <= waist)) continue
      if (!this.#move(place, earlier + 1)) return
      blocks.splice(earlier, 2, joined(blocks.slice(earlier, earlier + 2)))
      place--
    }
  }

  /** Rudell's sifting (1993) of whole blocks, with short moves first, until `isNarrow` or it gains no more. */
  sift(isNarrow: () => boolean): void {
    this.#moves = 0
    for (let reach = 4; !isNarrow();) {
      const before = this.#cost()
      // A block is known by its place at the start of the pass, as its links change when it moves.
      const names = [...this.blocks.keys()]
      const widestFirst = names.toSorted(
        (one, other) => costOf(this.blocks[other]) - costOf(this.blocks[one])
      )
      for (const name of widestFirst) {
        if (this.#moves > MOST_MOVES.sifting) return
        const from = names.indexOf(name)
        names.splice(this.#settle(from, reach), 0, ...names.splice(from, 1))
      }
      if (reach >= this.blocks.length && this.#cost() > 0.99 * before) return
      if (this.#cost() > 0.9 * before) reach *= 4
    }
  }

  #cost(): number {
    return this.blocks.reduce((sum, block) => sum + costOf(block), 0)
  }

  /** Tries a block at each place within reach, leaves it at the best, and gives that place. */
  #settle(start: number, reach: number): number {
    const original = { blocks: this.blocks, cost: this.#cost(), place: start }
    let best = original
    for (const step of [-1, 1]) {
      const blocks = (this.blocks = [...original.blocks])
      let { cost } = original
      for (
        let place = start + step;
        place in blocks && Math.abs(place - start) <= reach;
        place += step
      ) {
        const ofBoth = (): number => costOf(blocks[place]) + costOf(blocks[place - step])
        cost -= ofBoth()
        if (!this.#move(place - step, place)) break
        cost += ofBoth()
        if (cost < best.cost) best = { blocks: [...blocks], cost, place }
        if (cost > MOST_GROWTH * best.cost) break
      }
    }
    this.blocks = best.blocks
    return best.place
  }

  #move(from: number, to: number): boolean {
    const step = Math.sign(to - from)
    for (let place = from; place !== to; place += step)
      if (!this.#exchange(Math.min(place, place + step))) return false
    return true
  }

  /** Has the block at `place` change places with the next, unless a level would be too wide. */
  #exchange(place: number): boolean {
    const [upper, lower] = [this.blocks[place], this.blocks[place + 1]]
    const levels = [...upper.levels, ...lower.levels]
    for (let sinking = upper.levels.length - 1; sinking >= 0; sinking--)
      for (let at = sinking; at < sinking + lower.levels.length; at++) {
        levels.splice(at, 2, ...exchanged(levels[at], levels[at + 1]))
        this.#moves += MOVES_PER_EXCHANGE + levels[at].length / 2
        if (levels[at + 1].length > 2 * this.#mostCases || this.#moves > MOST_MOVES.gathering)
          return false
      }
    this.blocks[place] = { ...lower, levels: levels.slice(0, lower.levels.length) }
    this.blocks[place + 1] = { ...upper, levels: levels.slice(lower.levels.length) }
    return true
  }
}

/** Of these owners, those that widen the diagram even if only their own parts are gathered, the worst first. */
export function scatteredAmong(blocks: readonly Block[], owners: readonly string[]): string[] {
  const mostCases = Math.max(MOST_TRIAL_CASES, 2 * widest(blocks))
  const growths = owners.map(owner => ({
    owner,
    growth: new Order(blocks, mostCases).gather(owner)
  }))
  return growths
    .filter(({ growth }) => growth >= NOTABLE_GROWTH)
    .sort((one, other) => 1 / one.growth - 1 / other.growth)
    .map(({ owner }) => owner)
}

import { buildDiagram, type Case, type DecisionDiagram } from './decision-diagram.ts'
import { orderComponents } from './network-order.ts'
import { SOURCE, TARGET, withoutDetours, type Network } from './network.ts'
import { checkEntangledCount } from '../size-limits.ts'

// Deciding a component removes it from the network: if it works, whatever led to it now leads to
// whatever it led to. Only the front (undecided components next to decided ones) is ever affected,
// so a case is a matrix of bits: which of s and the front leads to which of t and the front.

/**
 * Row 0 of the matrix is s, and column 0 is t. A component has a row and a column while it is in
 * the front.
 */
const TERMINAL_SLOT = 0

/** Following a matrix of this many words costs about as much again as looking a case up. */
const WORDS_PER_STEP = 64

/** What happens to the front at one level, whatever the case. */
interface Turn {
  /** Of the component being decided. */
  readonly slot: number
  /** The network's own links, of the components that have just joined the front. */
  readonly newLinks: readonly (readonly [from: number, to: number])[]
  /** Whether s, and t, have links that are still to come into view. */
  readonly moreFromSource: boolean
  readonly moreToTarget: boolean
}

/**
 * The diagram of "working components join s to t". It may leave out components that never matter.
 */
export function networkDiagram(whole: Network): DecisionDiagram {
  checkEntangledCount(whole.components.length)
  const network = withoutDetours(whole)
  const order = orderComponents(network)
  const { turns, slots } = planTurns(network, order)
  const matrix = new LinkMatrix(slots)
  const alwaysWorks = network.links.some(([from, to]) => from === SOURCE && to === TARGET)

  return buildDiagram({
    order,
    start: alwaysWorks || (order.length > 0 && matrix.key()),
    costPerCase: Math.max(1, matrix.size / WORDS_PER_STEP),
    stepAt: level => {
      const { slot, newLinks, moreFromSource, moreToTarget } = turns[level]
      const arriving = matrix.wordsOf(newLinks)
      return (before, works): Case => {
        matrix.load(before, arriving)
        if (works) matrix.bypass(slot)
        matrix.remove(slot)
        if (matrix.leads(TERMINAL_SLOT, TERMINAL_SLOT)) return true
        if (!moreFromSource && !matrix.leadsAnywhere(TERMINAL_SLOT)) return false
        if (!moreToTarget && !matrix.isLedTo(TERMINAL_SLOT)) return false
        matrix.dropDetours()
        return matrix.key()
      }
    }
  })
}

/**
 * A link comes into view once both its ends are in the front. Slots are reused to keep the matrix
 * small.
 */
function planTurns({ links }: Network, order: readonly string[]): { turns: Turn[]; slots: number } {
  const leaving = Map.groupBy(links, ([from]) => from)
  const entering = Map.groupBy(links, ([, to]) => to)
  const linksAt = (name: string): Network['links'] => [
    ...(leaving.get(name) ?? []),
    ...(entering.get(name) ?? [])
  ]
  const slotOf = new Map([
    [SOURCE, TERMINAL_SLOT],
    [TARGET, TERMINAL_SLOT]
  ])
  const freeSlots: number[] = []
  let slots = 1
  let fromSource = leaving.get(SOURCE)?.length ?? 0
  let toTarget = entering.get(TARGET)?.length ?? 0

  const turns = order.map(component => {
    const newLinks: [number, number][] = []
    const join = (name: string): number => {
      let slot = slotOf.get(name)
      if (slot !== undefined) return slot
      slot = freeSlots.pop() ?? slots++
      slotOf.set(name, slot)
      for (const [from, to] of linksAt(name)) {
        const row = slotOf.get(from)
        const column = slotOf.get(to)
        if (row === undefined || column === undefined) continue
        newLinks.push([row, column])
        if (from === SOURCE) fromSource--
        if (to === TARGET) toTarget--
      }
      return slot
    }
    const slot = join(component)
    for (const link of linksAt(component)) link.forEach(join)
    freeSlots.push(slot)
    return { slot, newLinks, moreFromSource: fromSource > 0, moreToTarget: toTarget > 0 }
  })
  return { turns, slots }
}

/** One scratch matrix, reused for every case. */
class LinkMatrix {
  readonly size: number
  readonly #wordsPerRow: number
  readonly #words: Int32Array
  readonly #bytes: Buffer

  constructor(slots: number) {
    this.#wordsPerRow = Math.ceil(slots / 32)
    this.size = slots * this.#wordsPerRow
    this.#words = new Int32Array(this.size)
    this.#bytes = Buffer.from(this.#words.buffer)
  }

  key(): string {
    return this.#bytes.toString('latin1')
  }

  wordsOf(links: Turn['newLinks']): Int32Array {
    const words = new Int32Array(this.size)
    for (const [from, to] of links) words[from * this.#wordsPerRow + (to >> 5)] |= bit(to)
    return words
  }

  /** Becomes the matrix of a key, with more links added. */
  load(key: string, added: Int32Array): void {
    this.#bytes.write(key, 'latin1')
    for (let word = 0; word < this.size; word++) this.#words[word] |= added[word]
  }

  leads(from: number, to: number): boolean {
    return (this.#words[from * this.#wordsPerRow + (to >> 5)] & bit(to)) !== 0
  }

  leadsAnywhere(from: number): boolean {
    for (let word = 0; word < this.#wordsPerRow; word++)
      if (this.#words[from * this.#wordsPerRow + word] !== 0) return true
    return false
  }

  isLedTo(to: number): boolean {
    for (let word = to >> 5; word < this.size; word += this.#wordsPerRow)
      if ((this.#words[word] & bit(to)) !== 0) return true
    return false
  }

  /** Whatever leads to the slot now also leads where it does. */
  bypass(slot: number): void {
    const words = this.#words
    const width = this.#wordsPerRow
    for (let from = 0; from * width < this.size; from++) {
      if (!this.leads(from, slot)) continue
      for (let word = 0; word < width; word++)
        words[from * width + word] |= words[slot * width + word]
    }
  }

  remove(slot: number): void {
    const words = this.#words
    const width = this.#wordsPerRow
    for (let word = 0; word < width; word++) words[slot * width + word] = 0
    for (let word = slot >> 5; word < this.size; word += width) words[word] &= ~bit(slot)
  }

  /**
   * Cases that differ only in useless links must share a key: loops, links to what s leads to, and
   * from what leads to t.
   */
  dropDetours(): void {
    const words = this.#words
    const width = this.#wordsPerRow
    for (let from = 1; from * width < this.size; from++) {
      const row = from * width
      const leadsToTarget = this.leads(from, TERMINAL_SLOT)
      for (let word = 0; word < width; word++) words[row + word] &= leadsToTarget ? 0 : ~words[word]
      words[row + (from >> 5)] &= ~bit(from)
      if (leadsToTarget) words[row] = bit(TERMINAL_SLOT)
    }
  }
}

const bit = (slot: number): number => 1 << (slot & 31)

/** The entries of one layer: a secret type's block, with the designer's own parts around it folded in. */
import type { SurvivorCounts } from '../component.ts'
import type { Entry } from './diagram.ts'
import { SAFE } from './merge.ts'
import type { Block } from './order.ts'
import { rowCount } from '../signature.ts'

/** What is known of the parts of a block. */
export interface Owner {
  /** How many are weighed on each axis. Any that the block lacks never matter to it. */
  readonly counts: readonly number[]
  /** Of the designer's own: for each column, or for them all. */
  readonly survivors?: SurvivorCounts
  /** Of a manufacturer's: its place among their weighings. */
  readonly type?: number
}

/** By case, the chance of reaching it: in each column, or in them all. */
type Reach = Map<number, Float64Array>

/** A vector may be shared, so none is ever changed. */
function addTo(reach: Reach, at: number, chances: Float64Array, factor: ArrayLike<number>): void {
  if (at === SAFE) return
  const known = reach.get(at) ?? [0]
  const sum = new Float64Array(Math.max(known.length, chances.length, factor.length))
  for (let column = 0; column < sum.length; column++)
    sum[column] =
      known[column % known.length] +
      chances[column % chances.length] * factor[column % factor.length]
  reach.set(at, sum)
}

/** For each row of the weights, the reach below the block, averaged over which of the parts work. */
function byWorking(above: Reach, { levels, axes }: Block, counts: readonly number[]): Reach[] {
  const idle = counts.flatMap((count, axis) =>
    new Array<number>(count - axes.filter(used => used === axis).length).fill(axis)
  )
  const decided = counts.map(() => 0)
  let reaches = [above]
  for (const [level, axis] of [...axes, ...idle].entries()) {
    const next = levels.at(level)
    const stride = rowCount(counts.slice(axis + 1))
    const parts = ++decided[axis]
    const below: Reach[] = []
    reaches.forEach((reach, row) => {
      const working = Math.floor(row / stride) % (counts[axis] + 1)
      // With l of n working, the last part is one of them with probability l / n.
      const [ifFailed, ifWorking] = [[(parts - working) / parts], [(working + 1) / parts]]
      const failed = (below[row] ??= new Map())
      const works = (below[row + stride] ??= new Map())
      for (const [at, chances] of reach) {
        addTo(failed, next?.[2 * at] ?? at, chances, ifFailed)
        addTo(works, next?.[2 * at + 1] ?? at, chances, ifWorking)
      }
    })
    reaches = below
  }
  return reaches
}

function throughOwn(above: Reach, block: Block, weights: readonly Float64Array[]): Reach {
  const below: Reach = new Map()
  const [next] = block.levels
  const asked: Reach = new Map()
  // Most cases of a wide diagram do not ask about a given part.
  for (const [at, chances] of above) {
    const link = next[2 * at]
    const passes = block.levels.length === 1 && link === next[2 * at + 1] && !below.has(link)
    if (!passes) asked.set(at, chances)
    else if (link !== SAFE) below.set(link, chances)
  }
  byWorking(asked, block, [weights.length - 1]).forEach((reach, working) => {
    for (const [at, chances] of reach) addTo(below, at, chances, weights[working])
  })
  return below
}

/** At most one of the blocks is a manufacturer's. */
export function foldEntries(blocks: readonly Block[], ownerOf: (block: Block) => Owner): Entry[] {
  const steps = blocks.map(block => {
    const { counts, survivors } = ownerOf(block)
    if (survivors === undefined) return (reach: Reach) => byWorking(reach, block, counts)
    const weights = Array.from({ length: rowCount(counts) }, (_, working) =>
      Float64Array.from(survivors, row => row[working])
    )
    return (reach: Reach) => [throughOwn(reach, block, weights)]
  })
  return Array.from({ length: blocks[0].levels[0].length / 2 }, (_, to) => {
    const start: Reach = new Map([[to, Float64Array.of(1)]])
    const reaches = steps.reduce((all, step) => all.flatMap(step), [start])
    return reaches.flatMap((reach, working) =>
      [...reach].map(([from, values]) => ({ working, to, from, values }))
    )
  }).flat()
}

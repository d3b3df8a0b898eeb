/**
 * Merges the cases that differ only in which like parts work. Two cases have the same future if
 * their chances of failing are the same polynomial in each owner's chance. Polynomials are compared
 * by their values at random points, in whole numbers, so that no rounding decides a merge.
 */
import { hash } from 'node:crypto'
import type { Block } from './order.ts'

/** Their products are exact in doubles. Two polynomials that differ agree by chance in about 3e-24 of pairs. */
const PRIMES = [67_108_859, 67_108_837, 67_108_819]

/** A link to a case in which the system cannot fail. */
export const SAFE = -1

function pointsOf({ owner, axes }: Block, level: number): number[] {
  const digest = hash('sha256', `${axes[level]} ${owner}`, 'buffer')
  return PRIMES.map((prime, point) => digest.readUIntLE(6 * point, 6) % prime)
}

/** From the bottom up, the links of one case for each value. */
function mergeLike(blocks: readonly Block[]): Block[] {
  // Below the last level are the cases FAILS and WORKS.
  let mergedInto: number[] = [0, SAFE]
  let values = [PRIMES.map(() => 1)]
  const mergeLevel = (next: Int32Array, chances: readonly number[]): Int32Array => {
    const known = new Map<string, number>([[PRIMES.map(() => 0).join(), SAFE]])
    const [links, above]: [number[], number[][]] = [[], []]
    mergedInto = Array.from({ length: next.length / 2 }, (_, at) => {
      const [failed, working] = [mergedInto[next[2 * at]], mergedInto[next[2 * at + 1]]]
      const value = PRIMES.map((prime, point) => {
        const [ifFailed, ifWorking] = [values[failed]?.[point] ?? 0, values[working]?.[point] ?? 0]
        return (ifFailed + chances[point] * ((ifWorking - ifFailed + prime) % prime)) % prime
      })
      const key = value.join()
      if (!known.has(key)) {
        known.set(key, above.push(value) - 1)
        links.push(failed, working)
      }
      return known.get(key) ?? SAFE
    })
    values = above
    return Int32Array.from(links)
  }
  const merged = blocks.toReversed().map(block => {
    const upwards = [...block.levels.entries()].reverse()
    const levels = upwards.map(([at, next]) => mergeLevel(next, pointsOf(block, at)))
    return { ...block, levels: levels.reverse() }
  })
  return merged.reverse()
}

/** Without the cases to which only merged ones led. A system that cannot fail has no case at all. */
export function mergeCases(blocks: readonly Block[]): Block[] {
  const merged = mergeLike(blocks)
  let reached = merged[0].levels[0].length === 0 ? [] : [0]
  const prune = (next: Int32Array): Int32Array => {
    const numbers = new Map<number, number>()
    const numberOf = (link: number): number => {
      if (link !== SAFE && !numbers.has(link)) numbers.set(link, numbers.size)
      return numbers.get(link) ?? SAFE
    }
    const links = Int32Array.from(
      reached.flatMap(at => [next[2 * at], next[2 * at + 1]]),
      numberOf
    )
    reached = [...numbers.keys()]
    return links
  }
  return merged.map(block => ({ ...block, levels: block.levels.map(prune) }))
}

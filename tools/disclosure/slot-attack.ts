/**
 * A coalition's attack on the slots, the same under both protocols. It opens all that it received
 * in every way that it can, and solves Φ(row) × Π weights = slot for the weights that it lacks.
 */
import { recombine, toFixedPoint } from '../../protocol/fixed-point.ts'
import { indexOnAxis } from '../../protocol/planning/layout.ts'
import { product } from '../../protocol/planning/primes.ts'
import { minus, openResult, openTable, type Slots } from './openings.ts'
import type { DesignerView, Holdings, Weights } from './recording.ts'

export const BINS = 64

interface Opening {
  /** How many manufacturers have multiplied it. */
  readonly hops: number
  readonly cells: readonly number[]
}

export interface Findings {
  /** For each manufacturer. */
  readonly weights: readonly Weights[]
  /** Of all the opened cells that an outsider has multiplied, against the uniform distribution. */
  readonly chiSquare: number
}

export function attackSlots(designer: DesignerView, pooled: readonly Holdings[]): Findings {
  const firstOutsider = pooled.findIndex(({ weights }) => weights === undefined)
  const result = strippedResult(designer, pooled)
  const tables = pooled.flatMap((_, hop) =>
    hop > firstOutsider ? tableOpenings(designer, pooled, hop) : []
  )
  const openings = [...tables, result]
  // The right keys show themselves, for the rows in which the system fails are then zero.
  const { working } = designer.signature
  const clear = openings.findLast(({ cells }) =>
    cells.every((cell, slot) => working[slot % working.length] > 0 || cell === 0)
  )
  const byTime = designer.times.map((_, time) => {
    const known = pooled.map(({ weights }) => weights?.[time])
    return solve(designer, result, time, solve(designer, clear ?? result, time, known))
  })
  return {
    weights: pooled.map((_, hop) => byTime.map(found => found[hop] ?? new Float64Array())),
    chiSquare: chiSquare(designer, openings)
  }
}

function cellsOf({ plan }: DesignerView, slots: Slots): number[] {
  const residues = slots.map(ofResidue => [...ofResidue])
  return recombine(plan.shape, plan.plainPrimes, residues).map(Number)
}

function tableOpenings(
  designer: DesignerView,
  pooled: readonly Holdings[],
  hop: number
): Opening[] {
  const { table } = pooled[hop]
  if (table === undefined) return []
  const locks = pooled.slice(0, hop).flatMap(({ lock }) => lock ?? [])
  const openings = openTable(designer.plan, hop, table, designer.key, locks)
  return openings.map(slots => ({ hops: hop, cells: cellsOf(designer, slots) }))
}

function strippedResult(designer: DesignerView, pooled: readonly Holdings[]): Opening {
  const { plan, results, shares, key } = designer
  let slots = openResult(plan, results, shares, key)
  for (const { masks } of pooled) if (masks !== undefined) slots = minus(plan, slots, masks)
  return { hops: pooled.length, cells: cellsOf(designer, slots) }
}

type Known = readonly (Float64Array | undefined)[]

/**
 * Along one axis the cells over Φ are a multiple of its weights, which sum to 10^κ. Where Φ is zero
 * a cell is hidden, and the multiple is the product of the other axes' weights.
 */
function solve(designer: DesignerView, opening: Opening, time: number, given: Known): Known {
  const { plan, signature } = designer
  const { precision } = plan.shape
  const whole = 10 ** precision
  const axes = plan.axes.slice(0, opening.hops)
  const rows = [...signature.working.keys()]
  const quotients = rows.map(row => {
    const value = toFixedPoint(signature.working[row], precision)
    return value === 0 ? NaN : opening.cells[time * rows.length + row] / value
  })
  const known = [...given]
  for (const hiddenCells of [0, 1]) {
    axes.forEach((axis, hop) => {
      if (known[hop] !== undefined) return
      const othersAt = (row: number): number =>
        axes
          .map((other, at) => (at === hop ? 1 : (known[at]?.[indexOnAxis(other, 0, row)] ?? NaN)))
          .reduce((all, weight) => all * weight)
      for (const start of rows.filter(row => indexOnAxis(axis, 0, row) === 0)) {
        const line = Array.from(
          { length: axis.size },
          (_, at) => quotients[start + at * axis.stride]
        )
        const visible = line.filter(cell => !Number.isNaN(cell))
        const total = visible.reduce((sum, cell) => sum + cell, 0)
        const multiple = hiddenCells === 0 ? total / whole : othersAt(start)
        if (line.length - visible.length !== hiddenCells || !(multiple > 0)) continue
        known[hop] = Float64Array.from(line, cell =>
          Math.abs(Math.round(Number.isNaN(cell) ? whole - total / multiple : cell / multiple))
        )
        return
      }
    })
  }
  return known
}

function chiSquare({ plan }: DesignerView, openings: readonly Opening[]): number {
  const modulus = Number(product(plan.plainPrimes.map(BigInt)))
  const cells = openings.flatMap(opening => opening.cells)
  const counts = new Array<number>(BINS).fill(0)
  for (const cell of cells) counts[Math.floor(BINS * (cell / modulus + 1)) % BINS]++
  const expected = cells.length / BINS
  return counts.reduce((sum, count) => sum + (count - expected) ** 2 / expected, 0)
}

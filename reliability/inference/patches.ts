/** A costly smooth function of the spread and the age, interpolated where it is asked for often. */
import { chebyshevAt, chebyshevPoints, chebyshevWeights } from './chebyshev.ts'

export type Surface = (spread: number) => (age: number) => number

const SPREADS = 9
const AGES = 12
/** A whole number, so that no patch straddles a power of 2, where samples are condensed anew. */
const PATCHES_PER_OCTAVE = 4
const CALLS_BEFORE_PATCHING = 60
/** The most that the last terms of a patch's polynomials may be, as a share of its values. */
const ROUGHEST = 1e-10

interface Patch {
  calls: number
  /** For each age, at each spread. Absent until it is worth making, and where it would be rough. */
  values?: number[][]
}

const dot = (one: readonly number[], other: readonly number[]): number =>
  one.reduce((sum, value, index) => sum + value * other[index], 0)

function isSmooth(values: readonly number[]): boolean {
  const size = values.length
  const lastTerm = dot(
    values,
    values.map((_, point) => chebyshevAt(size, size - 1, point))
  )
  return Math.abs((2 * lastTerm) / size) < ROUGHEST * Math.max(...values.map(Math.abs))
}

export function patched(surface: Surface, fixedSpread?: number): Surface {
  const patches = new Map<string, Patch>()

  function valuesOn(row: number, column: number): number[][] | undefined {
    const spreads = chebyshevPoints(SPREADS, row - 1, row).map(at => 2 ** (at / PATCHES_PER_OCTAVE))
    const curves = (fixedSpread === undefined ? spreads : [fixedSpread]).map(surface)
    const values = chebyshevPoints(AGES, column, column + 1).map(age => curves.map(at => at(age)))
    const alongAges = curves.map((_, index) => values.map(atAge => atAge[index]))
    const alongSpreads = fixedSpread === undefined ? values : []
    return [...alongAges, ...alongSpreads].every(isSmooth) ? values : undefined
  }

  return spread => {
    const direct = surface(spread)
    const place = PATCHES_PER_OCTAVE * Math.log2(spread)
    const row = Math.ceil(place)
    const ofSpreads =
      fixedSpread === undefined ? chebyshevWeights(SPREADS, row - 1, row, [place], [1]) : [1]
    return age => {
      const column = Math.floor(age)
      const key = `${row} ${column}`
      const patch = patches.get(key) ?? { calls: 0 }
      patches.set(key, patch)
      if (++patch.calls === CALLS_BEFORE_PATCHING) patch.values = valuesOn(row, column)
      if (patch.values === undefined) return direct(age)
      const ofAges = chebyshevWeights(AGES, column, column + 1, [age], [1])
      return dot(
        ofAges,
        patch.values.map(atAge => dot(ofSpreads, atAge))
      )
    }
  }
}

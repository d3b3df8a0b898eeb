/**
 * A survival signature (Coolen and Coolen-Maturi 2012): for each number of working components of
 * each type, the probability that the system works. Rows run with the last type changing fastest.
 */
export interface Signature {
  readonly types: readonly string[]
  readonly counts: readonly number[]
  /** Whether a failure can mend the system, as in logic that is not coherent. */
  readonly mayFall?: boolean
  /** Unless it may fall, it never does when one more component works. */
  readonly working: Float64Array
  /** 1 − working, kept apart so that a tiny probability keeps its digits. */
  readonly failing: Float64Array
}

export function rowCount(counts: readonly number[]): number {
  return counts.reduce((rows, count) => rows * (count + 1), 1)
}

/** The number of working components of each type in a row. */
export function workingInRow(counts: readonly number[], row: number): number[] {
  const working = new Array<number>(counts.length)
  let rest = row
  for (let type = counts.length - 1; type >= 0; type--) {
    working[type] = rest % (counts[type] + 1)
    rest = Math.floor(rest / (counts[type] + 1))
  }
  return working
}

/** The same signature with its types in another order. */
export function reorderTypes(signature: Signature, types: readonly string[]): Signature {
  const positions = types.map(type => signature.types.indexOf(type))
  const counts = positions.map(position => signature.counts[position])
  let sources = [0]
  for (const position of positions) {
    const stride = rowCount(signature.counts.slice(position + 1))
    const length = signature.counts[position] + 1
    const offsets = Array.from({ length }, (_, working) => working * stride)
    sources = sources.flatMap(base => offsets.map(offset => base + offset))
  }
  const pick = (values: Float64Array): Float64Array =>
    Float64Array.from(sources, source => values[source])
  return { types, counts, working: pick(signature.working), failing: pick(signature.failing) }
}

/**
 * Evens out rounding, in place: raises each row to the highest of those with fewer components
 * working.
 */
export function makeMonotone({ counts, working, failing, mayFall }: Signature): void {
  if (mayFall === true) return
  counts.forEach((count, type) => {
    const stride = rowCount(counts.slice(type + 1))
    const blockLength = (count + 1) * stride
    for (let start = 0; start < working.length; start += blockLength) {
      for (let row = start + stride; row < start + blockLength; row++) {
        working[row] = Math.max(working[row], working[row - stride])
        failing[row] = Math.min(failing[row], failing[row - stride])
      }
    }
  })
}

export function isMonotone({ counts, working }: Pick<Signature, 'counts' | 'working'>): boolean {
  return counts.every((count, type) => {
    const stride = rowCount(counts.slice(type + 1))
    const noneWork = (row: number): boolean => Math.floor(row / stride) % (count + 1) === 0
    return working.every((value, row) => noneWork(row) || value >= working[row - stride])
  })
}

import { refusal } from './diagnostic.ts'
import type { InputError } from './input-error.ts'
import { rowCount } from './signature.ts'

/** The largest designs whose exact signature is computed. */
export const SIZE_LIMITS = {
  components: 100_000,
  /** Of those, the ones that one decision diagram must find an order for. */
  entangled: 20_000,
  /** Rows × times, where the designer's own parts make a signature for each time. */
  cells: 2 ** 24,
  /** Rows of the signature: the product over the types of (count + 1). */
  rows: 2 ** 22,
  /**
   * Cases told apart after any one component, while the diagram is built. A costly case counts as
   * several.
   */
  diagramWidth: 150_000,
  /** Cases in all, counted the same way. */
  diagramSize: 3_000_000,
  /** Inputs of all the gates of a block diagram or a fault tree. */
  gateInputs: 500_000,
  /** Steps spent on combining those gates' diagrams, in the most promising order. */
  formulaSteps: 12_000_000,
  /** Cases of the finished diagram, counting a node at every level that a link to it skips. */
  layeredCases: 40_000_000,
  /** Counts held for one level of the diagram. Two levels are held at once: 1 GiB. */
  countsHeld: 2 ** 26,
  /** Counts passed down the diagram in all. */
  countsPassed: 5e9,
  /** The same, over all the times. */
  countsPassedAtAllTimes: 2e11
} as const

const withCommas = (value: number): string => value.toLocaleString('en-US')

export function checkComponentCount(components: number): void {
  if (components <= SIZE_LIMITS.components) return
  const problem =
    `the design has ${withCommas(components)} components, ` +
    `and the limit is ${withCommas(SIZE_LIMITS.components)}`
  throw refusal('design-too-large', problem, 'Describe a subassembly as one component.')
}

/**
 * Refuses a signature that is too large whatever the design. `counts` are the components of each
 * type.
 */
export function checkSignatureSize(counts: readonly number[]): void {
  checkComponentCount(counts.reduce((sum, count) => sum + count, 0))
  const rows = rowCount(counts)
  if (rows <= SIZE_LIMITS.rows) return
  throw refusal(
    'table-too-large',
    `the signature of these ${counts.length} types would have ${withCommas(rows)} rows, ` +
      `and the limit is ${withCommas(SIZE_LIMITS.rows)}`,
    'Each type multiplies the rows by its count plus one. ' +
      'Merge types that are alike, or describe a subassembly as one component.'
  )
}

export function checkEntangledCount(components: number): void {
  if (components > SIZE_LIMITS.entangled)
    throw tooInterconnected(SIZE_LIMITS.entangled, 'components')
}

export function checkCells(rows: number, times: number): void {
  if (rows * times <= SIZE_LIMITS.cells) return
  throw refusal(
    'table-too-large',
    `with your own parts the table has ${withCommas(rows)} rows ` +
      `at each of ${withCommas(times)} times, ` +
      `and the limit is ${withCommas(SIZE_LIMITS.cells)} values in all`,
    `Ask for at most ${withCommas(Math.floor(SIZE_LIMITS.cells / rows))} times, ` +
      `or merge manufacturers' types that are alike.`
  )
}

export function tooDeep(): InputError {
  const problem =
    'the design is too large for an exact signature: ' +
    'two of its branches have thousands of components each'
  return refusal('design-too-large', problem, 'Describe a subassembly as one component.')
}

export function checkGateInputs(inputs: number): void {
  if (inputs <= SIZE_LIMITS.gateInputs) return
  throw refusal(
    'design-too-large',
    `the design's gates have ${withCommas(inputs)} inputs in all, ` +
      `and the limit is ${withCommas(SIZE_LIMITS.gateInputs)}`,
    'Give the tree itself, not a list of its cut sets, or describe a subassembly as one component.'
  )
}

export function checkDiagramSize(width: number, size: number): void {
  if (width > SIZE_LIMITS.diagramWidth)
    throw tooInterconnected(SIZE_LIMITS.diagramWidth, 'cases at one component')
  if (size > SIZE_LIMITS.diagramSize)
    throw tooInterconnected(SIZE_LIMITS.diagramSize, 'cases in all')
}

export function tooInterconnected(limit: number, unit: string): InputError {
  const problem =
    `the design is too interconnected for an exact signature: ` +
    `its decision diagram passes the limit of ${withCommas(limit)} ${unit}`
  const hint = 'Describe a densely linked subassembly as one component.'
  return refusal('design-too-large', problem, hint)
}

export function checkCountingEffort(held: number, passed: number, passes: number): void {
  const { countsHeld, countsPassed, countsPassedAtAllTimes } = SIZE_LIMITS
  if (held <= countsHeld && passed <= countsPassed) {
    if (passed * passes <= countsPassedAtAllTimes) return
    const problem = `the design is too large to work out at ${withCommas(passes)} times`
    const hint = `Ask for at most ${withCommas(Math.floor(countsPassedAtAllTimes / passed))} times.`
    throw refusal('table-too-large', problem, hint)
  }
  const excess =
    held > countsHeld
      ? `hold ${withCommas(held)} counts at once, and the limit is ${withCommas(countsHeld)}`
      : `go through ${withCommas(passed)} counts, and the limit is ${withCommas(countsPassed)}`
  throw refusal(
    'table-too-large',
    `the design is too large for an exact signature with this many types: it would ${excess}`,
    'Merge types that are alike, or describe a subassembly as one component.'
  )
}

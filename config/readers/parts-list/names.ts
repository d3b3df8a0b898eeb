// The components that one cell of a parts list names: "K1", "K1, K2" or "R1-R4".

const MAX_RANGE = 1000
const DESIGNATOR = /^\p{L}+\d+\p{L}?$/u
const RANGE = /^(\p{L}+)(\d+)(?:[-–~…]|\.{2,3})\1?(\d+)$/u

export interface Naming {
  readonly names: readonly string[]
  /** False if it could as well be one thing, such as the link "N1-N2" or the part "K1/K2". */
  readonly isCertain: boolean
}

/** A cell is taken apart only if it is no name of the design, and a piece of it is. */
export function namesIn(cell: string, wanted: ReadonlySet<string>): Naming {
  const whole = { names: [cell], isCertain: true }
  if (wanted.has(cell) || wanted.size === 0) return whole
  const pieces = cell
    .replace(/(?<=\d) ?([-–~…]|\.{2,3}) ?/g, '$1')
    .replace(/(?<=\d) to /g, '-')
    .split(/[,;&+/\n]| and /)
    .map(piece => piece.trim())
    .flatMap(piece => (wanted.has(piece) ? [piece] : piece.split(/\s+/)))
    .filter(piece => piece !== '')
  const groups = pieces.map(piece => (wanted.has(piece) ? [piece] : rangeOf(piece)))
  const names = [...new Set(groups.flat())]
  const isList =
    names.length > 1 &&
    names.some(name => wanted.has(name)) &&
    names.every(name => wanted.has(name) || DESIGNATOR.test(name))
  if (!isList) return whole
  const isClear = (group: readonly string[]): boolean =>
    group.length === 1 || (group.length > 2 && group.every(name => wanted.has(name)))
  return { names, isCertain: !/[+/]/.test(cell) && groups.every(isClear) }
}

function rangeOf(piece: string): string[] {
  const [, prefix, first, last] = RANGE.exec(piece) ?? []
  const length = Number(last) - Number(first) + 1
  if (!(length > 1 && length <= MAX_RANGE)) return [piece]
  const numbers = Array.from({ length }, (_, step) => String(Number(first) + step))
  return numbers.map(number => prefix + number.padStart(first.length, '0'))
}

// Settles whether 1,234 is about one or about a thousand. Messages give lines, never a cell's
// contents.
import { type Diagnostic, refusal, warning } from '../../../reliability/diagnostic.ts'
import { cellAt, type Row, type Table } from './table.ts'

type Mark = '.' | ','

const SPACER = "'’ \u00a0\u2009\u202f"
const EXPONENT = String.raw`(e[+-]?\d+)?`
const INDIAN_GROUPS = String.raw`[1-9]\d?(,\d\d)+,\d{3}`
const groups = (mark: Mark): string =>
  String.raw`[1-9]\d{0,2}(?<gap>[${mark}${SPACER}])(\d{3}\k<gap>)*\d{3}`

/**
 * The numbers that can be written with each decimal mark. Groups are of three digits, or of two as
 * in India.
 */
const SPELLING: Record<Mark, RegExp> = {
  '.': new RegExp(
    String.raw`^[+-]?(?=\.?\d)(\d*|${groups(',')}|${INDIAN_GROUPS})(\.\d*)?${EXPONENT}$`,
    'i'
  ),
  ',': new RegExp(String.raw`^[+-]?(?=,?\d)(\d*|${groups('.')})(,\d+)?${EXPONENT}$`, 'i')
}
const NAME: Record<Mark, string> = { '.': 'point', ',': 'comma' }
const OTHER: Record<Mark, Mark> = { '.': ',', ',': '.' }

export interface NumberReader {
  /**
   * Undefined if the cell is not a finite number. Give `text` to read a part of the cell, such as
   * the 95 of 95%.
   */
  read: (row: Row, column: number, text?: string) => number | undefined
  readonly notes: string[]
  readonly warnings: Diagnostic[]
}

/** Whether a cell is a number with either decimal mark, signs such as >, + and % aside. */
export function looksLikeNumber(cell: string): boolean {
  const text = bare(cell)
  return SPELLING['.'].test(text) || SPELLING[','].test(text)
}

function bare(cell: string): string {
  return cell.length > 400 ? '' : cell.replace(/^[<>≤≥]=?\s*|\s*[+*%]$/g, '').replace('−', '-')
}

/**
 * Reads the numbers in `columns` of `rows`, the rows below the header. Throws if their decimal mark
 * cannot be told.
 */
export function numberReader(
  table: Table,
  rows: readonly Row[],
  columns: readonly number[]
): NumberReader {
  const { mark, warnings } = settleMark(table, rows, columns)
  const read = (row: Row, column: number, text = cellAt(row, column)): number | undefined =>
    parseNumber(text, row.stored?.[column] === true ? '.' : mark)
  return { read, notes: mark === ',' ? ['Numbers are read with a decimal comma.'] : [], warnings }
}

function parseNumber(cell: string, mark: Mark): number | undefined {
  const text = cell.replace('−', '-')
  if (!SPELLING[mark].test(text)) return undefined
  const digits =
    mark === '.'
      ? text.replace(/[^\d.e+-]/gi, '')
      : text.replace(/[^\d,e+-]/gi, '').replace(',', '.')
  // Adding 0 turns −0 into 0.
  const value = Number(digits) + 0
  return Number.isFinite(value) ? value : undefined
}

interface Evidence {
  /** The first line with a number that only this decimal mark can explain. */
  readonly proof: Partial<Record<Mark, number>>
  /** The first line with a number such as 1,234, by the sign in it. */
  readonly ambiguous: Partial<Record<Mark, number>>
  /**
   * Whole numbers of three digits: they sit well beside thousands, and oddly beside numbers with
   * three decimals.
   */
  readonly hundreds: Set<string>
  hasLongAmbiguous: boolean
}

function gather(rows: readonly Row[], columnsOf: (row: Row) => Iterable<number>): Evidence {
  const evidence: Evidence = {
    proof: {},
    ambiguous: {},
    hundreds: new Set(),
    hasLongAmbiguous: false
  }
  for (const row of rows) {
    for (const column of columnsOf(row)) {
      if (row.stored?.[column] === true) continue
      const text = bare(cellAt(row, column))
      if (!/[.,]/.test(text)) {
        if (/^[1-9]\d\d$/.test(text)) evidence.hundreds.add(text)
        continue
      }
      const byPoint = SPELLING['.'].test(text)
      const byComma = SPELLING[','].test(text)
      const sign = text.includes('.') ? '.' : ','
      if (byPoint !== byComma) evidence.proof[byPoint ? '.' : ','] ??= row.line
      else if (byPoint && /e/i.test(text)) evidence.proof[sign] ??= row.line
      else if (byPoint) {
        evidence.ambiguous[sign] ??= row.line
        evidence.hasLongAmbiguous ||= /\d{3}[.,]/.test(text)
      }
    }
  }
  return evidence
}

function settleMark(
  { file, delimiter }: Table,
  rows: readonly Row[],
  columns: readonly number[]
): { mark: Mark; warnings: Diagnostic[] } {
  const evidence = gather(rows, () => columns)
  const { proof, ambiguous } = evidence
  if (proof['.'] !== undefined && proof[','] !== undefined) {
    throw refusal(
      'decimal-mark',
      `numbers are written in two ways: with a decimal point on line ${proof['.']}, ` +
        `and a decimal comma on line ${proof[',']}`,
      'Use one decimal mark throughout.',
      { file, line: Math.max(proof['.'], proof[',']) }
    )
  }
  const sign = ([',', '.'] as const).find(mark => ambiguous[mark] !== undefined)
  const isPlain = sign === undefined || (sign === '.' && delimiter === ',')
  if (isPlain) return { mark: onlyProof(evidence) ?? '.', warnings: [] }
  const proven = onlyProof(evidence) ?? onlyProof(gather(rows, row => row.cells.keys()))
  if (proven !== undefined) return { mark: proven, warnings: [] }

  const line = ambiguous[sign]
  const mark =
    ambiguous[OTHER[sign]] === undefined ? likelyMark(sign, delimiter, evidence) : undefined
  if (mark === undefined) {
    throw refusal(
      'decimal-mark',
      `the ${NAME[sign]} in this number could be a decimal mark or a thousands separator, ` +
        'and no other number in the file tells which',
      'Save the numbers without thousands separators. If it is a decimal mark, ' +
        `add a zero to the end of one number, as in 1${sign}2340.`,
      { file, line }
    )
  }
  const taken =
    mark === sign
      ? 'a decimal mark, though it could separate thousands'
      : 'a thousands separator, though it could be a decimal mark'
  const message = `the ${NAME[sign]} in this number and others like it is read as ${taken}`
  return { mark, warnings: [warning('decimal-mark', message, { file, line })] }
}

function onlyProof({ proof }: Evidence): Mark | undefined {
  if ((proof['.'] === undefined) === (proof[','] === undefined)) return undefined
  return proof['.'] === undefined ? ',' : '.'
}

/**
 * With no proof, the custom that goes with the delimiter and the sizes of the other numbers must
 * agree.
 */
function likelyMark(
  sign: Mark,
  delimiter: string | undefined,
  { hundreds, hasLongAmbiguous }: Evidence
): Mark | undefined {
  const customary = delimiter === ';' ? ',' : '.'
  if (sign === customary) return hundreds.size === 0 ? customary : undefined
  return hundreds.size >= (delimiter === ',' ? 1 : 2) && !hasLongAmbiguous ? customary : undefined
}

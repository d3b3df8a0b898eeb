import { looksLikeNumber } from './table-numbers.ts'

const SAMPLE_CHARACTERS = 100_000
/** A number, a fraction, a date or a clock time. */
const VALUE = /^[<>+-]?\s*[.,]?\d([\d.,'/: \u00a0\u202f-]*\d)?(e[+-]?\d+)?\s*[+*%]?$/i
const HAS_NUMBER_CELL = /(^|[,;\t|])\s*[>+-]?\.?\d[\d./-]*\s*([,;\t| +*]|$)/

/** The character between columns, or undefined for a single column. */
export function detectDelimiter(text: string): string | undefined {
  const unquoted = text.slice(0, SAMPLE_CHARACTERS).replace(/=?"[^"\n]*"/g, standIn)
  const wholeLines = unquoted.split('\n')
  if (text.length > SAMPLE_CHARACTERS) wholeLines.pop()
  const sample = wholeLines.filter(line => line.trim() !== '')
  const lines = sample.filter(line => !line.startsWith('#'))
  const firstOfData = sample.findIndex(line => HAS_NUMBER_CELL.test(line) && !line.startsWith('#'))
  const header = sample[firstOfData - 1]
  const splitsOffValue = (line: string, delimiter: string): boolean =>
    line.includes(delimiter) && line.split(delimiter).some(cell => VALUE.test(cell.trim()))
  const evidence = (delimiter: string): number =>
    lines.filter(line => splitsOffValue(line, delimiter)).length
  const commas = evidence(',')
  // Commas come last, because they also stand inside numbers.
  const other = ['\t', ';', '|'].find(
    delimiter =>
      evidence(delimiter) > 0 && (2 * evidence(delimiter) >= commas || header?.includes(delimiter))
  )
  if (other !== undefined) return other
  if (isSpaced(lines, header)) return ' '
  if (commas > 0) return areCommasInsideNumbers(lines, header) ? undefined : ','
  return ['\t', ';', '|', ','].find(
    delimiter => lines.length > 0 && lines.every(line => line.includes(delimiter))
  )
}

/** A cell of the same kind as a quoted one, with no delimiter inside it. */
function standIn(quoted: string): string {
  const content = quoted.replace(/^=?"|"$/g, '').trim()
  return VALUE.test(content) ? '0' : 'text'
}

/**
 * A spreadsheet that writes decimal commas saves a single column with no quotes and no semicolon to
 * tell by.
 */
function areCommasInsideNumbers(lines: readonly string[], header: string | undefined): boolean {
  const values = lines
    .filter(line => /^\s*[>+-]?\d/.test(line) && !/\p{L}{2}/u.test(line))
    .map(line => line.trim())
  if (values.length === 0 || header?.includes(',') === true || !values.every(looksLikeNumber))
    return false
  // These could as well be a column of states with no name.
  if (values.every(value => /,[01]$/.test(value)) || values.every(value => /,[12]$/.test(value)))
    return false
  return header !== undefined || values.some(value => !value.includes(',') || /,0\d/.test(value))
}

/**
 * Columns lined up with spaces, as R and terminals print them, and not one column such as "1 500"
 * or "12 h".
 */
function isSpaced(lines: readonly string[], header: string | undefined): boolean {
  const words = (line: string): string[] => line.trim().split(/ +/)
  const values = lines.filter(line => line !== header && words(line).some(looksLikeNumber))
  const isOneColumn = values.every(line => looksLikeNumber(line.trim()))
  if (values.length === 0 || isOneColumn || /,/.test(header ?? '')) return false
  const width = words(values[0]).length
  const names = words(header?.replace(/^#/, '') ?? values[0]).length
  // R leaves the column of row numbers without a name.
  const hasRowNumbers =
    names === width - 1 &&
    /^[01]$/.test(words(values[0])[0]) &&
    values.every(line => !/^\s*[\d.]+ +\p{L}+\s*$/u.test(line))
  const isCell = (word: string): boolean => !word.includes(',') || looksLikeNumber(word)
  const isRow = (cells: string[]): boolean => cells.length === width && cells.every(isCell)
  return width > 1 && (names === width || hasRowNumbers) && values.map(words).every(isRow)
}

// Test data are secret and messages reach logs, so nothing here repeats the contents of a cell.
import { CsvError, parse } from 'csv-parse/sync'
import { InputError, type Place } from '../reliability/input-error.ts'
import { readTextFile } from './text-file.ts'
import { parseDecimal } from './yaml-values.ts'

export interface Lifetimes {
  readonly lifetimes: number[]
  readonly warnings: string[]
}

const MISSING_VALUE = /^#?(n\/?a|nan|null|none|missing|unknown|inf|infinity|(value|ref|num|div\/0)!|name\?)$/i
const OTHER_QUANTITY = /censor|suspen|^(status|state|quantity|count|frequency|survival)$/i
const ONE_COLUMN = 'Give one column of lifetimes, of units that all failed, with a point as the decimal mark and no thousands separators.'

/** One column of complete lifetimes, with or without a header. */
export function readLifetimes (file: string): Lifetimes {
  const lifetimes: number[] = []
  const warnings: string[] = []
  let column: number | undefined
  forEachRow(file, (cells, place) => {
    const filled = cells.findIndex(cell => cell !== '')
    if (filled === -1) return
    const isFirst = column === undefined
    column ??= filled
    if (filled !== column || cells.findLastIndex(cell => cell !== '') !== column) {
      throw new InputError('there is more than one column, and only a single column can be read so far', ONE_COLUMN, place)
    }
    if (isFirst && isHeader(cells[column])) warnings.push(...checkHeader(cells[column], place))
    else lifetimes.push(parseLifetime(cells[column], place))
  })
  if (lifetimes.length === 0) throw new InputError('the file holds no lifetimes', ONE_COLUMN, { file })
  const zeros = lifetimes.filter(lifetime => lifetime === 0).length
  if (zeros > 0) warnings.push(`${file}: lifetimes of zero count as units that had failed from the start; remove any that stand for a missing value`)
  return { lifetimes, warnings }
}

function forEachRow (file: string, visit: (cells: string[], place: Place) => void): void {
  const text = readTextFile(file)
  let lastLine = 0
  try {
    parse(text, {
      delimiter: [',', ';', '\t'],
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      skip_empty_lines: true,
      on_record: (cells: string[], { lines }) => {
        lastLine = lines
        visit(cells.map(cell => cell.trim()), { file, line: lines })
        return null
      }
    })
  } catch (error) {
    if (!(error instanceof CsvError)) throw error
    // The parser's own message would quote the data, and name the file's last line.
    const line = text.split('\n').findIndex((row, index) => index >= lastLine && row !== '') + 1
    throw new InputError('a quotation mark is never closed', 'Close it or remove it.', { file, line })
  }
}

/** A damaged first lifetime, such as "12h", ">500" or "NA", must not be dropped as a header. */
function isHeader (cell: string): boolean {
  return /^[#([_\s]*\p{L}/u.test(cell) && !MISSING_VALUE.test(cell)
}

function checkHeader (header: string, place: Place): string[] {
  if (OTHER_QUANTITY.test(header)) {
    throw new InputError('the header says that this column is not of complete lifetimes', `${ONE_COLUMN} If it is one, call it "time".`, place)
  }
  return /\d/.test(header) ? [`${place.file}, line ${place.line}: taken as a header although it has digits; if it is a lifetime, write only the number`] : []
}

function parseLifetime (cell: string, place: Place): number {
  const lifetime = parseDecimal(cell)
  if (lifetime !== undefined && lifetime >= 0) return lifetime
  if (lifetime !== undefined) throw new InputError('this lifetime is negative', 'Correct it. Units that had not failed cannot be read so far.', place)
  if (/^>|\d\s*[+*]$/.test(cell)) {
    throw new InputError('this marks a unit that had not failed, and such units cannot be read so far', 'Use a test in which every unit failed: leaving survivors out would bias the curve.', place)
  }
  if (MISSING_VALUE.test(cell)) throw new InputError('this lifetime is missing or infinite', 'Fill it in, or remove the line if it stands for no tested unit.', place)
  throw new InputError('this lifetime is not a number', 'Write only the number, with a point as the decimal mark, and no unit or thousands separators. There can be one header line.', place)
}

// Cells may be secret and messages reach logs, so nothing here repeats the contents of one.
import { CsvError, parse } from 'csv-parse/sync'
import { refusal } from '../../../reliability/diagnostic.ts'
import { detectDelimiter } from './delimiter.ts'
import { MAX_CELLS, MAX_ROWS, type Row, type Table, tidyCells } from './table.ts'

const DELIMITER_NAMES: Record<string, string> = {
  ',': 'commas',
  ';': 'semicolons',
  '\t': 'tabs',
  '|': 'bars',
  ' ': 'spaces'
}
/** Text has no NUL, so this splits nothing. */
const NO_DELIMITER = '\0'

export function parseDelimited(whole: string, file: string): Table {
  // Excel's way to state the delimiter. Its line stays, blank, to keep the numbering.
  const stated = /^"?sep=([^\n"])"?[,;\t ]*(?=\n|$)/i.exec(whole)
  const text = whole.slice(stated?.[0].length ?? 0)
  const delimiter = stated?.[1] ?? detectDelimiter(text)
  const separator = delimiter ?? NO_DELIMITER
  const maxSeparators = delimiter === ' ' ? 4 * MAX_CELLS : MAX_CELLS
  if (exceeds(text, '\n', MAX_ROWS) || exceeds(text, separator, maxSeparators)) {
    throw refusal(
      'too-large',
      `the table is larger than the limit of ${MAX_ROWS} lines and ${MAX_CELLS} cells`,
      'Remove the columns that are not needed, or group equal rows.',
      { file }
    )
  }
  const squeezed = delimiter === ' ' ? text.replace(/(?<=^#?) +/gm, '').replace(/ +/g, ' ') : text
  const rows = splitRows(squeezed, separator, file)
  const name = DELIMITER_NAMES[separator] ?? 'the character after "sep="'
  const notes = delimiter === undefined ? [] : [`Columns are separated by ${name}.`]
  return { file, rows, delimiter, notes, warnings: [] }
}

function exceeds(text: string, character: string, limit: number): boolean {
  if (text.length <= limit) return false
  let count = 0
  let at = text.indexOf(character)
  while (at !== -1 && count <= limit) {
    count++
    at = text.indexOf(character, at + 1)
  }
  return count > limit
}

function splitRows(text: string, delimiter: string, file: string): Row[] {
  const rows: Row[] = []
  const lines = text.split('\n')
  for (let index = 0; index < lines.length; index++) {
    const line = index + 1
    let cells = splitSimply(lines[index], delimiter)
    if (cells === undefined) {
      const last = lastLineOfRecord(lines, index, delimiter)
      cells = splitQuoted(lines.slice(index, last + 1).join('\n'), delimiter, { file, line })
      index = last
    }
    if (tidyCells(cells).length > 0) rows.push({ line, cells })
  }
  return rows
}

/** Most lines need no parser, which is many times slower. Undefined for a line that does. */
function splitSimply(line: string, delimiter: string): string[] | undefined {
  if (!line.includes('"') || /^# /.test(line)) return line.split(delimiter)
  const cells: string[] = []
  const pieces = line.split(delimiter)
  for (let index = 0; index < pieces.length; index++) {
    let cell = pieces[index]
    if (!/^\s*=?"/.test(cell)) {
      cells.push(cell)
      continue
    }
    while (!pieces[index].trimEnd().endsWith('"') && index + 1 < pieces.length) {
      index++
      cell += delimiter + pieces[index]
    }
    // ="007" is how exports make Excel keep a cell as text.
    const quoted = /^\s*=?"((?:[^"]|"")*)"\s*$/.exec(cell)
    if (quoted === null) return undefined
    cells.push(quoted[1].replaceAll('""', '"'))
  }
  return cells
}

/** A quoted cell may run over several lines. */
function lastLineOfRecord(lines: readonly string[], first: number, delimiter: string): number {
  let isOpen = false
  for (let index = first; index < lines.length; index++) {
    for (const piece of lines[index].split(delimiter)) {
      if ((isOpen || piece.startsWith('"')) && piece.split('"').length % 2 === 0) isOpen = !isOpen
    }
    if (!isOpen) return index
  }
  return first
}

function splitQuoted(
  record: string,
  delimiter: string,
  place: { file: string; line: number }
): string[] {
  try {
    // Over several lines the quotes must be exact, or a stray one would swallow rows.
    return parse(record, {
      delimiter,
      record_delimiter: '\n',
      relax_quotes: !record.includes('\n')
    })[0]
  } catch (error) {
    if (!(error instanceof CsvError)) throw error
    throw refusal(
      'unreadable-file',
      'a quotation mark is never closed',
      'Close it or remove it.',
      place
    )
  }
}

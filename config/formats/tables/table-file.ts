import { refusal } from '../../../reliability/diagnostic.ts'
import { misplaced } from '../own-files.ts'
import { decodeText, MEBIBYTE, readBytes } from '../text-file.ts'
import { parseDelimited } from './delimited-text.ts'
import type { Table, TableChoice } from './table.ts'

export const MAX_TABLE_BYTES = 128 * MEBIBYTE
const SAVE_AS = 'Open it in a spreadsheet, and save it as .xlsx or CSV.'

/**
 * A CSV, TSV or xlsx file as rows of text. Its contents tell which it is, because names often
 * mislead.
 */
export async function readTable(file: string, choice?: TableChoice): Promise<Table> {
  const bytes = readBytes(file, MAX_TABLE_BYTES)
  if (isArchive(bytes)) return (await import('./workbook.ts')).readWorkbook(bytes, file, choice)
  if (bytes.toString('hex', 0, 4) === 'd0cf11e0') {
    throw refusal(
      'unreadable-file',
      'this is an old Excel file (.xls) or a workbook with a password, and neither can be read',
      `${SAVE_AS} Set no password.`,
      { file }
    )
  }
  const text = decodeText(bytes, file)
  if (/^\s*<(\?xml|!doctype|html|table)/i.test(text))
    throw refusal('unreadable-file', 'this is a web page or an XML file, not a table', SAVE_AS, {
      file
    })
  const ours = misplaced(text, 'a table in CSV or .xlsx', file)
  if (ours !== undefined) throw ours
  if (choice?.sheet !== undefined) {
    const problem = 'this is a text file, which has no sheets'
    throw refusal('no-such-sheet', problem, 'Remove "sheet" from the entry.', { file })
  }
  return parseDelimited(text, file)
}

/** The table, and then the same text file split at each of the usual delimiters. */
export function* withEachDelimiter(table: Table): Generator<Table> {
  yield table
  if (table.sheet !== undefined || table.rows.length === 0) return
  const text = decodeText(readBytes(table.file, MAX_TABLE_BYTES), table.file)
  for (const delimiter of ['\t', ';', ',']) {
    const stated = parseDelimited(`sep=${delimiter}\n${text}`, table.file)
    yield { ...stated, rows: stated.rows.map(row => ({ ...row, line: row.line - 1 })) }
  }
}

/** The names of a workbook's sheets. A text file has none. */
export async function sheetNames(file: string): Promise<string[]> {
  const bytes = readBytes(file, MAX_TABLE_BYTES)
  return isArchive(bytes) ? (await import('./workbook.ts')).sheetsIn(bytes, file) : []
}

const isArchive = (bytes: Buffer): boolean => bytes.toString('hex', 0, 4) === '504b0304'

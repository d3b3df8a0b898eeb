import { InputError } from '../../../reliability/input-error.ts'
import { parseDelimited } from './delimited-text.ts'
import type { Table, TableChoice } from './table.ts'
import { decodeText, MEBIBYTE, readBytes } from '../text-file.ts'

export { cellAt, columnLetter, formatUnit, type Row, type Table } from './table.ts'
export { looksLikeNumber, numberReader, type NumberReader } from './table-numbers.ts'

const MAX_BYTES = 128 * MEBIBYTE
const SAVE_AS = 'Open it in a spreadsheet, and save it as .xlsx or CSV.'

/**
 * A CSV, TSV or xlsx file as rows of text. Its contents tell which it is, because names often
 * mislead.
 */
export async function readTable(file: string, choice?: TableChoice): Promise<Table> {
  const bytes = readBytes(file, MAX_BYTES)
  const signature = bytes.toString('hex', 0, 4)
  if (signature === '504b0304')
    return (await import('./workbook.ts')).readWorkbook(bytes, file, choice)
  if (signature === 'd0cf11e0') {
    throw new InputError(
      'this is an old Excel file (.xls) or a workbook with a password, and neither can be read',
      `${SAVE_AS} Set no password.`,
      { file }
    )
  }
  const text = decodeText(bytes, file)
  if (/^\s*<(\?xml|!doctype|html|table)/i.test(text))
    throw new InputError('this is a web page or an XML file, not a table', SAVE_AS, { file })
  if (choice?.sheet !== undefined) {
    const problem = 'this is a text file, which has no sheets'
    throw new InputError(problem, 'Remove "sheet" from the entry.', { file })
  }
  return parseDelimited(text, file)
}

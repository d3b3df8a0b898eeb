// The cells of an xlsx file (ECMA-376, SpreadsheetML). An error, a date or a formula with no value
// stays visible as text that is no number, so that it is refused and never skipped or taken for a
// lifetime.
import { posix } from 'node:path'
import { refusal } from '../../../reliability/diagnostic.ts'
import { type CellFormat, cellFormat, numberText } from './cell-format.ts'
import { namedSheet, onlySheet, type SheetRows } from './sheet-choice.ts'
import { MAX_CELLS, MAX_ROWS, type Row, type Table, type TableChoice, tidyCells } from './table.ts'
import { type Archive, damaged, openArchive } from './workbook-archive.ts'

interface SheetPart {
  readonly name: string
  readonly part: string
  readonly isHidden: boolean
}
interface Workbook {
  readonly file: string
  readonly archive: Archive
  readonly strings: string[]
  readonly formats: CellFormat[]
  readonly countsFrom1904: boolean
  cellCount: number
}

export async function readWorkbook(
  bytes: Buffer,
  file: string,
  choice?: TableChoice
): Promise<Table> {
  const archive = await openArchive(bytes, file)
  if (!archive.has('xl/workbook.xml')) {
    let kind = 'a zip archive with no Excel workbook'
    if (archive.has('content.xml')) kind = 'an OpenDocument file (.ods)'
    else if (archive.has('xl/workbook.bin')) kind = 'a binary Excel workbook (.xlsb)'
    throw refusal(
      'unreadable-file',
      `this is ${kind}, which cannot be read`,
      'Save the table as .xlsx or CSV.',
      { file }
    )
  }
  const { parts, partOfType, countsFrom1904 } = await readContents(archive)
  const workbook = {
    file,
    archive,
    countsFrom1904,
    cellCount: 0,
    strings: await readStrings(archive, partOfType.get('sharedStrings')),
    formats: await readFormats(archive, partOfType.get('styles'))
  }
  const sheets = parts.map(sheet => ({ ...sheet, read: () => readSheet(workbook, sheet.part) }))
  if (choice?.sheet !== undefined) return namedSheet(file, sheets, choice.sheet)
  return onlySheet(file, sheets, choice !== undefined)
}

export async function sheetsIn(bytes: Buffer, file: string): Promise<string[]> {
  const { parts } = await readContents(await openArchive(bytes, file))
  return parts.map(({ name }) => name)
}

async function readContents(
  archive: Archive
): Promise<{ parts: SheetPart[]; partOfType: Map<string, string>; countsFrom1904: boolean }> {
  const partOfId = new Map<string | undefined, string>()
  const partOfType = new Map([
    ['sharedStrings', 'xl/sharedStrings.xml'],
    ['styles', 'xl/styles.xml']
  ])
  await archive.visit('xl/_rels/workbook.xml.rels', {
    open: (_, { Id, Type = '', Target }) => {
      if (Target === undefined) return
      const part = posix.resolve('/xl', Target).slice(1)
      partOfId.set(Id, part)
      partOfType.set(posix.basename(Type), part)
    }
  })
  const parts: SheetPart[] = []
  let countsFrom1904 = false
  await archive.visit('xl/workbook.xml', {
    open: (name, attributes) => {
      if (name === 'workbookPr') countsFrom1904 ||= isTrue(attributes.date1904)
      if (name !== 'sheet') return
      const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1]
      parts.push({
        name: attributes.name ?? '',
        part: partOfId.get(id) ?? '',
        isHidden: /hidden/i.test(attributes.state ?? '')
      })
    }
  })
  return { parts, partOfType, countsFrom1904 }
}

const isTrue = (value: string | undefined): boolean => value === '1' || value === 'true'

async function readStrings(archive: Archive, part = ''): Promise<string[]> {
  const strings: string[] = []
  if (!archive.has(part)) return strings
  let isPhonetic = false
  await archive.visit(part, {
    open: name => {
      if (name === 'si') strings.push('')
      else if (name === 'rPh') isPhonetic = true
    },
    close: (name, text) => {
      if (name === 't' && !isPhonetic) strings[strings.length - 1] += text.replaceAll('_x000D_', '')
      else if (name === 'rPh') isPhonetic = false
    }
  })
  return strings
}

/** By a cell's style index. */
async function readFormats(archive: Archive, part = ''): Promise<CellFormat[]> {
  const formats: CellFormat[] = []
  if (!archive.has(part)) return formats
  const codes = new Map<string | undefined, string | undefined>()
  let isCellStyle = false
  await archive.visit(part, {
    open: (name, { numFmtId, formatCode }) => {
      if (name === 'numFmt') codes.set(numFmtId, formatCode)
      else if (name === 'cellXfs') isCellStyle = true
      else if (name === 'xf' && isCellStyle)
        formats.push(cellFormat(Number(numFmtId), codes.get(numFmtId)))
    },
    close: name => {
      if (name === 'cellXfs') isCellStyle = false
    }
  })
  return formats
}

async function readSheet(workbook: Workbook, part: string): Promise<SheetRows> {
  const { file, archive } = workbook
  const rows: Row[] = []
  let hiddenRows = 0
  // The row being read.
  let line = 0
  let cells: string[] = []
  let stored: boolean[] = []
  let formatWords: Record<number, string> | undefined
  let formatDivisors: Record<number, number> | undefined
  let isHidden = false
  // The cell being read.
  let column = -1
  let cell: Record<string, string | undefined> = {}
  let value = ''
  let hasFormula = false
  let isPhonetic = false
  await archive.visit(part, {
    open: (name, attributes) => {
      if (name === 'c') {
        column = attributes.r === undefined ? column + 1 : columnIndex(attributes.r)
        cell = attributes
        value = ''
        hasFormula = false
      } else if (name === 'row') {
        line = Number(attributes.r ?? line + 1)
        formatWords = undefined
        formatDivisors = undefined
        cells = []
        stored = []
        column = -1
        isHidden = isTrue(attributes.hidden)
      } else if (name === 'f') hasFormula = true
      else if (name === 'rPh') isPhonetic = true
    },
    close: (name, text) => {
      if (name === 'v' || (name === 't' && !isPhonetic)) value += text
      else if (name === 'rPh') isPhonetic = false
      else if (name === 'c') {
        if (value === '' && (!hasFormula || cell.t === 'str')) return
        workbook.cellCount += Math.max(1, column + 1 - cells.length)
        if (workbook.cellCount > MAX_CELLS || rows.length >= MAX_ROWS) {
          throw refusal(
            'too-large',
            `the sheet is larger than the limit of ${MAX_ROWS} rows and ${MAX_CELLS} cells`,
            'Remove the columns that are not needed, or group equal rows.',
            { file }
          )
        }
        cells[column] = cellText(workbook, cell, value)
        stored[column] = (cell.t ?? 'n') === 'n'
        if (!stored[column] || value === '') return
        const { words, divisor } = formatAt(workbook, cell)
        if (words !== '') formatWords = Object.assign(formatWords ?? {}, { [column]: words })
        if (divisor !== 1)
          formatDivisors = Object.assign(formatDivisors ?? {}, { [column]: divisor })
      } else if (name === 'row' && tidyCells(cells).length > 0) {
        const row = { line, cells, stored }
        const isPlain = formatWords === undefined && formatDivisors === undefined
        rows.push(isPlain ? row : { ...row, formatWords, formatDivisors })
        if (isHidden) hiddenRows++
      }
    }
  })
  return { rows, hiddenRows }
}

function columnIndex(reference: string): number {
  let index = 0
  for (let at = 0; reference.charCodeAt(at) >= 65; at++)
    index = 26 * index + (reference.charCodeAt(at) & 31)
  return Math.max(0, index - 1)
}

const GENERAL = cellFormat(0, undefined)

function formatAt({ formats }: Workbook, cell: Record<string, string | undefined>): CellFormat {
  return formats[Number(cell.s ?? 0)] ?? GENERAL
}

function cellText(
  workbook: Workbook,
  cell: Record<string, string | undefined>,
  value: string
): string {
  const { file, strings, countsFrom1904 } = workbook
  const type = cell.t ?? 'n'
  if (value === '') return '#FORMULA!'
  if (type === 'b') return isTrue(value) ? 'TRUE' : 'FALSE'
  if (type === 's') {
    if (strings[Number(value)] === undefined) throw damaged(file)
    return strings[Number(value)]
  }
  if (type !== 'n') return value
  return numberText(Number(value), formatAt(workbook, cell).kind, countsFrom1904)
}

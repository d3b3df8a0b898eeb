// The cells of an xlsx file (ECMA-376, SpreadsheetML). An error, a date or a formula with no value
// stays visible as text that is no number, so that it is refused and never skipped or taken for a
// lifetime.
import { posix } from 'node:path'
import { InputError } from '../../../reliability/input-error.ts'
import { wordsOfFormat } from './format-words.ts'
import { looksLikeNumber } from './table-numbers.ts'
import { MAX_CELLS, MAX_ROWS, type Row, type Table, tidyCells } from './table.ts'
import { quote } from '../wording.ts'
import { type Archive, damaged, openArchive } from './workbook-archive.ts'

type Kind = 'number' | 'percent' | 'date'
interface Format {
  readonly kind: Kind
  readonly words: string
}
interface Sheet {
  readonly name: string
  readonly part: string
  readonly isHidden: boolean
}
interface Workbook {
  readonly file: string
  readonly archive: Archive
  readonly strings: string[]
  readonly formats: Format[]
  cellCount: number
}

const DAY_ZERO = Date.UTC(1899, 11, 30)
const DAY = 86_400_000
/** The ranges of built-in number formats that show a date or a clock time. */
const DATE_FORMAT_IDS = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58]
]

export async function readWorkbook(bytes: Buffer, file: string): Promise<Table> {
  const archive = await openArchive(bytes, file)
  if (!archive.has('xl/workbook.xml')) {
    let kind = 'a zip archive with no Excel workbook'
    if (archive.has('content.xml')) kind = 'an OpenDocument file (.ods)'
    else if (archive.has('xl/workbook.bin')) kind = 'a binary Excel workbook (.xlsb)'
    throw new InputError(
      `this is ${kind}, which cannot be read`,
      'Save the table as .xlsx or CSV.',
      { file }
    )
  }
  const { sheets, partOfType } = await readContents(archive)
  const workbook = {
    file,
    archive,
    cellCount: 0,
    strings: await readStrings(archive, partOfType.get('sharedStrings')),
    formats: await readFormats(archive, partOfType.get('styles'))
  }
  const filled: Array<{ name: string; rows: Row[]; hiddenRows: number }> = []
  const wordy: typeof filled = []
  for (const { name, part } of sheets.filter(sheet => !sheet.isHidden)) {
    const sheet = await readSheet(workbook, part)
    if (sheet.rows.some(row => row.cells.some(looksLikeNumber))) filled.push({ name, ...sheet })
    else if (sheet.rows.length > 0) wordy.push({ name, ...sheet })
    if (filled.length > 1) {
      const names = filled.map(each => quote(each.name)).join(' and ')
      throw new InputError(
        `more than one sheet has numbers (${names}), and nothing says which to read`,
        'Hide or delete the other sheets, or save the right one as CSV.',
        { file }
      )
    }
  }
  if (filled.length === 0) filled.push(...wordy.splice(0, 1))
  const notes = filled.map(({ name }) => `The sheet ${quote(name)} is read.`)
  const hidden = sheets.filter(sheet => sheet.isHidden)
  notes.push(...hidden.map(({ name }) => `The hidden sheet ${quote(name)} is not read.`))
  const warnings: string[] = []
  if (filled.some(sheet => sheet.hiddenRows > 0)) {
    warnings.push(
      `${file}: rows that are hidden or filtered out are read like the others; ` +
        'delete any that do not belong'
    )
  }
  const wordySheets = wordy.map(({ name, rows }) => ({
    name,
    rows,
    warning: `${file}: the sheet ${quote(name)} has no numbers, and is not read`
  }))
  warnings.push(...wordySheets.map(({ warning }) => warning))
  return { file, rows: filled[0]?.rows ?? [], sheet: filled[0]?.name, wordySheets, notes, warnings }
}

async function readContents(
  archive: Archive
): Promise<{ sheets: Sheet[]; partOfType: Map<string, string> }> {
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
  const sheets: Sheet[] = []
  await archive.visit('xl/workbook.xml', {
    open: (name, attributes) => {
      if (name !== 'sheet') return
      const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1]
      sheets.push({
        name: attributes.name ?? '',
        part: partOfId.get(id) ?? '',
        isHidden: /hidden/i.test(attributes.state ?? '')
      })
    }
  })
  return { sheets, partOfType }
}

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
async function readFormats(archive: Archive, part = ''): Promise<Format[]> {
  const formats: Format[] = []
  if (!archive.has(part)) return formats
  const codes = new Map<string | undefined, string | undefined>()
  let isCellStyle = false
  await archive.visit(part, {
    open: (name, { numFmtId, formatCode }) => {
      if (name === 'numFmt') codes.set(numFmtId, formatCode)
      else if (name === 'cellXfs') isCellStyle = true
      else if (name === 'xf' && isCellStyle)
        formats.push(formatOf(Number(numFmtId), codes.get(numFmtId)))
    },
    close: name => {
      if (name === 'cellXfs') isCellStyle = false
    }
  })
  return formats
}

function formatOf(id: number, code: string | undefined): Format {
  return { kind: kindOf(id, code), words: wordsOfFormat(code ?? '') }
}

function kindOf(id: number, code: string | undefined): Kind {
  if (code === undefined) {
    if (id === 9 || id === 10) return 'percent'
    const isDate = DATE_FORMAT_IDS.some(([first, last]) => id >= first && id <= last)
    return isDate ? 'date' : 'number'
  }
  // Quoted text, escaped characters and [colours] say nothing of the value; [h] does.
  const symbols = code
    .slice(0, 255)
    .replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|standard/gi, '')
  if (/[ymdhs]/i.test(symbols)) return 'date'
  return symbols.includes('%') ? 'percent' : 'number'
}

async function readSheet(
  workbook: Workbook,
  part: string
): Promise<{ rows: Row[]; hiddenRows: number }> {
  const { file, archive } = workbook
  const rows: Row[] = []
  let hiddenRows = 0
  // The row being read.
  let line = 0
  let cells: string[] = []
  let stored: boolean[] = []
  let formatWords: Record<number, string> | undefined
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
        cells = []
        stored = []
        column = -1
        isHidden = attributes.hidden === '1' || attributes.hidden === 'true'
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
          throw new InputError(
            `the sheet is larger than the limit of ${MAX_ROWS} rows and ${MAX_CELLS} cells`,
            'Remove the columns that are not needed, or group equal rows.',
            { file }
          )
        }
        cells[column] = cellText(workbook, cell, value)
        stored[column] = (cell.t ?? 'n') === 'n'
        const words = workbook.formats[Number(cell.s ?? 0)]?.words ?? ''
        if (stored[column] && value !== '' && words !== '') {
          formatWords ??= {}
          formatWords[column] = words
        }
      } else if (name === 'row' && tidyCells(cells).length > 0) {
        const row = { line, cells, stored }
        rows.push(formatWords === undefined ? row : { ...row, formatWords })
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

function cellText(
  { file, strings, formats }: Workbook,
  { t: type = 'n', s: style = '0' }: Record<string, string | undefined>,
  value: string
): string {
  if (value === '') return '#FORMULA!'
  if (type === 'b') return value === '1' || value === 'true' ? 'TRUE' : 'FALSE'
  if (type === 's') {
    if (strings[Number(value)] === undefined) throw damaged(file)
    return strings[Number(value)]
  }
  if (type !== 'n') return value
  const number = Number(value)
  const format = formats[Number(style)]?.kind
  if (format === 'date') return new Date(DAY_ZERO + number * DAY).toJSON() ?? '#NUM!'
  return format === 'percent' ? `${Number((100 * number).toPrecision(15))}%` : String(number)
}

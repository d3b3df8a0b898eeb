// Which of a workbook's sheets is the table.
import { type Diagnostic, refusal, warning } from '../../../reliability/diagnostic.ts'
import type { InputError } from '../../../reliability/input-error.ts'
import { looksLikeDate } from '../dates.ts'
import { closest, quote, someOf } from '../wording.ts'
import { looksLikeNumber } from './table-numbers.ts'
import type { Row, Table } from './table.ts'

export interface Sheet {
  readonly name: string
  readonly isHidden: boolean
  readonly read: () => Promise<SheetRows>
}
export interface SheetRows {
  readonly rows: Row[]
  readonly hiddenRows: number
}
type ReadSheet = SheetRows & { readonly name: string }

export async function namedSheet(
  file: string,
  sheets: readonly Sheet[],
  wanted: string
): Promise<Table> {
  const loosely = (name: string): string => name.trim().normalize().toLowerCase()
  const sheet =
    sheets.find(({ name }) => name === wanted) ??
    sheets.find(({ name }) => loosely(name) === loosely(wanted))
  if (sheet !== undefined) return tableOf(file, { name: sheet.name, ...(await sheet.read()) })
  const names = sheets.map(({ name }) => name)
  const guess = closest(wanted, names)
  const hint =
    guess === undefined ? `Its sheets are ${someOf(names, 12)}.` : `Did you mean ${quote(guess)}?`
  throw refusal('no-such-sheet', `this workbook has no sheet ${quote(wanted)}`, hint, { file })
}

/** The one visible sheet with numbers. `canName` is whether its owner can write "sheet:". */
export async function onlySheet(
  file: string,
  sheets: readonly Sheet[],
  canName: boolean
): Promise<Table> {
  const visible: ReadSheet[] = []
  const filled: ReadSheet[] = []
  for (const { name, read } of sheets.filter(sheet => !sheet.isHidden)) {
    const sheet = { name, ...(await read()) }
    if (sheet.rows.length > 0) visible.push(sheet)
    if (holdsValues(sheet.rows)) filled.push(sheet)
    if (filled.length > 1) throw severalSheets(file, filled, canName)
  }
  const chosen = filled.at(0) ?? visible.find(({ rows }) => rows.some(hasDate)) ?? visible.at(0)
  const table =
    chosen === undefined ? { file, rows: [], notes: [], warnings: [] } : tableOf(file, chosen)
  const mend = canName && chosen ? `; if that is right, add ${sheetLine(chosen)} to the entry` : ''
  const fix = canName && chosen ? { sheet: chosen.name } : undefined
  const unread = (name: string): Diagnostic => {
    const message = `the sheet ${quote(name)} has no numbers, and is not read${mend}`
    return warning('unread-sheet', message, { file }, fix)
  }
  const wordySheets = visible
    .filter(sheet => sheet !== chosen)
    .map(({ name, rows }) => ({
      name,
      rows,
      warning: unread(name)
    }))
  const hidden = sheets.filter(sheet => sheet.isHidden)
  return {
    ...table,
    wordySheets,
    notes: [
      ...table.notes,
      ...hidden.map(({ name }) => `The hidden sheet ${quote(name)} is not read.`)
    ],
    warnings: [...table.warnings, ...wordySheets.map(sheet => sheet.warning)]
  }
}

const holdsValues = (rows: readonly Row[]): boolean =>
  rows.some(row => row.cells.some(looksLikeNumber))
const hasDate = (row: Row): boolean => row.cells.some(looksLikeDate)
const sheetLine = ({ name }: ReadSheet): string => `sheet: ${quote(name)}`

function severalSheets(file: string, filled: readonly ReadSheet[], canName: boolean): InputError {
  const names = filled.map(({ name }) => quote(name)).join(' and ')
  return refusal(
    'several-sheets',
    `more than one sheet has numbers (${names}), and nothing says which to read`,
    canName
      ? `Name the right one in the entry: ${filled.map(sheetLine).join(' or ')}`
      : 'Hide or delete the other sheets, or save the right one as CSV.',
    { file },
    canName ? { sheet: filled[0].name } : undefined
  )
}

function tableOf(file: string, { name, rows, hiddenRows }: ReadSheet): Table {
  const hiddenAreRead =
    'rows that are hidden or filtered out are read like the others; ' +
    'show them, and delete any that do not belong'
  const warnings = hiddenRows > 0 ? [warning('hidden-rows', hiddenAreRead, { file })] : []
  return { file, rows, sheet: name, notes: [`The sheet ${quote(name)} is read.`], warnings }
}

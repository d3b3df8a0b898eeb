// Accounts for what a curve's file holds besides the curve: other columns, and remarks.
import { cellAt, columnLetter, looksLikeNumber, type Row } from '../formats/tables/table-file.ts'
import { either } from '../formats/patterns.ts'
import { quote } from '../formats/wording.ts'
import { knownUnit, sameUnit } from '../units.ts'
import { powerIn, statisticOf } from './curve-names.ts'
import type { Column, Layout } from './table-layout.ts'
import { isMissing } from './table-rows.ts'

const FIGURE = String.raw`(fail\w*|unreliab\w*|reliab\w*|surviv\w*|probabilit\w*|figures|values)`
const BY_PERIOD = either(
  new RegExp(
    String.raw`\b(annual\w*|yearly|monthly|weekly|conditional|incremental) ${FIGURE}`,
    'i'
  ),
  new RegExp(String.raw`${FIGURE}.{0,30}\b(per|each) (year|annum|month|week|period|interval)`),
  /\b(not|non)[ -]?cumulative/
)
const SCALED_TIMES = /\bin (hundreds|thousands|millions|1,?000s)|(?<!\d ?)[x×] ?1[,. ]?000\b/i
const UNIT_OF_TIMES = /\b(?:times?|ages?|zeit) (?:(?:is|are) )?(?:given )?in (\p{L}+)/iu

/** By its heading where that is short and its own, and otherwise by its letter. */
function yamlName(column: Column, all: readonly Column[]): string {
  const { name, index } = column
  const isShared = all.some(other => other !== column && other.name === name)
  const isQuotable = name !== '' && quote(name) === JSON.stringify(name)
  return quote(isQuotable && !isShared ? name : `column ${columnLetter(index)}`)
}

export function ignoreLine(columns: readonly Column[], all: readonly Column[]): string {
  return `ignore: [${columns.map(column => yamlName(column, all)).join(', ')}]`
}

/** The line that keeps the first row's group. */
export function whereLine({ rows, columns }: Layout, column: Column): string {
  return `where: { ${yamlName(column, columns)}: ${quote(cellAt(rows[0], column.index))} }`
}

/** Whether a column sorts the rows into a few groups, as a part number or a temperature does. */
export function isGrouping(rows: readonly Row[], { index }: Column): boolean {
  const cells = rows.map(row => cellAt(row, index))
  const { size } = new Set(cells)
  return size > 1 && size < rows.length && !cells.includes('')
}

/** Notes the `others` that cannot matter, and warns of the rest. */
export function accountForColumns(layout: Layout, others: readonly Column[]): void {
  const { file, rows, columns, notes, warnings } = layout
  for (const column of others) {
    const cells = rows.map(row => cellAt(row, column.index))
    const reason = whyHarmless(column, cells)
    if (reason !== undefined) {
      notes.push(`Ignored: ${column.label}, ${reason}.`)
      continue
    }
    let doubt = ''
    if (isScaleMark(cells[0]))
      doubt = ', though it gives a scale, which belongs in the name of its column'
    else if (isGrouping(rows, column))
      doubt = `, though it may tell several curves apart; to read one, add ${whereLine(layout, column)}`
    warnings.push(
      `${file}: ${column.label} is not read${doubt}; ` +
        `if it does not matter, add ${ignoreLine([column], columns)}`
    )
  }
}

function isScaleMark(cell: string): boolean {
  return !looksLikeNumber(cell) && (powerIn(cell) !== undefined || SCALED_TIMES.test(cell))
}

function whyHarmless({ name }: Column, cells: readonly string[]): string | undefined {
  const filled = cells.filter(cell => cell !== '')
  if (filled.some(cell => isScaleMark(cell) || BY_PERIOD.test(cell))) return undefined
  if (cells.every(cell => cell === cells[0])) return 'which is the same in every row'
  const areNumbers = filled.every(cell => looksLikeNumber(cell) || isMissing(cell))
  if (areNumbers && statisticOf(name) !== undefined) return 'a statistic beside the curve'
  const first = Number(cells[0])
  if (first <= 1 && cells.every((cell, index) => cell === String(first + index)))
    return 'which numbers the rows'
  const areLabels = !filled.some(looksLikeNumber) && new Set(filled).size === filled.length
  return areLabels ? 'which labels the rows' : undefined
}

/** Warns of titles and footnotes that say something of the values that their headings do not. */
export function checkRemarks(
  { file, rows, remarks, warnings }: Layout,
  curve: Column,
  unit: string | undefined
): void {
  const last = rows[rows.length - 1]
  const inCell = cellAt(last, curve.index).endsWith('%') ? '%' : last.formatWords?.[curve.index]
  const hasScale = (powerIn(curve.name) ?? powerIn(inCell ?? '')) !== undefined
  for (const { cells, line } of remarks) {
    const text = cells.join(' ').slice(0, 1000)
    const warn = (doubt: string): number =>
      warnings.push(`${file}, line ${line}: this remark ${doubt}`)
    if (BY_PERIOD.test(text) && !/\bcum/i.test(curve.name)) {
      warn(
        `speaks of figures for each period, but ${curve.label} is read as the share since new; ` +
          'if it is that, put "cumulative" in its name'
      )
    }
    if (powerIn(text.replace(/\d\s*%/g, '')) !== undefined && !hasScale) {
      warn(
        `gives a scale, but the name of ${curve.label} has none; ` +
          'move the scale there if it is meant for that column, or else remove it'
      )
    }
    if (SCALED_TIMES.test(text) && !/\d|thousand|million|^k/.test(unit ?? ''))
      warn('gives a factor, which is not applied; write the values in full, and remove it')
    const said = knownUnit(UNIT_OF_TIMES.exec(text)?.[1] ?? '')
    if (said !== undefined && !sameUnit(said, unit))
      warn(`says that the times are in ${said}; if they are, give the entry unit: ${said}`)
  }
}

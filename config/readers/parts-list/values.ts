// The numbers in one row of a parts list, each with the unit that applies to it.
import { type Diagnostic, refusal } from '../../../reliability/diagnostic.ts'
import { InputError } from '../../../reliability/input-error.ts'
import { type NumberReader, numberReader } from '../../formats/tables/table-numbers.ts'
import { cellAt, type Row } from '../../formats/tables/table.ts'
import { isMissing } from '../../sheets/cells.ts'
import {
  EXAMPLES,
  type Measure,
  NO_MEASURE,
  parseMeasure,
  sameMeasure,
  scaled,
  splitNumber,
  suits
} from '../../sheets/measure.ts'
import type { Column } from '../../sheets/sheet.ts'
import { DIMENSIONS, mentionsScale, statedMeasure } from './headings.ts'
import { holdsValues, withCells } from './mapping.ts'
import { heedRemarks, type Remarks } from './remarks.ts'
import type { LawColumn, PartsSheet, Value } from './types.ts'

const EITHER_MARK = /^[1-9]\d{0,2}[.,]\d{3}$/
const PIECES = /^(pcs?|pieces?|ea|each|st|stk|stück|nos?|sets?)\.?$/i

/** A spreadsheet's error is no blank here, since no other column makes up for it. */
const statesService = (row: Row, { index }: Column): boolean =>
  !isMissing(cellAt(row, index)) || cellAt(row, index).startsWith('#')

/** Its errors have no place, unless their cause is outside the row. */
export class ValueReader {
  readonly #sheet: PartsSheet
  readonly #unit: string | undefined
  readonly #remarks: ReadonlyMap<LawColumn, Remarks>
  readonly #textColumns: readonly Column[]
  /** An error, if the file as a whole does not settle its decimal mark. */
  readonly #numbers: NumberReader | InputError

  constructor(sheet: PartsSheet) {
    this.#sheet = sheet
    this.#unit = sheet.reading.unit
    this.#remarks = new Map(this.#columns.map(column => [column, heedRemarks(sheet, column)]))
    const unread = [...sheet.unused, ...sheet.filters].map(column => withCells(sheet, column))
    this.#textColumns = unread.filter(column => !holdsValues(column))
    this.#numbers = orRefusal(() => this.#numbersOf(sheet.rows))
  }

  get #columns(): LawColumn[] {
    return [...this.#sheet.laws, ...this.#sheet.services]
  }

  get notes(): readonly string[] {
    return this.#numbers instanceof InputError ? [] : this.#numbers.notes
  }

  get warnings(): readonly Diagnostic[] {
    return this.#numbers instanceof InputError ? [] : this.#numbers.warnings
  }

  measureOf(column: LawColumn): Measure {
    return this.#remarks.get(column)?.measure ?? column.measure
  }

  filledIn(row: Row): LawColumn[] {
    // A spreadsheet's error, such as 1/0 in a derived column, is no value either.
    return this.#sheet.laws.filter(({ index }) => !isMissing(cellAt(row, index)))
  }

  valuesIn(row: Row): Value[] {
    return this.filledIn(row).map(column => this.#value(row, column))
  }

  hasService(row: Row): boolean {
    return this.#sheet.services.some(column => statesService(row, column))
  }

  servicesIn(row: Row): Value[] {
    const stated = this.#sheet.services.filter(column => statesService(row, column))
    return stated.map(column => this.#value(row, column))
  }

  #numbersOf(rows: readonly Row[]): NumberReader {
    const indices = this.#columns.map(({ index }) => index)
    const withoutMeasure = (cell: string, index: number): string =>
      indices.includes(index) ? (splitNumber(cell)?.digits ?? '') : cell
    const bare = rows.map(row => ({ ...row, cells: row.cells.map(withoutMeasure) }))
    return numberReader(this.#sheet.table, bare, indices)
  }

  #number(row: Row, column: Column, digits: string): number | undefined {
    if (!(this.#numbers instanceof InputError)) return this.#numbers.read(row, column.index, digits)
    if (EITHER_MARK.test(digits)) throw this.#numbers
    return this.#numbersOf([row]).read(row, column.index, digits)
  }

  #value(row: Row, column: LawColumn): Value {
    const { index, label } = column
    const byRemark = this.#remarks.get(column)?.refusal
    if (byRemark !== undefined) throw byRemark
    const dimension = DIMENSIONS[column.parameter]
    const example = `Write it like ${EXAMPLES[dimension]}.`
    const { digits = '', rest = '' } = splitNumber(cellAt(row, index)) ?? {}
    const number = this.#number(row, column, digits)
    if (number === undefined) throw refusal('not-a-number', `${label} holds no number`, example)
    if (number < 0)
      throw refusal('out-of-range', `the number in ${label} is negative`, 'Correct it.')
    if (rest === '') this.#refuseCutNumber(row, column)
    const own = parseMeasure(rest, this.#unit)
    const measure = own === undefined ? undefined : this.#completed(own, row, column)
    if (measure === undefined || !suits(measure, dimension)) {
      const problem = `what follows the number in ${label} is no known unit of a ${dimension}`
      throw refusal('unknown-unit', problem, example)
    }
    const mayBeLarge = dimension === 'time' || (dimension === 'rate' && measure.power < 0)
    const mayBeThousands =
      mayBeLarge &&
      number < 1000 &&
      row.stored?.[index] !== true &&
      EITHER_MARK.test(digits) &&
      /\.\d\d0$/.test(digits)
    const unit = dimension === 'probability' ? undefined : measure.unit
    return { column, amount: scaled(number, measure), unit, digits, mayBeThousands }
  }

  /** Between commas, an unquoted 2,5 or 50,000 spills into the next column. */
  #refuseCutNumber(row: Row, { index, label }: Column): void {
    const { table, allColumns } = this.#sheet
    if (table.delimiter !== ',' || !/^\d+$/.test(cellAt(row, index))) return
    const next = cellAt(row, index + 1)
    const isTooLong =
      row.cells.length > (allColumns.findLast(({ name }) => name !== '')?.index ?? 0) + 1
    const isBeforeText = this.#textColumns.some(text => text.index === index + 1)
    const spills = isTooLong ? /^\d/.test(next) : isBeforeText && /^\d+(e[+-]?\d+)?$/i.test(next)
    if (!spills && !/^0\d\d$/.test(next)) return
    const hint = 'Write it with no comma, or separate the columns with semicolons.'
    throw refusal('extra-cells', `a comma seems to have cut the number in ${label} in two`, hint)
  }

  /** A cell's own unit holds. A mere factor, as in "50k" or "2%", joins that of its column. */
  #completed(own: Measure, row: Row, column: LawColumn): Measure | undefined {
    const dimension = DIMENSIONS[column.parameter]
    if (own.unit !== undefined || dimension === 'number') return own
    if (dimension === 'probability' && own.power !== 0) return own
    const outer = this.#outerMeasure(row, column)
    if (own.power === 0) return outer
    // A workbook's 2% under "%/year" says per cent twice, and means it once.
    if (own.power === -2 && column.name.includes('%')) return outer
    const isOnlyFactor = outer.power === 0 || (own.power === -2 && /1[,. ]?000/.test(column.name))
    return isOnlyFactor ? { ...outer, power: outer.power + own.power } : undefined
  }

  #outerMeasure(row: Row, column: LawColumn): Measure {
    const above = this.measureOf(column)
    const beside = this.#measureBeside(row, column, above)
    if (beside !== undefined) {
      if (sameMeasure(above, NO_MEASURE) || sameMeasure(above, beside)) return beside
      const problem = `${column.units?.label} gives another unit than ${column.label} has`
      throw refusal('mixed-units', problem, 'Correct it, or take the unit out of the header.')
    }
    const byRemark = this.#remarks.get(column)?.unlessOwnUnit
    if (byRemark !== undefined) throw byRemark
    const remark = this.#textColumns.find(({ index }) => mentionsScale(cellAt(row, index)))
    const isBareRate = column.parameter === 'rate' && above.unit === undefined
    if (remark === undefined || !isBareRate) return above
    const problem = `${remark.label} speaks of a unit or a factor, and ${column.label} has none`
    throw refusal('factor-in-remark', problem, 'Write the unit after the number, as in "50 FIT".')
  }

  #measureBeside(row: Row, column: LawColumn, above: Measure): Measure | undefined {
    const text = column.units === undefined ? '' : cellAt(row, column.units.index)
    if (isMissing(text) || PIECES.test(text)) return undefined
    const dimension = DIMENSIONS[column.parameter]
    if (dimension === 'probability' && /^(prob\w*|pfd|fraction)$/i.test(text)) return undefined
    const stated = statedMeasure(text, dimension, this.#unit)
    if (stated !== undefined) return stated
    // One column of units serves a row's rate and its times alike.
    const time = statedMeasure(text, 'time', this.#unit)
    if (dimension === 'probability' && time?.unit !== undefined) return undefined
    const isOfAnother = time !== undefined || parseMeasure(text, this.#unit) !== undefined
    const isInHeader =
      above.unit !== undefined && (this.filledIn(row).length > 1 || above.unit === time?.unit)
    if (isOfAnother && isInHeader) return undefined
    if (dimension === 'rate' && time?.unit !== undefined) {
      return { ...time, power: -time.power, isRate: true }
    }
    const problem = `${column.units?.label} holds no known unit of a ${dimension}`
    throw refusal(
      'unknown-unit',
      problem,
      'Write one such as FIT, 1/h, hours or %, or leave it blank.'
    )
  }
}

export function orRefusal<T>(read: () => T): T | InputError {
  try {
    return read()
  } catch (error) {
    if (error instanceof InputError) return error
    throw error
  }
}

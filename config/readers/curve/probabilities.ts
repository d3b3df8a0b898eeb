// A column of probabilities, on whatever scale its heading, cells or number formats give.
import type { NumberReader } from '../../formats/tables/table-numbers.ts'
import { cellAt, type Row } from '../../formats/tables/table.ts'
import { shifted } from '../../sheets/factors.ts'
import { refuse } from '../../sheets/hints.ts'
import type { Column, Frame } from '../../sheets/sheet.ts'
import { hasFactor, powerIn, type Quantity, statesLevel } from './headings.ts'
import type { Probabilities } from './types.ts'

const PERCENT = -2
const SCALE_NAMES = new Map([
  [-2, 'per cent'],
  [-3, 'per mille'],
  [-6, 'ppm']
])
const NAME_SCALE = 'put (%), (‰) or (ppm) in the name of the column'

export function readProbabilities(
  sheet: Frame,
  column: Column,
  quantity: Quantity,
  numbers: NumberReader
): Probabilities {
  const { rows, notes } = sheet
  const written = rows.map(row => numberIn(sheet, row, column, numbers))
  const own = rows.map(row => powerOfCell(row, column))
  const bare = written.filter((_, index) => own[index] === undefined)
  const stated = powerOfHeading(sheet, column, own)
  const isSurvival = quantity === 'survival' && bare.length === rows.length
  if (stated !== undefined && isSurvival && bare.every(value => value <= 1)) {
    const problem = `the name of ${column.label} says ${SCALE_NAMES.get(stated)}, but no value is above 1`
    const hint =
      'Remove that from the name if these are fractions. ' +
      'Otherwise write them as percentages, with % after each value.'
    throw refuse(sheet, 'unclear-scale', problem, hint, rows[0])
  }
  const guess = stated === undefined ? guessScale(sheet, column, bare, isSurvival) : undefined
  const power = stated ?? (guess === undefined || guess === 'mixed' ? 0 : PERCENT)
  const scale = SCALE_NAMES.get(own[0] ?? power)
  const what = quantity === 'survival' ? 'Survival' : 'Failure'
  notes.push(`${what} is in ${column.label}${scale === undefined ? '' : `, in ${scale}`}.`)
  const values = written.map((value, index) => shifted(value, own[index] ?? power))
  const outside = values.findIndex(value => value < 0 || value > 1)
  if (outside === -1) return { column, values, guess }
  const problem = `the probability in ${column.label} is not between 0 and 1`
  const hint = `Correct it. Divide counts by the number of units. For shares on a scale, ${NAME_SCALE}.`
  throw refuse(sheet, 'not-a-probability', problem, hint, rows[outside])
}

function numberIn(sheet: Frame, row: Row, column: Column, numbers: NumberReader): number {
  const cell = cellAt(row, column.index)
  const value = numbers.read(row, column.index, cell.replace(/\s*%$/, ''))
  if (value !== undefined) return value
  let cause = /^#.*[!?A]$/.test(cell) ? 'a spreadsheet error' : 'no number'
  let hint = 'Give a probability such as 0.95 or 95%.'
  if ((powerIn(cell) ?? PERCENT) !== PERCENT) hint = `Write only the number, and ${NAME_SCALE}.`
  if (cell === '#FORMULA!') {
    cause = 'a formula that was never calculated'
    hint = 'Open the workbook in a spreadsheet, and save it.'
  }
  throw refuse(sheet, 'not-a-probability', `${column.label} has ${cause} in this row`, hint, row)
}

export function powerOfCell(row: Row, { index }: Column): number | undefined {
  if (cellAt(row, index).endsWith('%')) return PERCENT
  const words = row.formatWords?.[index]
  return words === undefined ? undefined : powerIn(words)
}

function powerOfHeading(
  sheet: Frame,
  { name, label, index }: Column,
  own: ReadonlyArray<number | undefined>
): number | undefined {
  const hasScaledFormat = (row: Row): boolean =>
    row.formatDivisors?.[index] !== undefined || hasFactor(row.formatWords?.[index] ?? '')
  if (hasFactor(name) || sheet.rows.some(hasScaledFormat)) {
    const problem = `the name or the number format of ${label} puts a factor on the probabilities`
    const hint = 'Write them in full, such as 0.0005, and remove the factor.'
    throw refuse(sheet, 'unclear-scale', problem, hint)
  }
  const stated = powerIn(name)
  const other = own.findIndex(power => power !== undefined && power !== stated)
  if (stated === undefined || other === -1) return stated
  const problem = `the name of ${label} says ${SCALE_NAMES.get(stated)}, but this cell shows another scale`
  throw refuse(sheet, 'unclear-scale', problem, 'Correct the one that is wrong.', sheet.rows[other])
}

/** For the `bare` values, of which neither the heading nor the cell gives a scale. */
function guessScale(
  { rows }: Frame,
  { name }: Column,
  bare: readonly number[],
  isSurvival: boolean
): Probabilities['guess'] {
  // A survival that starts at exactly 100 can be nothing else; one that starts at 1.02 is a mistake.
  if (isSurvival && bare[0] === 100) return 'starts at 100'
  if (statesLevel(name) && bare.some(value => value > 1)) return 'has values above 1'
  const isMixed = bare.length < rows.length && bare.some(value => value !== 0 && value !== 1)
  return isMixed ? 'mixed' : undefined
}

// A column of probabilities, on whatever scale its heading, cells or number formats give.
import { InputError } from '../../reliability/input-error.ts'
import { cellAt, type NumberReader, type Row } from '../formats/tables/table-file.ts'
import { hasFactor, powerIn, type Quantity, statesLevel } from './curve-names.ts'
import type { Column, Layout } from './table-layout.ts'

const PERCENT = 2
const SCALE_NAMES: Record<number, string> = { 2: 'per cent', 3: 'per mille', 6: 'ppm' }
const NAME_SCALE = 'put (%), (‰) or (ppm) in the name of the column'

export interface Probabilities {
  readonly values: number[]
  readonly halfSteps: number[]
}

export function readProbabilities(
  layout: Layout,
  column: Column,
  quantity: Quantity,
  numbers: NumberReader
): Probabilities {
  const { file, rows, notes } = layout
  const written = rows.map(row => numberIn(file, row, column, numbers))
  const own = rows.map(row => powerOfCell(row, column))
  const bare = written.filter((_, index) => own[index] === undefined)
  const stated = powerOfHeading(layout, column, own)
  const isSurvival = quantity === 'survival' && bare.length === rows.length
  if (stated !== undefined && isSurvival && bare.every(value => value <= 1)) {
    throw new InputError(
      `the name of ${column.label} says ${SCALE_NAMES[stated]}, but no value is above 1`,
      'Remove that from the name if these are fractions. ' +
        'Otherwise write them as percentages, with % after each value.',
      { file, line: rows[0].line }
    )
  }
  const power = stated ?? guessPower(layout, column, bare, isSurvival)
  const scale = SCALE_NAMES[own[0] ?? power] as string | undefined
  const what = quantity === 'survival' ? 'Survival' : 'Failure'
  notes.push(`${what} is in ${column.label}${scale === undefined ? '' : `, in ${scale}`}.`)
  const values = written.map((value, index) => scaledDown(value, own[index] ?? power))
  const outside = values.findIndex(value => value < 0 || value > 1)
  if (outside !== -1) {
    throw new InputError(
      `the probability in ${column.label} is not between 0 and 1`,
      `Correct it. Divide counts by the number of units. For shares on a scale, ${NAME_SCALE}.`,
      { file, line: rows[outside].line }
    )
  }
  return { values, halfSteps: values.map(halfLastDigit) }
}

function numberIn(file: string, row: Row, column: Column, numbers: NumberReader): number {
  const cell = cellAt(row, column.index)
  const value = numbers.read(row, column.index, cell.replace(/\s*%$/, ''))
  if (value !== undefined) return value
  const place = { file, line: row.line }
  if (cell === '#FORMULA!') {
    const problem = `${column.label} has a formula that was never calculated`
    throw new InputError(problem, 'Open the workbook in a spreadsheet, and save it.', place)
  }
  const cause = /^#.*[!?A]$/.test(cell) ? 'a spreadsheet error' : 'no number'
  const hint =
    (powerIn(cell) ?? PERCENT) === PERCENT
      ? 'Give a probability such as 0.95 or 95%.'
      : `Write only the number, and ${NAME_SCALE}.`
  throw new InputError(`${column.label} has ${cause} in this row`, hint, place)
}

function powerOfCell(row: Row, { index }: Column): number | undefined {
  if (cellAt(row, index).endsWith('%')) return PERCENT
  const words = row.formatWords?.[index]
  return words === undefined ? undefined : powerIn(words)
}

function powerOfHeading(
  { file, rows, place }: Layout,
  { name, label, index }: Column,
  own: ReadonlyArray<number | undefined>
): number | undefined {
  const hasScaledFormat = (row: Row): boolean =>
    row.formatDivisors?.[index] !== undefined || hasFactor(row.formatWords?.[index] ?? '')
  if (hasFactor(name) || rows.some(hasScaledFormat)) {
    throw new InputError(
      `the name or the number format of ${label} puts a factor on the probabilities`,
      'Write them in full, such as 0.0005, and remove the factor.',
      place
    )
  }
  const stated = powerIn(name)
  const other = own.findIndex(power => power !== undefined && power !== stated)
  if (stated === undefined || other === -1) return stated
  throw new InputError(
    `the name of ${label} says ${SCALE_NAMES[stated]}, but this cell shows another scale`,
    'Correct the one that is wrong.',
    { file, line: rows[other].line }
  )
}

/** For the `bare` values, of which neither the heading nor the cell gives a scale. */
function guessPower(
  { file, rows, warnings }: Layout,
  { name, label }: Column,
  bare: readonly number[],
  isSurvival: boolean
): number {
  // A survival curve that starts at exactly 100 can be nothing else; one that starts at 1.02 is a
  // mistake.
  const startsAt100 = isSurvival && bare[0] === 100
  if (startsAt100 || (statesLevel(name) && bare.some(value => value > 1))) {
    warnings.push(
      `${file}: ${label} ${startsAt100 ? 'starts at 100' : 'has values above 1'}, ` +
        'so it is read as percentages; put (%) in its name if that is right'
    )
    return PERCENT
  }
  const isPlain = (value: number): boolean => value === 0 || value === 1
  if (bare.length < rows.length && !bare.every(isPlain)) {
    warnings.push(
      `${file}: only some values in ${label} show a scale such as %, and the others are read ` +
        'as fractions; write them all in the same way'
    )
  }
  return 0
}

/** Moving the exponent is exact where dividing is not: 99.9% is the same number as 0.999. */
function scaledDown(value: number, power: number): number {
  if (power === 0) return value
  const [digits, exponent] = value.toExponential().split('e')
  return Number(`${digits}e${Number(exponent) - power}`)
}

/** The most by which rounding to the digits shown can have moved a value. */
function halfLastDigit(value: number): number {
  const [digits, exponent] = value.toExponential().split('e')
  return 0.5 * 10 ** (Number(exponent) - Math.max(0, digits.length - 2))
}

// An owner's curve is as secret as its test data, so no message repeats one of its values.
import { InputError, type Place } from '../../reliability/input-error.ts'
import type { Reach } from '../../reliability/reach.ts'
import { either } from '../formats/patterns.ts'
import { plainWords } from './column-names.ts'
import { reachColumn, readReach } from './curve-reach.ts'
import { cellAt, numberReader, type NumberReader, readTable } from '../formats/tables/table-file.ts'
import { type Column, type Layout, layOut, notATime, statedUnit } from './table-layout.ts'

const SURVIVAL = either(
  /^(s|r|s t|r t)$/,
  /\b(surv|survival|surviving|survivor|survived|reliability|zuverlassigkeit|fiabilite)\b/
)
const FAILURE = either(
  /^(f|q|f t|q t)$/,
  /\b(failure|failed|failing|unreliability|cdf|ausfallwahrscheinlichkeit)\b/
)
const SOMETHING_ELSE = either(
  /\b(lower|upper|low|high|lcl|ucl|ci|bound|limit|err|error|se|sd|std)\b/,
  /\b(rate|density|hazard|number|count|n)\b/
)
const ROUNDING = 1e-9
/** Two values can err in opposite ways, and a spreadsheet may have rounded the bound. */
const NOISE_IN_BOUNDS = 2.1
const NAME_THEM = 'Give the file the header "time,survival".'

export interface CurveFile {
  /** Ascending, without repeats. */
  readonly times: number[]
  readonly survival: number[]
  /** 1 − survival, with the digits of the file's own failure column if it has one. */
  readonly failure: number[]
  readonly unit?: string
  /** If the file marks it, as survseal's own curve.csv does. */
  readonly reach?: Reach
  readonly notes: string[]
  readonly warnings: string[]
}

interface Probabilities {
  readonly values: number[]
  readonly halfSteps: number[]
}

export async function readCurve(file: string): Promise<CurveFile> {
  const table = await readTable(file)
  const layout = layOut(table)
  const { rows, notes, warnings } = layout
  if (rows.length === 0)
    throw new InputError(
      'the file holds no curve',
      'Give a time and a survival probability in each row.',
      { file }
    )
  const columns = chooseColumns(layout)
  const used = [columns.time, columns.survival, columns.failure].filter(
    column => column !== undefined
  )
  const { unit, column: unitColumn } = statedUnit(layout, columns.time)
  const indices = used.map(({ index }) => index)
  const numbers = numberReader(table, rows, indices)
  notes.push(
    ...numbers.notes,
    `Times are in ${columns.time.label}${unit === undefined ? '' : `, in ${unit}`}.`
  )
  warnings.push(...numbers.warnings)

  const placeOf = (index: number): Place => ({ file, line: rows[index].line })
  const times = rows.map((row, index) => {
    const time = numbers.read(row, columns.time.index)
    if (time === undefined) throw notATime(cellAt(row, columns.time.index), 'time', placeOf(index))
    if (time < 0)
      throw new InputError(
        'this time is negative',
        'Count times from when the component was new.',
        placeOf(index)
      )
    return time
  })
  const alive = columns.survival && readProbabilities(layout, columns.survival, 'Survival', numbers)
  const dead = columns.failure && readProbabilities(layout, columns.failure, 'Failure', numbers)
  const marked = reachColumn(layout)
  const reach = marked && readReach(layout, marked, times)
  const noisy = layout.columns.find(({ name }) => plainWords(name) === 'error bound')
  const errorBound = (noisy && numbers.read(rows[0], noisy.index)) ?? 0
  // Where survseal's own curve is level, rounding and the noise of encryption can make it rise.
  const noise = marked === undefined ? 0 : ROUNDING + NOISE_IN_BOUNDS * errorBound
  const known = [...used, unitColumn, marked, marked && noisy]
  const ignored = layout.columns.filter(column => !known.includes(column))
  notes.push(...ignored.map(({ label }) => `Ignored: ${label}.`))

  const survival: number[] = []
  const failure: number[] = []
  for (let index = 0; index < rows.length; index++) {
    const lives = alive?.values[index]
    const fails = dead?.values[index]
    const hasBoth = lives !== undefined && fails !== undefined
    const gap = hasBoth ? Math.abs(lives + fails - 1) : 0
    const rounding = (alive?.halfSteps[index] ?? 0) + (dead?.halfSteps[index] ?? 0)
    if (gap > ROUNDING + Math.min(0.01, rounding)) {
      throw new InputError(
        'survival and failure do not add up to 1 in this row',
        'Correct them, or remove one of the two columns.',
        placeOf(index)
      )
    }
    // The smaller of the two has the digits that matter, unless it was rounded more coarsely.
    const byFailure =
      fails !== undefined && (lives === undefined || (fails < 0.5 && (fails > 0 || lives === 1)))
    const agree = hasBoth && gap <= 1e-15
    survival.push(byFailure && !agree ? 1 - fails : (lives ?? NaN))
    failure.push(byFailure || agree ? (fails ?? NaN) : 1 - survival[index])
    if (index === 0) continue
    if (times[index] <= times[index - 1])
      throw new InputError(
        'this time is not later than the one before it',
        'Sort the rows by time, and give each time once.',
        placeOf(index)
      )
    const isLevel = survival[index] === survival[index - 1]
    const rise = survival[index] - survival[index - 1]
    if (rise <= 0 && !(isLevel && failure[index] < failure[index - 1])) continue
    if (rise >= noise) {
      throw new InputError(
        'survival rises here, and a survival curve can only fall or stay level',
        'Correct the row. If the column is the probability of having failed, call it "failure".',
        placeOf(index)
      )
    }
    survival[index] = survival[index - 1]
    failure[index] = failure[index - 1]
  }
  return { times, survival, failure, unit, reach, notes, warnings }
}

function chooseColumns({ columns, place }: Layout): {
  time: Column
  survival?: Column
  failure?: Column
} {
  if (columns.length === 2 && columns.every(({ name }) => name === ''))
    return { time: columns[0], survival: columns[1] }
  const only = (found: Column[], what: string): Column | undefined => {
    if (found.length > 1)
      throw new InputError(
        `both ${found[0].label} and ${found[1].label} could be the ${what}`,
        'Remove or rename one of them.',
        place
      )
    return found[0]
  }
  const spelled = (pattern: RegExp): Column[] =>
    columns.filter(({ name, role }) => {
      const words = plainWords(name.replace(/\(\s*%\s*\)/, ''))
      return (
        pattern.test(words) &&
        !SOMETHING_ELSE.test(words) &&
        (role !== 'time' || /\b(at|by)\b/.test(words))
      )
    })
  const survival = only(spelled(SURVIVAL), 'survival')
  const failure = only(spelled(FAILURE), 'probability of failure')
  if (survival === undefined && failure === undefined) {
    throw new InputError(
      'no column is named as the survival',
      `${NAME_THEM} Give a list of lifetimes as "data:" instead of "curve:".`,
      place
    )
  }
  const rest = columns.filter(column => column !== survival && column !== failure)
  const named = rest.filter(({ role }) => role === 'time')
  const leftOver = rest.length === 1 && rest[0].role === 'unknown' ? rest[0] : undefined
  const time = only(named, 'times') ?? leftOver
  if (time === undefined) throw new InputError('no column is named as the times', NAME_THEM, place)
  return { time, survival, failure }
}

function readProbabilities(
  { file, rows, notes, warnings }: Layout,
  column: Column,
  what: string,
  numbers: NumberReader
): Probabilities {
  const cells = rows.map(row => cellAt(row, column.index))
  const written = rows.map((row, index) => {
    const value = numbers.read(row, column.index, cells[index].replace(/\s*%$/, ''))
    if (value === undefined)
      throw new InputError(
        `${column.label} has no number in this row`,
        'Give a probability such as 0.95 or 95%.',
        { file, line: row.line }
      )
    return value
  })
  const bare = written.filter((_, index) => !cells[index].endsWith('%'))
  const saysPercent = /%|percent|pct|prozent/i.test(column.name)
  // A survival curve that starts at exactly 100 can be nothing else; one that starts at 1.02 is a
  // mistake.
  const isBareSurvival = what === 'Survival' && bare.length > 0 && bare.length === rows.length
  const arePercent = saysPercent || (isBareSurvival && bare[0] === 100)
  if (saysPercent && isBareSurvival && bare.every(value => value <= 1)) {
    throw new InputError(
      `the name of ${column.label} says per cent, but no value is above 1`,
      'Remove the % from the name if these are fractions. Otherwise write % after each value.',
      { file, line: rows[0].line }
    )
  }
  if (arePercent && !saysPercent)
    warnings.push(
      `${file}: ${column.label} starts at 100, so it is read as percentages; ` +
        'put % in its name if that is right'
    )
  const isPercent = (index: number): boolean => arePercent || cells[index].endsWith('%')
  notes.push(`${what} is in ${column.label}${isPercent(0) ? ', in per cent' : ''}.`)
  const values = written.map((value, index) => (isPercent(index) ? fromPercent(value) : value))
  const outside = values.findIndex(value => value < 0 || value > 1)
  if (outside !== -1) {
    throw new InputError(
      `the probability in ${column.label} is not between 0 and 1`,
      'Correct it. For percentages, put % in the name of the column or after each value.',
      { file, line: rows[outside].line }
    )
  }
  return { values, halfSteps: values.map(halfLastDigit) }
}

/** Moving the exponent is exact where dividing is not: 99.9% is the same number as 0.999. */
function fromPercent(value: number): number {
  const [digits, exponent] = value.toExponential().split('e')
  return Number(`${digits}e${Number(exponent) - 2}`)
}

/** The most by which rounding to the digits shown can have moved a value. */
function halfLastDigit(value: number): number {
  const [digits, exponent] = value.toExponential().split('e')
  return 0.5 * 10 ** (Number(exponent) - Math.max(0, digits.length - 2))
}

// An owner's curve is as secret as its test data, so no message repeats one of its values.
import { InputError } from '../../reliability/input-error.ts'
import type { Reach } from '../../reliability/reach.ts'
import { numberReader, readTable, type Table } from '../formats/tables/table-file.ts'
import { plainWords } from './column-names.ts'
import { chooseColumns } from './curve-columns.ts'
import { accountForColumns, checkRemarks } from './curve-doubts.ts'
import { type Probabilities, readProbabilities } from './curve-probabilities.ts'
import { reachColumn, readReach } from './curve-reach.ts'
import { checkTimes, readTimes } from './curve-times.ts'
import type { Reading } from './reading.ts'
import { applyWhere, columnCalled } from './selection.ts'
import { type Column, type Layout, layOut } from './table-layout.ts'

const ROUNDING = 1e-9
/** Two values can err in opposite ways, and a spreadsheet may have rounded the bound. */
const NOISE_IN_BOUNDS = 2.1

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

type CurveReading = Pick<Reading, 'sheet' | 'where' | 'ignore'> & { readonly unit?: string }
type Shares = Pick<CurveFile, 'survival' | 'failure'>

export async function readCurve(file: string, reading: CurveReading = {}): Promise<CurveFile> {
  const table = await readTable(file, { sheet: reading.sheet })
  const layout = select(table, reading)
  const { rows, notes, warnings } = layout
  const columns = chooseColumns(layout)
  const used = [columns.time, columns.survival, columns.failure].filter(
    column => column !== undefined
  )
  const indices = used.map(({ index }) => index)
  const numbers = numberReader(table, rows, indices)
  notes.push(...numbers.notes)
  warnings.push(...numbers.warnings)

  const { times, unit, unitColumn } = readTimes(layout, columns.time, numbers)
  const marked = reachColumn(layout)
  const noisy = marked && layout.columns.find(({ name }) => plainWords(name) === 'error bound')
  const known = [...used, unitColumn, marked, noisy]
  const others = layout.columns.filter(column => !known.includes(column))
  checkTimes(layout, columns.time, times, others, reading.unit)
  const reach = marked && readReach(layout, marked, times)

  const alive = columns.survival && readProbabilities(layout, columns.survival, 'survival', numbers)
  const dead = columns.failure && readProbabilities(layout, columns.failure, 'failure', numbers)
  const shares = combine(layout, alive, dead)
  const errorBound = (noisy && numbers.read(rows[0], noisy.index)) ?? 0
  // Where survseal's own curve is level, rounding and the noise of encryption can make it rise.
  const noise = marked === undefined ? 0 : ROUNDING + NOISE_IN_BOUNDS * errorBound
  levelRises(layout, shares, noise, alive === undefined)

  const [, curve] = used
  if (alive === undefined) checkNotStates(layout, curve, shares.failure)
  accountForColumns(layout, others)
  checkRemarks(layout, curve, unit ?? reading.unit)
  return { times, ...shares, unit, reach, notes, warnings }
}

/** The rows and columns that the entry leaves to be read. */
function select(table: Table, { where, ignore = [] }: CurveReading): Layout {
  const whole = layOut(table)
  if (whole.rows.length === 0) {
    const hint = 'Give a time and a survival probability in each row.'
    throw new InputError('the file holds no curve', hint, { file: table.file })
  }
  const kept = applyWhere(whole, where)
  const ignored = ignore.map(heading => columnCalled(whole, heading, 'ignore'))
  whole.notes.push(
    ...kept.notes,
    ...ignored.map(({ label }) => `Ignored, as the entry says: ${label}.`)
  )
  // Beside a column of units or of reach, "where" picks the rows, and the column still counts.
  const stillCounts = ({ name }: Column): boolean => /^(units?|reach)$/.test(plainWords(name))
  const settled = [...ignored, ...kept.columns.filter(column => !stillCounts(column))]
  return {
    ...whole,
    rows: kept.rows,
    columns: whole.columns.filter(column => !settled.includes(column))
  }
}

function combine({ file, rows }: Layout, alive?: Probabilities, dead?: Probabilities): Shares {
  const survival: number[] = []
  const failure: number[] = []
  for (const [index, { line }] of rows.entries()) {
    const lives = alive?.values[index]
    const fails = dead?.values[index]
    const hasBoth = lives !== undefined && fails !== undefined
    const gap = hasBoth ? Math.abs(lives + fails - 1) : 0
    const rounding = (alive?.halfSteps[index] ?? 0) + (dead?.halfSteps[index] ?? 0)
    if (gap > ROUNDING + Math.min(0.01, rounding)) {
      throw new InputError(
        'survival and failure do not add up to 1 in this row',
        'Correct them, or name the one that is not a share since new under "ignore".',
        { file, line }
      )
    }
    // The smaller of the two has the digits that matter, unless it was rounded more coarsely.
    const byFailure =
      fails !== undefined && (lives === undefined || (fails < 0.5 && (fails > 0 || lives === 1)))
    const agree = hasBoth && gap <= 1e-15
    survival.push(byFailure && !agree ? 1 - fails : (lives ?? NaN))
    failure.push(byFailure || agree ? (fails ?? NaN) : 1 - survival[index])
  }
  return { survival, failure }
}

/** Levels a rise below `noise`, in place, and refuses any other. */
function levelRises(
  { file, rows }: Layout,
  { survival, failure }: Shares,
  noise: number,
  isFailure: boolean
): void {
  for (let index = 1; index < rows.length; index++) {
    const rise = survival[index] - survival[index - 1]
    if (rise < 0 || (rise === 0 && failure[index] >= failure[index - 1])) continue
    if (rise >= noise) throw wrongWay(isFailure).at({ file, line: rows[index].line })
    survival[index] = survival[index - 1]
    failure[index] = failure[index - 1]
  }
}

function wrongWay(isFailure: boolean): InputError {
  const byPeriod = 'If it has a figure for each period, accumulate them into the share since new.'
  return isFailure
    ? new InputError(
        'the probability of failure falls here, and the share failed since new can only rise',
        `Correct the row. If the column is the share still working, call it "survival". ${byPeriod}`
      )
    : new InputError(
        'survival rises here, and a survival curve can only fall or stay level',
        `Correct the row. If the column is the share failed since new, call it "failure". ${byPeriod}`
      )
}

function checkNotStates(
  { file, warnings }: Layout,
  { name, label }: Column,
  failure: readonly number[]
): void {
  const areStates = failure.includes(1) && failure.every(value => value === 0 || value === 1)
  if (!areStates || /prob|cdf|cum|unrel|\(t\)/i.test(name)) return
  warnings.push(
    `${file}: ${label} holds only 0 and 1, like the states of a life test; give a test as ` +
      '"data:" instead of "curve:", or else call the column "cumulative failure"'
  )
}

// An owner's curve is as secret as its test data, so no message repeats one of its values.
import type { Diagnostic } from '../../../reliability/diagnostic.ts'
import type { InputError } from '../../../reliability/input-error.ts'
import { numberReader } from '../../formats/tables/table-numbers.ts'
import type { Row } from '../../formats/tables/table.ts'
import type { Declarer } from '../../sheets/declaration.ts'
import { refuse, say } from '../../sheets/hints.ts'
import { type Reader, trySheet, valuesOf } from '../../sheets/reader.ts'
import type { Frame, Reading } from '../../sheets/sheet.ts'
import { plainWords } from '../../sheets/words.ts'
import { isUnrelated } from '../times/headings.ts'
import { TIMES_VOCABULARY } from '../times/vocabulary.ts'
import { inferMapping } from './mapping.ts'
import { readProbabilities } from './probabilities.ts'
import { readReach } from './reach.ts'
import { CURVE_RULES } from './rules/table.ts'
import { readTimes } from './times.ts'
import { type Curve, CURVE_ROLES, type CurveSheet, type Probabilities } from './types.ts'

const ROUNDING = 1e-9
/** Two values can err in opposite ways, and a spreadsheet may have rounded the bound. */
const NOISE_IN_BOUNDS = 2.1

type Shares = Pick<Curve, 'survival' | 'failure'>

export const CURVE: Reader<Reading, CurveSheet, Curve> = {
  vocabulary: {
    ...TIMES_VOCABULARY,
    // A column of units or of reach still counts when "where" picks rows by it.
    isCandidate: (column, isFilter) =>
      isFilter
        ? /^(units?|reach)$/.test(plainWords(column.name))
        : !column.isEmpty || !isUnrelated(column)
  },
  noData: {
    problem: 'the file holds no curve',
    hint: 'Give a time and a survival probability in each row.'
  },
  infer: inferMapping,
  parse,
  rules: CURVE_RULES
}

export async function readCurve(
  file: string,
  reading: Reading = {}
): Promise<Curve & { warnings: Diagnostic[] }> {
  return valuesOf(await trySheet(file, reading, CURVE))
}

export const CURVE_DECLARER: Declarer<Curve> = {
  roles: CURVE_ROLES,
  guesses: () => ({}),
  values: ({ times, survival, failure, reach, unit }) => ({ times, survival, failure, reach, unit })
}

function parse(sheet: CurveSheet): Curve {
  const { table, rows, time, errorBound, reachColumn } = sheet
  const { survival, failure } = sheet.shareColumns
  const indices = [time, survival, failure].flatMap(column => column?.index ?? [])
  const numbers = numberReader(table, rows, indices)
  sheet.notes.push(...numbers.notes)
  const timed = readTimes(sheet, numbers)
  const reach = reachColumn && readReach(sheet, reachColumn, timed.times)
  const alive = survival && readProbabilities(sheet, survival, 'survival', numbers)
  const dead = failure && readProbabilities(sheet, failure, 'failure', numbers)
  const combined = combine(sheet, alive, dead)
  const bound = (errorBound && numbers.read(rows[0], errorBound.index)) ?? 0
  // Where survseal's own curve is level, rounding and the noise of encryption can make it rise.
  levelRises(sheet, combined, reachColumn === undefined ? 0 : ROUNDING + NOISE_IN_BOUNDS * bound)
  const shares = [alive, dead].filter(read => read !== undefined)
  return { ...sheet, ...timed, ...combined, shares, reach, numberWarnings: numbers.warnings }
}

/** The most by which rounding to the digits shown can have moved a value. */
function halfLastDigit(value: number): number {
  const [digits, exponent] = value.toExponential().split('e')
  return 0.5 * 10 ** (Number(exponent) - Math.max(0, digits.length - 2))
}

function combine(sheet: Frame, alive?: Probabilities, dead?: Probabilities): Shares {
  const survival: number[] = []
  const failure: number[] = []
  for (const [index, row] of sheet.rows.entries()) {
    const lives = alive?.values[index]
    const fails = dead?.values[index]
    const hasBoth = lives !== undefined && fails !== undefined
    const gap = hasBoth ? Math.abs(lives + fails - 1) : 0
    if (hasBoth && gap > ROUNDING + Math.min(0.01, halfLastDigit(lives) + halfLastDigit(fails))) {
      const problem = 'survival and failure do not add up to 1 in this row'
      const hint = 'Correct them, or name the one that is not a share since new under "ignore".'
      throw refuse(sheet, 'not-a-probability', problem, hint, row)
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
function levelRises(sheet: CurveSheet, { survival, failure }: Shares, noise: number): void {
  for (let index = 1; index < survival.length; index++) {
    const rise = survival[index] - survival[index - 1]
    if (rise < 0 || (rise === 0 && failure[index] >= failure[index - 1])) continue
    if (rise >= noise) throw wrongWay(sheet, sheet.rows[index])
    survival[index] = survival[index - 1]
    failure[index] = failure[index - 1]
  }
}

function wrongWay(sheet: CurveSheet, row: Row): InputError {
  const [problem, other] = sheet.shareColumns.survival
    ? [
        'survival rises here, and a survival curve can only fall or stay level',
        'failed since new, call it "failure"'
      ]
    : [
        'the probability of failure falls here, and the share failed since new can only rise',
        'still working, call it "survival"'
      ]
  const hint = say`Correct the row. If the column is the share ${other}. If it has a figure for
    each period, accumulate them into the share since new.`
  return refuse(sheet, 'rising-survival', problem, hint, row)
}

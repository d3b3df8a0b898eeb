// Reads a life test. Every column and skipped row is understood, a label, or
// named in a warning. Test data are secret and messages reach logs, so none repeats a lifetime.
import type { Diagnostic } from '../../../reliability/diagnostic.ts'
import { tally, totals } from '../../../reliability/inference/life-data.ts'
import { numberReader } from '../../formats/tables/table-numbers.ts'
import { firstCell } from '../../sheets/cells.ts'
import type { Declarer } from '../../sheets/declaration.ts'
import { refuse } from '../../sheets/hints.ts'
import { type Reader, trySheet, valuesOf } from '../../sheets/reader.ts'
import { isUnrelated, mentionsSurvivors } from '../times/headings.ts'
import { TIMES_VOCABULARY } from '../times/vocabulary.ts'
import { clockOf } from './clock.ts'
import { LIFE_ROLES, type LifeReading } from './keys.ts'
import { inferMapping } from './mapping.ts'
import { observe } from './observations.ts'
import { allowsSurvivors } from './outcome-columns.ts'
import { readingNotes } from './reading-notes.ts'
import { LIFE_RULES } from './rules/table.ts'
import { cutSideCells } from './side-cells.ts'
import { readStates, statesKey } from './states.ts'
import type { LifeSheet, LifeTest } from './types.ts'

const MAX_UNITS = 1e12

export const LIFE_DATA: Reader<LifeReading, LifeSheet, LifeTest> = {
  vocabulary: {
    ...TIMES_VOCABULARY,
    cutSideCells,
    // One that speaks of survivors gives the state of the rows below it.
    isTitle: row => !mentionsSurvivors(firstCell(row)),
    // An empty column "failed" is a fault to report, and "where" may pick among the states.
    isCandidate: (column, isFilter) => !isUnrelated(column) || !(column.isEmpty || isFilter)
  },
  noData: {
    problem: 'the file holds no lifetimes',
    hint: 'Give each tested unit a row, with its time as a plain number.'
  },
  infer: inferMapping,
  parse,
  rules: LIFE_RULES
}

export async function readLifeData(
  file: string,
  reading: LifeReading = {}
): Promise<LifeTest & { warnings: Diagnostic[] }> {
  return valuesOf(await trySheet(file, reading, LIFE_DATA))
}

export const LIFE_DECLARER: Declarer<LifeTest> = {
  roles: LIFE_ROLES,
  guesses: test => {
    const [states] = test.states
    if (states !== undefined)
      return test.reading.failedCode === undefined ? { states: statesKey(test, states) } : {}
    const isOpen = allowsSurvivors(test) || test.failed || totals(test.data).withdrawn > 0
    return isOpen ? {} : { every: 'failed' }
  },
  values: ({ data, unit }) => ({ data, unit })
}

function parse(sheet: LifeSheet): LifeTest {
  const { time, lastWorking, entry, quantity, failed, suspended, surviving } = sheet
  const { acceleration } = sheet.declared
  const numeric = [time, lastWorking, entry, quantity, failed, suspended, surviving, acceleration]
  const indices = numeric.flatMap(column => column?.index ?? [])
  const numbers = numberReader(sheet.table, sheet.rows, indices)
  sheet.notes.push(...numbers.notes)
  const clock = clockOf(sheet, numbers)
  const states = sheet.stateColumns.map(column => readStates(sheet, column))
  const rows = { ...sheet, ...clock, states, numbers }
  const data = tally(observe(rows))
  checkSize(sheet, totals(data).tested)
  sheet.notes.push(...readingNotes(sheet, data))
  return { ...rows, data, numberWarnings: numbers.warnings }
}

function checkSize(sheet: LifeSheet, tested: number): void {
  if (tested === 0) {
    const problem = 'every quantity is zero, so the file holds no lifetimes'
    const hint = 'Give the number of units that each row stands for, with those that did not fail.'
    throw refuse(sheet, 'no-data', problem, hint, {})
  }
  if (tested <= MAX_UNITS) return
  const problem = `the quantities add up to more than the limit of ${MAX_UNITS} units`
  const hint = 'Check that the right column is named as the quantity.'
  throw refuse(sheet, 'too-large', problem, hint, {})
}

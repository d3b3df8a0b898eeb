// The rules for a life test, in the order in which they are applied.
import type { Reader } from '../../../sheets/reader.ts'
import { blankInWhere } from '../../../sheets/rules/blank-in-where.ts'
import { unknownWords } from '../../../sheets/rules/unknown-words.ts'
import { unusedColumn } from '../../../sheets/rules/unused-column.ts'
import type { ColumnRole } from '../../../sheets/sheet.ts'
import { mentionsSurvivors } from '../../times/headings.ts'
import { type Subject, unknownWordsIn } from '../../times/known-words.ts'
import { extraCells } from '../../times/rules/extra-cells.ts'
import { skippedRows } from '../../times/rules/skipped-rows.ts'
import { unclearFactor } from '../../times/rules/unclear-factor.ts'
import { LIFE_ROLES, type LifeReading } from '../keys.ts'
import { otherReadings } from '../other-readings.ts'
import type { LifeSheet, LifeTest } from '../types.ts'
import { ambiguousCount } from './ambiguous-count.ts'
import { ambiguousStart } from './ambiguous-start.ts'
import { ambiguousState } from './ambiguous-state.ts'
import { ambiguousSuspensions } from './ambiguous-suspensions.ts'
import { blankStart } from './blank-start.ts'
import { calendarTime } from './calendar-time.ts'
import { countTotal } from './count-total.ts'
import { factorInRemark } from './factor-in-remark.ts'
import { guessedColumn } from './guessed-column.ts'
import { hiddenStates } from './hidden-states.ts'
import { inspectionLog } from './inspection-log.ts'
import { lateRemoval } from './late-removal.ts'
import { legendDiffers } from './legend-differs.ts'
import { missingSurvivors } from './missing-survivors.ts'
import { oneStress } from './one-stress.ts'
import { pooledTables } from './pooled-tables.ts'
import { runningTotal } from './running-total.ts'
import { sampleSize } from './sample-size.ts'
import { summaryRow } from './summary-row.ts'
import { survivorsInRemark } from './survivors-in-remark.ts'
import { timeOfDay } from './time-of-day.ts'
import { unusedKey } from './unused-key.ts'
import { warrantyChart } from './warranty-chart.ts'
import { workOrders } from './work-orders.ts'
import { zeroLifetime } from './zero-lifetime.ts'

const SUBJECTS: Readonly<Record<string, Subject | undefined>> = {
  time: 'time',
  lastWorking: 'start',
  entry: 'start',
  installed: 'date',
  removed: 'date',
  state: 'state'
}

function unknownIn({ reading }: LifeSheet, { column, role }: ColumnRole): string[] {
  const isExplained =
    (role === 'state' && (reading.states ?? reading.failedCode) !== undefined) ||
    (role === 'time' && reading.every === 'suspended' && mentionsSurvivors(column.name))
  return isExplained ? [] : unknownWordsIn(column.name, SUBJECTS[role] ?? 'count', reading.unit)
}

export const LIFE_RULES: Reader<LifeReading, LifeSheet, LifeTest>['rules'] = {
  frame: [warrantyChart, workOrders, extraCells, skippedRows, blankInWhere, pooledTables],
  mapping: [
    calendarTime,
    runningTotal,
    guessedColumn,
    summaryRow,
    ambiguousCount,
    ambiguousSuspensions,
    ambiguousStart,
    hiddenStates,
    inspectionLog,
    unknownWords(LIFE_ROLES, unknownIn),
    unusedColumn(otherReadings),
    oneStress
  ],
  values: [
    unclearFactor,
    timeOfDay,
    lateRemoval,
    ambiguousState,
    legendDiffers,
    blankStart,
    zeroLifetime,
    missingSurvivors,
    countTotal,
    factorInRemark,
    sampleSize,
    survivorsInRemark,
    unusedKey
  ]
}

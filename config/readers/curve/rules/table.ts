// The rules for a curve, in the order in which they are applied.
import type { Reader } from '../../../sheets/reader.ts'
import { blankInWhere } from '../../../sheets/rules/blank-in-where.ts'
import { unknownWords } from '../../../sheets/rules/unknown-words.ts'
import { unusedColumn } from '../../../sheets/rules/unused-column.ts'
import type { ColumnRole, Reading } from '../../../sheets/sheet.ts'
import { unknownWordsIn } from '../../times/known-words.ts'
import { extraCells } from '../../times/rules/extra-cells.ts'
import { skippedRows } from '../../times/rules/skipped-rows.ts'
import { unclearFactor } from '../../times/rules/unclear-factor.ts'
import { type Curve, CURVE_ROLES, type CurveSheet } from '../types.ts'
import { otherReadings } from '../unused-columns.ts'
import { calendarTime } from './calendar-time.ts'
import { factorInRemark } from './factor-in-remark.ts'
import { guessedColumn } from './guessed-column.ts'
import { notACurve } from './not-a-curve.ts'
import { unclearScale } from './unclear-scale.ts'
import { unknownReach } from './unknown-reach.ts'

const unknownIn = ({ reading }: CurveSheet, { column, role }: ColumnRole): string[] =>
  unknownWordsIn(column.name, role === 'time' ? 'time' : 'share', reading.unit)

export const CURVE_RULES: Reader<Reading, CurveSheet, Curve>['rules'] = {
  frame: [extraCells, skippedRows, blankInWhere],
  mapping: [guessedColumn, unknownWords(CURVE_ROLES, unknownIn), unusedColumn(otherReadings)],
  values: [calendarTime, unclearFactor, unclearScale, notACurve, unknownReach, factorInRemark]
}

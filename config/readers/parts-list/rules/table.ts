// The rules for a parts list, and for each row that the design needs.
import type { Rule } from '../../../rule.ts'
import type { Reader } from '../../../sheets/reader.ts'
import { blankInWhere } from '../../../sheets/rules/blank-in-where.ts'
import { unusedColumn } from '../../../sheets/rules/unused-column.ts'
import type { PartRow, PartsList, PartsReading, PartsSheet } from '../types.ts'
import { otherReadings } from '../unused-columns.ts'
import { conditionInRemark } from './condition-in-remark.ts'
import { lawsDisagree } from './laws-disagree.ts'
import { mixedFailureKinds } from './mixed-failure-kinds.ts'
import { namelessRow } from './nameless-row.ts'
import { otherLaw } from './other-law.ts'
import { secondHeader } from './second-header.ts'
import { unlikelyValue } from './unlikely-value.ts'

export const PARTS_RULES: Reader<PartsReading, PartsSheet, PartsList>['rules'] = {
  frame: [secondHeader, blankInWhere],
  mapping: [mixedFailureKinds, unusedColumn(otherReadings)],
  values: [namelessRow, conditionInRemark]
}

export const ROW_RULES: ReadonlyArray<Rule<PartRow>> = [otherLaw, lawsDisagree, unlikelyValue]

// What a title or a footnote may say of the times, in life data and in curves alike.
import type { Row } from '../../formats/tables/table.ts'
import type { Finding } from '../../rule.ts'
import { textOf } from '../../sheets/cells.ts'
import { say, toSet, unlessMeant } from '../../sheets/hints.ts'
import type { Frame } from '../../sheets/sheet.ts'
import { knownUnit, sameUnit } from '../../units.ts'

const ACCELERATION = /accelerat|\bAF\b|raffung|\b(field|use) (hours|cycles|years)|equivalent to/i
const UNIT_OF_TIMES =
  /\b(?:(?:life)?times?|lives|life|ages?|zeit(?:en)?) (?:(?:is|are) )?(?:given )?in (\p{L}{2,}|[hsd]\b)/iu

export const speaksOfAcceleration = (row: Row): boolean => ACCELERATION.test(textOf(row))

/** `unit` is the one that the times are read in. */
export function* otherUnitIn(sheet: Frame, row: Row, unit: string | undefined): Generator<Finding> {
  const said = knownUnit(UNIT_OF_TIMES.exec(textOf(row))?.[1] ?? '')
  if (said === undefined || sameUnit(said, unit)) return
  yield {
    problem: `this remark says that the times are in ${said}`,
    hint: unlessMeant(sheet, row, say`If they are, write ${toSet(sheet, { unit: said })}.`),
    place: row
  }
}

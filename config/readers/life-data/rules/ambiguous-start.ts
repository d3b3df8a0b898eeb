import { cellAt } from '../../../formats/tables/table.ts'
import type { Rule } from '../../../rule.ts'
import { filledCells, precedes, roughNumber } from '../../../sheets/contents.ts'
import { say, toIgnore, toName } from '../../../sheets/hints.ts'
import type { Column } from '../../../sheets/sheet.ts'
import { plainWords } from '../../../sheets/words.ts'
import { stateOfWord } from '../../times/state-words.ts'
import type { LifeSheet } from '../types.ts'

const INTERVAL = /\blast\b|\b(lower|left)\b.*\b(upper|right|end)\b/

export const ambiguousStart: Rule<LifeSheet> = {
  code: 'ambiguous-start',
  about: 'A column of earlier times could be inspections, ages at entry, or readings of a meter.',
  *check(sheet) {
    const { rows, time, lastWorking: start, stateColumns, declared } = sheet
    if (start === undefined || declared.lastWorking !== undefined) return
    if (rows.some(row => roughNumber(row, start) > roughNumber(row, time))) {
      const hint = say`Correct it, or write ${toIgnore(sheet, start)}.`
      yield {
        problem: `${start.label} is sometimes later than ${time.label}`,
        hint,
        refuses: true
      }
    }
    const headings = plainWords(`${start.name} ${time.name}`)
    if (INTERVAL.test(headings) || showsIntervals(sheet, start)) return
    const refuses = stateColumns.length > 0 && !/\b(lower|left)\b/.test(headings)
    const problem = `${start.label} and ${time.label} can be read in more than one way`
    yield {
      problem: refuses ? problem : `${problem}, and are read as intervals of failure`,
      hint: say`If a failure lies between the two, write ${toName(sheet, { lastWorking: start })}.
        If it is the age at which the unit came under observation, write
        ${toName(sheet, { entry: start })}. If both are readings of a meter, give their difference as
        the time.`,
      refuses
    }
  }
}

/** An open end, an exact time or a state such as I belongs to inspections, and not to late entry. */
function showsIntervals({ rows, time, stateColumns }: LifeSheet, start: Column): boolean {
  const words = stateColumns.flatMap(column => filledCells(rows, column)).map(stateOfWord)
  if (words.includes('interval') || words.includes('left')) return true
  if (!precedes(rows, start, time)) return true
  return rows.some(
    row =>
      Number.isNaN(roughNumber(row, time)) ||
      cellAt(row, start.index) === '*' ||
      (stateColumns.length === 0 && !(roughNumber(row, start) < roughNumber(row, time)))
  )
}

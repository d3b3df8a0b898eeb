import { totals } from '../../../../reliability/inference/life-data.ts'
import type { Row } from '../../../formats/tables/table.ts'
import type { Rule } from '../../../rule.ts'
import { textOf } from '../../../sheets/cells.ts'
import { unlessMeant } from '../../../sheets/hints.ts'
import { mentionsSurvivors, roleOf } from '../../times/headings.ts'
import { stateOfWord } from '../../times/state-words.ts'
import { ADD_SURVIVORS, labelled, statedSizes } from '../remarks.ts'
import type { LifeTest } from '../types.ts'

const UNLISTED = /\b(more|further|others?|rest|remaining|additional|not (listed|shown))\b/i
const ENDED_EARLY =
  /\b(stopped|terminated|truncated|failures only|only (the )?fail\w+|first fail\w+|sudden death|remain\w+)\b/i

/** Whether it has a word that would mean "had not failed" in a column of states. */
const hasSurvivorWord = (text: string): boolean =>
  (text.match(/\p{L}{2,}/gu) ?? []).some(word => stateOfWord(word) === 'withdrawn')

export const survivorsInRemark: Rule<LifeTest> = {
  code: 'survivors-in-remark',
  about: 'A title or a footnote speaks of units that had not failed, and that may have no row.',
  *check(sheet) {
    if (sheet.reading.every === 'suspended') return
    // A stated size tells for certain, and has a rule of its own.
    const { tested, withdrawn } = totals(sheet.data)
    const isWhole = sheet.rows.length === sheet.allRows.length
    const tells = (size: number): boolean =>
      isWhole || size === tested || size !== sheet.allRows.length
    if (statedSizes(sheet).some(({ size }) => tells(size))) return
    const couldBeSize = (row: Row): boolean =>
      labelled(row).some(
        ({ label, value }) =>
          value > tested && ['unknown', 'quantity', 'runningTotal'].includes(roleOf(label))
      )
    const row = sheet.remarks.find(row => {
      const text = textOf(row)
      if (withdrawn > 0) return mentionsSurvivors(text) && UNLISTED.test(text)
      // Where a column says that every unit failed, one such word is too little to doubt it.
      if (sheet.states.length === 0 && hasSurvivorWord(text)) return true
      return mentionsSurvivors(text) || ENDED_EARLY.test(text) || couldBeSize(row)
    })
    if (row === undefined) return
    const problem =
      withdrawn > 0
        ? 'this speaks of units that may have no row'
        : 'this may speak of units that had not failed, but every unit is read as failed'
    yield { problem, hint: unlessMeant(sheet, row, ADD_SURVIVORS), place: row }
  }
}

import { cellAt } from '../../../formats/tables/table.ts'
import { quote } from '../../../formats/wording.ts'
import type { Rule } from '../../../rule.ts'
import { textOf } from '../../../sheets/cells.ts'
import { unlessMeant } from '../../../sheets/hints.ts'
import { mentionsSurvivors } from '../../times/headings.ts'
import { type State, stateOfWord } from '../../times/state-words.ts'
import { remarksAndSummaries } from '../remarks.ts'
import type { LifeTest } from '../types.ts'

/** The start of an entry in a legend, such as "S = " or "* denotes ". */
const ENTRY =
  /(?<![^\s,;:(#])([*+]|[\p{L}\d]{1,3}) ?(?:=|(?<!\p{L})(?:means|denotes|indicates|marks)\b)/u

const READ_AS: Readonly<Record<State, string>> = {
  failed: 'a failure',
  withdrawn: 'a unit that had not failed',
  left: 'a failure before its time',
  interval: 'a failure between two inspections'
}

export const legendDiffers: Rule<LifeTest> = {
  code: 'legend-differs',
  about: 'A title or a footnote explains a code or a mark, and not as it is read.',
  *check(sheet) {
    for (const row of remarksAndSummaries(sheet)) {
      const [, ...entries] = textOf(row).split(ENTRY)
      for (let at = 0; at < entries.length; at += 2) {
        const [sign, meaning] = [entries[at], entries[at + 1]]
        const isMark = sign === '*' || sign === '+'
        const state = isMark ? stateOfMark(sheet, sign) : stateOfCode(sheet, sign)
        if (state === undefined || state === stateIn(meaning)) continue
        const mend = isMark
          ? 'Take the marks out, and add a column "state" with F or S in each row.'
          : 'Say what each code means, under "states".'
        yield {
          problem: `${quote(sign)} is read as ${READ_AS[state]}, but this line may say otherwise`,
          hint: unlessMeant(sheet, row, mend),
          place: row
        }
      }
    }
  }
}

const stateOfMark = ({ rows, time }: LifeTest, mark: string): State | undefined =>
  rows.some(row => /\d/.test(cellAt(row, time.index)) && cellAt(row, time.index).endsWith(mark))
    ? 'withdrawn'
    : undefined

/** Undefined if no row has the code, or if the owner has said what the codes mean. */
function stateOfCode({ reading, states }: LifeTest, code: string): State | undefined {
  if ((reading.states ?? reading.failedCode) !== undefined) return undefined
  const spellings = states.flatMap(({ of }) => [...of])
  return spellings.find(([spelling]) => spelling.toLowerCase() === code.toLowerCase())?.[1]
}

function stateIn(meaning: string): State | undefined {
  const whole = stateOfWord(meaning)
  if (whole !== undefined) return whole
  if (mentionsSurvivors(meaning)) return 'withdrawn'
  const words = meaning.match(/\p{L}{2,}/gu) ?? []
  return words.map(stateOfWord).find(state => state !== undefined)
}

import { quote } from '../../../formats/wording.ts'
import type { Finding, Rule } from '../../../rule.ts'
import { say } from '../../../sheets/hints.ts'
import { plainWords } from '../../../sheets/words.ts'
import type { State } from '../../times/state-words.ts'
import { eitherCode, eitherState, toState } from '../states.ts'
import type { LifeTest, States } from '../types.ts'

/** Some words mean a failure to a statistician, and the opposite on a test bench or in the field. */
export const ambiguousState: Rule<LifeTest> = {
  code: 'ambiguous-state',
  about: 'A word, a code or a blank could mean a failure, or a unit that had not failed.',
  *check(sheet) {
    const isSettled = sheet.states.length > 1 || sheet.reading.failedCode !== undefined
    for (const states of sheet.states) {
      yield* ambiguousWords(sheet, states)
      if (states.codes.includes('')) yield blankAsNo(sheet, states)
      else if (isCensoringCode(states) && !isSettled) yield eitherWay(sheet, states)
    }
  }
}

function* ambiguousWords(sheet: LifeTest, states: States): Generator<Finding> {
  const { column, cells, words, codes } = states
  const all = [...states.of].filter(([cell]) => !codes.includes(cell))
  const hasFailures = all.some(([, state]) => state !== 'withdrawn')
  for (const cell of words) {
    const word = plainWords(cell)
    const others = (state: State): string[] =>
      all
        .flatMap(([other, its]) => (its === state ? plainWords(other) : []))
        .filter(other => other !== word)
    const refuses = word === 'complete' && others('failed').length > 0
    const isUnsure =
      (word === 'complete' && !others('withdrawn').some(other => other.includes('cens'))) ||
      (word === 'removed' && !hasFailures) ||
      (word === 'c' && !hasFailures && others('withdrawn').length > 0)
    if (!refuses && !isUnsure) continue
    const problem = `${quote(cell)} in ${column.label} could be a failure, or a unit that had not failed`
    const taken = `, and is read as the ${states.of.get(cell) === 'failed' ? 'former' : 'latter'}`
    const hint = eitherState(sheet, [cell])
    yield { problem: refuses ? problem : problem + taken, hint, place: cells.get(cell), refuses }
  }
}

/** Under "Censored", most programs write 1 for a unit that had not failed, and some for a failure. */
function isCensoringCode({ column, codes }: States): boolean {
  const isBare = /\bcensored\b/.test(plainWords(column.name)) && !column.name.includes('=')
  return isBare && codes.some(cell => /\d/.test(cell))
}

function eitherWay(sheet: LifeTest, { column, codes }: States): Finding {
  return {
    problem: `1 in ${column.label} is read as still working and 0 as failed, but programs write it both ways`,
    hint: eitherCode(sheet, column, codes)
  }
}

function blankAsNo(sheet: LifeTest, { column, of }: States): Finding {
  const spelling = (state: State): string[] => [...of.keys()].filter(cell => of.get(cell) === state)
  const asRead = toState(sheet, { failed: spelling('failed'), suspended: spelling('withdrawn') })
  return {
    problem: `a blank in ${column.label} is read as "no"`,
    hint: say`If that is right, write ${asRead}.`
  }
}

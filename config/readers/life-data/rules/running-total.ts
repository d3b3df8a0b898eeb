import type { Rule } from '../../../rule.ts'
import { isConstant, isRowNumber, trendOf } from '../../../sheets/contents.ts'
import { plainWords } from '../../../sheets/words.ts'
import { anyOf } from '../../times/headings.ts'
import { namesUnits } from '../other-readings.ts'
import type { LifeSheet } from '../types.ts'

const METER = anyOf('cum cumul\\w* accum\\w* running_total total meter odometer counter reading')
const EVENT_NUMBER = /\b(failure|event|repair|breakdown|fault|incident)\b/

export const runningTotal: Rule<LifeSheet> = {
  code: 'running-total',
  about: "The times look like one repaired machine's meter, read at each of its failures.",
  *check(sheet) {
    const { rows, time, roles, unused, declared } = sheet
    if (declared.time !== undefined || trendOf(rows, time) !== 'rises') return
    const labels = roles.flatMap(({ role, column }) => (role === 'label' ? column : []))
    const numbersFailures = labels.some(({ name }) => EVENT_NUMBER.test(plainWords(name)))
    const isOneUnit = unused.some(column => namesUnits(column) && isConstant(rows, column))
    const namesEach = labels.some(column => namesUnits(column) || !isRowNumber(rows, column))
    const isMeter = METER.test(plainWords(time.name)) && !namesEach
    if (!numbersFailures && !isOneUnit && !isMeter) return
    yield {
      problem: `${time.label} only rises, like the running total of one machine that was repaired after each failure, but each row is read as a new unit's whole life`,
      hint:
        'If so, give the time from each failure to the next, and a last row with the state S for ' +
        'the time since. If each row is another unit, label the units, in a column "Serial", ' +
        'or confirm the reading with "survseal component --declare".',
      name: time.label
    }
  }
}

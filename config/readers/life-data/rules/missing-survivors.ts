import { type LifeData, totals } from '../../../../reliability/inference/life-data.ts'
import type { Rule } from '../../../rule.ts'
import { roughNumber } from '../../../sheets/contents.ts'
import { ifLikely, say, toName, toSet } from '../../../sheets/hints.ts'
import { plainWords } from '../../../sheets/words.ts'
import { asNoFailure } from '../other-readings.ts'
import type { LifeTest } from '../types.ts'

export const missingSurvivors: Rule<LifeTest> = {
  code: 'missing-survivors',
  about: 'Every unit is read as failed, in a sheet that looks as if some outlived the test.',
  *check(sheet) {
    const { rows, data, states, failed, suspended, surviving, quantity, time } = sheet
    const saysStates = sheet.reading.every ?? states[0] ?? suspended ?? surviving
    const areLots = sheet.declared.failed && sheet.declared.quantity
    if (totals(data).withdrawn > 0 || saysStates !== undefined || areLots) return
    // A time at which nothing failed is a readout of units that were still on test.
    const hasEmptyReadout = quantity && rows.some(row => roughNumber(row, quantity) === 0)
    const isReadout =
      hasEmptyReadout || /\b(readout|read out|inspect\w*)\b/.test(plainWords(time.name))
    const counts = failed ?? (isReadout && !sheet.declared.quantity ? quantity : undefined)
    if (counts !== undefined)
      yield {
        problem: `${counts.label} counts failures, but nothing says how many units were tested, so all are read as failed`,
        hint: say`Add a column "suspended" with the units that had not failed, in the row of the
          time when they left the test. If every unit failed, write
          ${toName(sheet, { time, quantity: counts })}.`
      }
    else if (endsInCrowd(data))
      yield {
        problem:
          'many units share the last time, as survivors do when a test ends, but all are read as failed',
        hint: say`Add a column "state" with F or S in each row.
          ${ifLikely(data.times.length === 1, asNoFailure(sheet))} If all failed, write
          ${toSet(sheet, { every: 'failed' }).text}.`
      }
  }
}

function endsInCrowd({ failed }: LifeData): boolean {
  const last = failed.at(-1) ?? 0
  return last >= 3 && failed.subarray(0, -1).every(count => 2 * count < last)
}

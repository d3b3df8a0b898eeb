import { independentModel } from './binomial.ts'
import { type ComponentModel, countAtMost, isLater } from '../component.ts'
import { refusal } from '../diagnostic.ts'

/** The times never fall. A repeated time is a step. */
export interface CurveTable {
  readonly times: ArrayLike<number>
  readonly survival: ArrayLike<number>
  readonly failure: ArrayLike<number>
}

/** Independent components that follow the table, with straight lines between its rows. */
export function curveTableModel({ times, survival, failure }: CurveTable): ComponentModel {
  const last = times.length - 1
  function oddsAt(time: number): number {
    if (isLater(times[0], time) && failure[0] > 0) {
      const problem = "a time that is asked for is before the curve table's first row"
      const hint = 'Add a row for time 0, usually with survival 1, or ask for later times.'
      throw refusal('outside-curve', problem, hint)
    }
    if (isLater(time, times[last]) && survival[last] > 0) {
      const problem = "a time that is asked for is after the curve table's last row"
      const hint =
        'Extend the table, or ask for earlier times. Check that "unit" is that of the table.'
      throw refusal('outside-curve', problem, hint)
    }
    const next = countAtMost(times, time)
    if (next === 0) return survival[0] / failure[0]
    if (next > last) return survival[last] / failure[last]
    const between = (values: ArrayLike<number>): number =>
      values[next - 1] * (times[next] - time) + values[next] * (time - times[next - 1])
    return between(survival) / between(failure)
  }
  return independentModel(time => Math.abs(oddsAt(time)))
}

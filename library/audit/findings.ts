/** What an auditor should know of a design that the run was truly of. */
import { plural, quote } from '../../config/formats/wording.ts'
import type { Study } from '../../config/study.ts'
import { toFixedPoint } from '../../protocol/fixed-point.ts'
import { columnOf, type Table } from '../../protocol/table-slots.ts'
import { swings } from '../../reliability/influence.ts'
import { rowCount } from '../../reliability/signature.ts'
import { variesWithTime } from '../../reliability/system-table.ts'
import { formatSmall } from '../number-text.ts'

/**
 * A type that moves the table less than this, beside the type that moves it most, hides nothing.
 */
const NEGLIGIBLE_SHARE = 1e-3

/** At each time, for each type, as the table was sent. One time stands for all that are alike. */
function swingsByTime({ chain, made, table: system }: Study, table: Table): number[][] {
  const counts = made.flat().map(({ count }) => count)
  const values = new Float64Array(rowCount(counts))
  return chain.times.slice(0, variesWithTime(system) ? undefined : 1).map((_, time) => {
    const valueIn = columnOf(table, time)
    for (let row = 0; row < values.length; row++)
      values[row] = toFixedPoint(valueIn(row), chain.precision)
    return swings(counts, values).map(swing => swing / 10 ** chain.precision)
  })
}

function matters(atTime: readonly number[], type: number): boolean {
  return atTime[type] > NEGLIGIBLE_SHARE * Math.max(...atTime)
}

export function findingsIn(study: Study, table: Table): string[] {
  const types = study.made.flatMap((ofOne, hop) =>
    ofOne.map(({ name }) => ({ name: quote(name), maker: study.chain.manufacturers[hop].name }))
  )
  const byTime = swingsByTime(study, table)
  const idle = types.flatMap(({ name, maker }, type) => {
    if (byTime.some(atTime => matters(atTime, type))) return []
    const most = Math.max(...byTime.map(atTime => atTime[type]))
    const how =
      most === 0
        ? 'never matters'
        : `hardly matters: it can move the curve by at most ${formatSmall(most)}`
    return [`The type ${name} from ${maker} ${how}.`]
  })
  const deciding = byTime.map(atTime => types.filter((_, type) => matters(atTime, type)))
  const lone = study.chain.manufacturers.flatMap(({ name: maker }) => {
    const alone = deciding.filter(
      those => those.length > 0 && those.every(type => type.maker === maker)
    )
    if (alone.length === 0) return []
    const names = [...new Set(alone.flat().map(({ name }) => name))]
    const when =
      alone.length === byTime.length
        ? ''
        : ` at ${alone.length} of the ${plural(byTime.length, 'time')}`
    return [
      `${maker} alone decides the curve${when}, through ${names.join(' and ')}. ` +
        `The result shows the designer what ${maker} contributed, with no other manufacturer's data to hide it.`
    ]
  })
  return [...lone, ...idle]
}

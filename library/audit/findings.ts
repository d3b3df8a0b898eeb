/** What an auditor should know of a design that the run was truly of. */
import { quote } from '../../config/formats/wording.ts'
import type { Study } from '../../config/study.ts'
import { columnOf, type Table } from '../../protocol/table-slots.ts'
import { columnCount } from '../../reliability/bound.ts'
import { swings } from '../../reliability/influence.ts'
import { rowCount } from '../../reliability/signature.ts'
import { variesWithTime } from '../../reliability/system-table.ts'
import { formatSmall, timeText } from '../../views/number-text.ts'

/**
 * A type that moves the table less than this, beside the type that moves it most, hides nothing.
 */
const NEGLIGIBLE_SHARE = 1e-3
const ROUNDING = 1e-15

interface Column {
  readonly time: number
  /** For each type. */
  readonly swings: readonly number[]
}

/**
 * The table's columns, a bound's included. If they are all alike, one is enough. Time 0 is left
 * out, as it shows nothing of a test.
 */
function columnsOf({ columns, made, table: system }: Study, table: Table): Column[] {
  const counts = made.flat().map(({ count }) => count)
  const values = new Float64Array(rowCount(counts))
  const timeOf = (column: number): number => columns.times[column % columns.times.length]
  const all = Array.from({ length: columnCount(columns) }, (_, column) => column)
  const telling = all.filter(column => timeOf(column) > 0 || columns.times.length === 1)
  return telling.slice(0, variesWithTime(system) ? undefined : 1).map(column => {
    const valueIn = columnOf(table, column)
    for (let row = 0; row < values.length; row++) values[row] = valueIn(row)
    return { time: timeOf(column), swings: swings(counts, values) }
  })
}

export function findingsIn(study: Study, table: Table): string[] {
  const { manufacturers, precision, unit } = study.chain
  const types = study.made.flatMap((ofOne, hop) =>
    ofOne.map(({ name }) => ({ name: quote(name), maker: manufacturers[hop].name }))
  )
  const columns = columnsOf(study, table)
  const matters = (column: Column, type: number): boolean =>
    column.swings[type] >
    Math.max(NEGLIGIBLE_SHARE * Math.max(...column.swings), 10 ** -precision / 2)
  const idle = types.flatMap(({ name, maker }, type) => {
    if (columns.some(column => matters(column, type))) return []
    const most = Math.max(...columns.map(column => column.swings[type]))
    const how =
      most <= ROUNDING
        ? 'never matters'
        : `hardly matters: it can move the curve by at most ${formatSmall(most)}`
    return [`The type ${name} from ${maker} ${how}.`]
  })
  const decidersOf = (column: Column): typeof types =>
    types.filter((_, type) => matters(column, type))
  const lone = manufacturers.flatMap(({ name: maker }) => {
    const alone = columns.filter(column => {
      const makers = new Set(decidersOf(column).map(type => type.maker))
      return makers.size === 1 && makers.has(maker)
    })
    if (alone.length === 0) return []
    const names = new Set(alone.flatMap(decidersOf).map(({ name }) => name))
    const share = `in ${alone.length} of its ${columns.length} values, the first at ${timeText(alone[0].time, unit)}`
    const when = alone.length === columns.length ? '' : ` ${share}`
    return [
      `${maker} alone decides the curve${when}, through ${[...names].join(' and ')}. ` +
        `The result shows the designer what ${maker} contributed, with no other manufacturer's data to hide it.`
    ]
  })
  return [...lone, ...idle]
}

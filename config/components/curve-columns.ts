// Which columns of a table are a curve's times and probabilities.
import { InputError } from '../../reliability/input-error.ts'
import { formatUnit } from '../formats/tables/table-file.ts'
import { quote } from '../formats/wording.ts'
import { plainWords, roleOf } from './column-names.ts'
import { isSmallF, type Quantity, quantityOf, type Statistic, statisticOf } from './curve-names.ts'
import { ignoreLine } from './curve-doubts.ts'
import type { Column, Layout } from './table-layout.ts'

const NAME_THEM = 'Give the file the header "time,survival".'
const CUMULATIVE =
  'If it is in fact the share failed since new, call it "cumulative failure", keeping any % or ppm.'
const ADD_ESTIMATE = 'Add the estimate itself, in a column "survival" or "failure".'
const NOT_THE_CURVE: Record<Exclude<Statistic, 'level'>, [holds: string, hint: string]> = {
  period: [
    'a figure for each period, not the share since new',
    'Replace it by a column "survival" that starts at 1 and is multiplied, row by row, by the ' +
      'chance of surviving the period: by 0.98 where 2% fail. If the figures are shares of all ' +
      `the original units, subtract each from it instead. ${CUMULATIVE}`
  ],
  rate: [
    'a rate, a hazard or a density, not a probability',
    'Replace it by a column "survival": exp(−cumulative hazard), or 1 − the integral of a ' +
      `density. Give a constant rate as "distribution: exponential" with "rate:". ${CUMULATIVE}`
  ],
  limit: [
    'a confidence limit, not the curve',
    `${ADD_ESTIMATE} To use the limit as the curve, take the words for a limit out of its name.`
  ],
  error: ['the error of an estimate, not the curve', ADD_ESTIMATE],
  count: [
    'counts of units, not a probability',
    'Give a life test as "data:" instead of "curve:", or add a column "survival".'
  ],
  transform: ['a logarithm or odds, not a probability', ADD_ESTIMATE]
}

export interface CurveColumns {
  readonly time: Column
  readonly survival?: Column
  readonly failure?: Column
}

export function chooseColumns(layout: Layout): CurveColumns {
  const { columns, place } = layout
  if (columns.length === 2 && columns.every(({ name }) => name === ''))
    return { time: columns[0], survival: columns[1] }
  const { survival, failure } = curveColumns(layout)
  const rest = columns.filter(column => column !== survival && column !== failure)
  const named = rest.filter(({ name }) => roleOf(name) === 'time')
  // The "std" of "std.err" is also the German for hours.
  const plain = named.filter(({ name }) => statisticOf(name) === undefined)
  const isFree = ({ name }: Column): boolean =>
    roleOf(name) === 'unknown' && statisticOf(name) === undefined
  const leftOver = rest.length === 1 ? rest.find(isFree) : undefined
  const couldBeTime = ({ name }: Column): boolean =>
    statisticOf(name) !== 'error' || !/err|dev/i.test(name)
  const time =
    only(layout, plain.length > 0 ? plain : named.filter(couldBeTime), 'times') ?? leftOver
  if (time === undefined) throw new InputError('no column is named as the times', NAME_THEM, place)
  return { time, survival, failure }
}

function curveColumns(layout: Layout): Omit<CurveColumns, 'time'> {
  const { columns, rows, file, warnings } = layout
  const statistics = new Map(
    columns.map(column => [
      column,
      statisticOf(`${column.name} ${formatUnit(rows, column.index).words}`.trim())
    ])
  )
  const holding = (quantity: Quantity, statistic: Statistic | undefined): Column[] =>
    columns.filter(
      column =>
        quantityOf(column.name) === quantity &&
        statistics.get(column) === statistic &&
        !isLifetime(column)
    )
  for (const statistic of [undefined, 'level'] as const) {
    const survival = only(layout, holding('survival', statistic), 'survival')
    const failure = only(layout, holding('failure', statistic), 'probability of failure')
    const chosen = survival ?? failure
    if (chosen === undefined) continue
    if (statistic === 'level') {
      warnings.push(
        `${file}: the name of ${chosen.label} gives a level of confidence, which is no scale of ` +
          'its values, and the limit is read as the curve itself; if that is meant, call the ' +
          `column "${survival ? 'survival' : 'failure'}", with (%) only if the values are percentages`
      )
    }
    return { survival, failure }
  }
  const failure = columns.find(({ name }) => isSmallF(name))
  if (failure === undefined) throw noCurve(layout, statistics)
  warnings.push(
    `${file}: ${failure.label} is read as the share failed since new, though a small f ` +
      'usually means a density; call it "F(t)" if it is that share, or else add a column that is'
  )
  return { failure }
}

/** "Survival time" is a lifetime, and "survival at time t" is not. */
function isLifetime({ name }: Column): boolean {
  return roleOf(name) === 'time' && !/\b(at|by)\b/.test(plainWords(name))
}

function noCurve(
  { place }: Layout,
  statistics: ReadonlyMap<Column, Statistic | undefined>
): InputError {
  for (const [{ name, label }, statistic] of statistics) {
    if (statistic === undefined || statistic === 'level') continue
    const isHazard = statistic === 'rate' || /\bafr\b/i.test(name)
    if (quantityOf(name) === undefined && !isHazard) continue
    const [holds, hint] = NOT_THE_CURVE[statistic]
    return new InputError(`${label} is named as ${holds}`, hint, place)
  }
  return new InputError(
    'no column is named as the survival',
    'Call it "survival" if it is the share still working, or "failure" if it is the share failed ' +
      'since new, keeping any % or ppm. Give a list of lifetimes as "data:" instead of "curve:".',
    place
  )
}

function only({ place }: Layout, found: readonly Column[], what: string): Column | undefined {
  if (found.length <= 1) return found.at(0)
  const [first, ...others] = found
  throw new InputError(
    `both ${first.label} and ${others[0].label} could be the ${what}`,
    `Name those that are not in the entry. To read ${quote(first.name)}, add ${ignoreLine(others, found)}`,
    place
  )
}

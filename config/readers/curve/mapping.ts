// Which columns of a table are a curve's times and probabilities.
import type { InputError } from '../../../reliability/input-error.ts'
import { formatUnit } from '../../formats/tables/table.ts'
import { refuse } from '../../sheets/hints.ts'
import { mappingOf } from '../../sheets/mapping.ts'
import { atMostOne } from '../../sheets/selection.ts'
import type { Column, Frame } from '../../sheets/sheet.ts'
import { plainWords } from '../../sheets/words.ts'
import { hasRole, roleOf } from '../times/headings.ts'
import { unitColumn } from '../times/time-scale.ts'
import { isSmallF, type Quantity, quantityOf, type Statistic, statisticOf } from './headings.ts'
import { reachColumn } from './reach.ts'
import type { CurveSheet, ShareColumns } from './types.ts'
import { isStatistic } from './unused-columns.ts'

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

export function inferMapping(frame: Frame): CurveSheet {
  const { time, survival, failure } = chooseColumns(frame)
  const reach = reachColumn(frame)
  const errorBound = reach && frame.columns.find(({ name }) => plainWords(name) === 'error bound')
  const roles = { time, survival, failure, unit: unitColumn(frame, time), reach, errorBound }
  const isNamed = (column: Column, role: string): boolean =>
    role === 'time' ? hasRole(column, 'time') : column.name !== ''
  const statistics = frame.columns
    .filter(column => !Object.values(roles).includes(column) && !frame.reading.declared)
    .filter(column => isStatistic(frame, column))
    .map(column => ['statistic', column] as const)
  const mapping = mappingOf(frame, [...Object.entries(roles), ...statistics], isNamed)
  return {
    ...frame,
    ...mapping,
    time,
    shareColumns: { survival, failure },
    reachColumn: reach,
    errorBound
  }
}

function chooseColumns(frame: Frame): ShareColumns & { time: Column } {
  const { declared } = frame
  const named = Object.values(declared)
  const free = frame.reading.declared ? [] : frame.columns.filter(column => !named.includes(column))
  if (named.length + free.length === 2 && free.every(({ name }) => name === '')) {
    const time = declared.time ?? free.shift()
    if (time !== undefined) return { survival: free.at(0), ...declared, time }
  }
  const { survival, failure } = shareColumns(frame, free)
  const rest = free.filter(column => column !== survival && column !== failure)
  return { time: declared.time ?? timeColumn(frame, rest), survival, failure }
}

function timeColumn(frame: Frame, free: readonly Column[]): Column {
  const named = free.filter(column => hasRole(column, 'time'))
  // The "std" of "std.err" is also the German for hours.
  const plain = named.filter(({ name }) => statisticOf(name) === undefined)
  const couldBeTime = ({ name }: Column): boolean =>
    statisticOf(name) !== 'error' || !/err|dev/i.test(name)
  const isFree = (column: Column): boolean =>
    hasRole(column, 'unknown') && statisticOf(column.name) === undefined
  const candidates = plain.length > 0 ? plain : named.filter(couldBeTime)
  const leftOver = free.length === 1 ? free.find(isFree) : undefined
  const time = atMostOne(frame, candidates, 'time', 'the times') ?? leftOver
  if (time !== undefined) return time
  const hint =
    'Give the file the header "time,survival", or name the column as "time" under "columns".'
  throw refuse(frame, 'missing-column', 'no column is named as the times', hint)
}

/** What a column holds in place of the curve, by its heading and its number format. */
export const statisticIn = ({ rows }: Frame, { name, index }: Column): Statistic | undefined =>
  statisticOf(`${name} ${formatUnit(rows, index).words}`.trim())

function shareColumns(frame: Frame, free: readonly Column[]): ShareColumns {
  const holding = (quantity: Quantity, statistic: Statistic | undefined): Column | undefined => {
    const holds = (column: Column): boolean =>
      quantityOf(column.name) === quantity &&
      statisticIn(frame, column) === statistic &&
      !isLifetime(column)
    return (
      frame.declared[quantity] ?? atMostOne(frame, free.filter(holds), quantity, `the ${quantity}`)
    )
  }
  for (const statistic of [undefined, 'level'] as const) {
    const survival = holding('survival', statistic)
    const failure = holding('failure', statistic)
    if ((survival ?? failure) !== undefined) return { survival, failure }
  }
  const failure = free.find(({ name }) => isSmallF(name))
  if (failure === undefined) throw noCurve(frame, free)
  return { failure }
}

/** "Survival time" is a lifetime, and "survival at time t" is not. */
function isLifetime({ name }: Column): boolean {
  return roleOf(name) === 'time' && !/\b(at|by)\b/.test(plainWords(name))
}

function noCurve(frame: Frame, free: readonly Column[]): InputError {
  for (const column of free) {
    const statistic = statisticIn(frame, column)
    if (statistic === undefined || statistic === 'level') continue
    const isHazard = statistic === 'rate' || /\bafr\b/i.test(column.name)
    if (quantityOf(column.name) === undefined && !isHazard) continue
    const [holds, hint] = NOT_THE_CURVE[statistic]
    return refuse(frame, 'not-a-curve', `${column.label} is named as ${holds}`, hint)
  }
  const hint =
    'Under "columns", name it as "survival" if it is the share still working, or as "failure" if it ' +
    'is the share failed since new. Give a list of lifetimes as "data:" instead of "curve:".'
  return refuse(frame, 'missing-column', 'no column is named as the survival', hint)
}

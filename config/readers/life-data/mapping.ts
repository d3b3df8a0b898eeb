// Gives each column its role: first as the owner says, then by headings that the contents bear out.
import { isDuration } from '../../sheets/cells.ts'
import {
  filledCells,
  holdsNumbers,
  isRowNumber,
  precedes,
  roughNumber
} from '../../sheets/contents.ts'
import { refuse } from '../../sheets/hints.ts'
import { mappingOf } from '../../sheets/mapping.ts'
import type { Column } from '../../sheets/sheet.ts'
import { plainWords } from '../../sheets/words.ts'
import { hasRole, isUnrelated, type Role } from '../times/headings.ts'
import { unknownWordsIn } from '../times/known-words.ts'
import { unitColumn } from '../times/time-scale.ts'
import { findOutcomes } from './outcome-columns.ts'
import { guessLifetimes } from './time-column.ts'
import type { LifeFrame, LifeSheet, Lifetimes, Outcomes, Starts } from './types.ts'

const STATE_HEADINGS: Role[] = ['status', 'failed', 'failedCount', 'withdrawn', 'withdrawnCount']

export function inferMapping(frame: LifeFrame): LifeSheet {
  const { declared, reading } = frame
  let free = reading.declared === true ? [] : frame.columns
  const take = (...taken: ReadonlyArray<Column | undefined>): void => {
    free = free.filter(column => !taken.includes(column))
  }
  take(...Object.values(declared))
  const { time, installed } = declaredLifetimes(frame) ?? guessLifetimes(frame, free)
  const units = installed === undefined ? unitColumn(frame, time) : undefined
  take(time, installed, units)
  const outcomes = findOutcomes(frame, free)
  const { stateColumns, ...counts } = outcomes
  take(...stateColumns, ...Object.values(counts))
  const starts = findStarts(frame, installed === undefined ? free : [], time)
  const times = installed === undefined ? { time, unit: units } : { installed, removed: time }
  const atRisk = free.find(column => countsAtRisk(frame, outcomes, column))
  const { acceleration } = declared
  const roles = [
    ...Object.entries({ ...times, ...counts, ...starts, acceleration }),
    ...stateColumns.map(column => ['state', column] as const),
    ['atRisk', atRisk] as const
  ]
  const isNamed = (column: Column, role: string): boolean => {
    if (role === 'state') return hasRole(column, ...STATE_HEADINGS)
    return role in times && installed !== undefined ? true : !isUnrelated(column)
  }
  return { ...frame, ...mappingOf(frame, roles, isNamed), time, installed, ...outcomes, ...starts }
}

/** Whether each row has the units of that row and of all below it, as the other counts give them. */
function countsAtRisk(
  { rows }: LifeFrame,
  { failed, suspended }: Outcomes,
  column: Column
): boolean {
  if (failed === undefined || suspended === undefined) return false
  let atRisk = 0
  return rows.toReversed().every(row => {
    atRisk += (roughNumber(row, failed) || 0) + (roughNumber(row, suspended) || 0)
    return roughNumber(row, column) === atRisk
  })
}

function declaredLifetimes(frame: LifeFrame): Lifetimes | undefined {
  const { time, installed, removed } = frame.declared
  if (time !== undefined && removed !== undefined) {
    const hint = 'Keep "time" for lifetimes, or "installed" and "removed" for dates.'
    throw refuse(frame, 'conflicting-keys', '"columns" names both "time" and "removed"', hint)
  }
  if (time !== undefined) return { time, installed }
  if (installed !== undefined && removed !== undefined) return { time: removed, installed }
  if (installed === undefined && removed === undefined) {
    if (frame.reading.declared !== true) return undefined
    const hint = 'Name it as "time" under "columns", or remove "declared".'
    throw refuse(frame, 'missing-column', 'the declared reading names no column of times', hint)
  }
  const problem = '"columns" names only one of "installed" and "removed"'
  const hint = 'Name both: a life runs from the one date to the other.'
  throw refuse(frame, 'conflicting-keys', problem, hint)
}

/** A column of earlier times opens an interval of failure, or the time under observation. */
function findStarts(frame: LifeFrame, free: readonly Column[], time: Column): Starts {
  const { rows } = frame
  const hasDurations = (column: Column): boolean => filledCells(rows, column).some(isDuration)
  const isAboutAges = ({ name }: Column): boolean =>
    /\b(last|entry)\b/.test(plainWords(name)) ||
    unknownWordsIn(name, 'start', frame.reading.unit).length === 0
  const isMostlyLater = (column: Column): boolean =>
    2 * rows.filter(row => roughNumber(row, column) > roughNumber(row, time)).length > rows.length
  // A time of day beside lifetimes is no age.
  const starts = free
    .filter(column => hasRole(column, 'start') && isAboutAges(column))
    .filter(column => holdsNumbers(rows, column) && !isRowNumber(rows, column))
    .filter(column => !isMostlyLater(column))
    .filter(column => !hasDurations(column) || hasDurations(time))
  const isEntry = ({ name }: Column): boolean => /\bentry\b/.test(plainWords(name))
  return {
    lastWorking: frame.declared.lastWorking ?? starts.find(column => !isEntry(column)),
    entry: frame.declared.entry ?? starts.filter(isEntry).find(one => precedes(rows, one, time))
  }
}

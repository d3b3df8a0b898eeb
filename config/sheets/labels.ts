// Row numbers and labels of one kind are the only columns that cannot change what a sheet means.
import { cellAt } from '../formats/tables/table.ts'
import { isDateOrClock, isValue } from './cells.ts'
import { countsUp, isRowNumber } from './contents.ts'
import type { Column, Frame } from './sheet.ts'
import { matcherOf, plainWords } from './words.ts'

const NAMES_SERIALS = /(^| )(id|serial|sn|s n|seriennummer|index|\w+ (no|nr|num|number))$/
const NAMES_THINGS =
  /^(|no|nr|unit|specimen|sample|dut|item|tag|pos|position|row|line|obs|seq|sequence|order|rank|test|run|case|record|number)$/
/** Such as "U17", "Pump 3a" and "2024-017", and unlike "10 Hz" or "2oo3". */
const LABEL = /^([\p{L}#]\S*\s?\S*\d\p{L}{0,2}|\d+[-/_]\S*\d|0\d+)$/u
const FEWEST_SCRAMBLED = 4

/** What is left of a label without its last number: "pump_" of "pump_01". */
const kindOf = (label: string): string => label.replace(/\d+\p{L}{0,2}$/u, '')
const isLabel = (cell: string): boolean =>
  cell.length <= 60 && LABEL.test(cell) && !isDateOrClock(cell)

/** Patterns that part a column's labels into a few kinds, such as "pump_*" and "motor_*". */
export function labelKinds(labels: readonly string[], most: number): string[] {
  if (!labels.every(label => /\d/.test(label) && !isValue(label))) return []
  const byWords = (label: string): string => label.replace(/\d+/g, '*')
  const byStem = (label: string): string => `${kindOf(label)}*`
  const partings = [byWords, byStem].map(patternOf => [...new Set(labels.map(patternOf))])
  const kinds = partings.find(({ length }) => length > 1 && length <= most) ?? []
  // "P*" would keep "PA1" too.
  return kinds.filter(kind => kinds.filter(matcherOf(kind)).length === 1)
}

export function labelsRows({ rows, allRows, allColumns }: Frame, column: Column): boolean {
  const heading = plainWords(column.name)
  // Under a heading such as "Duty", 1, 2 and 3 are values.
  const mayNumber =
    column.index === allColumns[0].index ||
    [NAMES_SERIALS, NAMES_THINGS].some(names => names.test(heading))
  if (mayNumber && (isRowNumber(rows, column) || isRowNumber(allRows, column))) return true
  const cells = new Set<string>()
  for (const row of rows) if (cells.size === cells.add(cellAt(row, column.index)).size) return false
  const labels = [...cells]
  const kind = kindOf(labels[0])
  if (labels.every(label => isLabel(label) && kindOf(label) === kind)) return true

  // Without a stem to show it, only the heading can say that the cells are names.
  const hasOneWidth = labels.every(({ length }) => length === labels[0].length)
  const all = (pattern: RegExp): boolean => labels.every(label => pattern.test(label))
  if (NAMES_SERIALS.test(heading))
    return all(/^(\d+|\p{L})$/u) || (hasOneWidth && areScrambled(labels))
  if (!NAMES_THINGS.test(heading)) return false
  const areSerials = column.name !== '' && all(/^\d+$/) && hasOneWidth && labels[0].length > 2
  return areSerials || countsUp(rows, column) || (column.name !== '' && all(/^\p{L}$/u))
}

/** Serial numbers such as "7F3A91" have no kinds to tell apart. */
function areScrambled(labels: readonly string[]): boolean {
  const mixed = labels.filter(label => /^\S*\d[a-z]\S*$/i.test(label))
  const stems = new Set(labels.map(kindOf))
  const isVaried = labels.length >= FEWEST_SCRAMBLED && stems.size > 0.8 * labels.length
  return isVaried && 2 * mixed.length > labels.length
}

import { asHint, type Hint, type Rule } from '../../rule.ts'
import { joinHints, say, toIgnore } from '../hints.ts'
import type { Column, Frame, Mapping } from '../sheet.ts'

const MOST_IN_ONE_LINE = 40

/** What else a column could be. A reading has a fix only if it is likelier than none at all. */
export type OtherReadings<Sheet> = (sheet: Sheet, column: Column) => ReadonlyArray<Hint | string>

export const unusedColumn = <Sheet extends Frame & Mapping>(
  otherReadings: OtherReadings<Sheet>
): Rule<Sheet> => ({
  code: 'unused-column',
  about: 'A column is left over. It is neither read, nor a label of the rows.',
  *check(sheet) {
    const leftOver = sheet.unused.map(column => {
      const readings = otherReadings(sheet, column).map(asHint)
      const likeliestFirst = readings.toSorted(
        (one, other) => other.fixes.length - one.fixes.length
      )
      return { column, readings: joinHints(likeliestFirst) }
    })
    // One line settles all those that have no likely meaning.
    const stray = leftOver.flatMap(({ column, readings }) => (readings.fixes[0] ? [] : column))
    const cause = sheet.reading.declared ? 'is not in the declared reading' : 'is not used'
    for (const { column, readings } of leftOver) {
      const isAmongStray = stray.includes(column) && stray.length <= MOST_IN_ONE_LINE
      const ignored = isAmongStray ? stray : [column]
      const condition = ignored.length > 1 ? 'none of these columns matters' : 'it does not matter'
      yield {
        problem: `${column.label} ${cause}, though it could change the result`,
        hint: say`${readings} If ${condition}, write ${toIgnore(sheet, ...ignored)}.`,
        name: column.label
      }
    }
  }
})

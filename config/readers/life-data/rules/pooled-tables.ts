import type { Rule } from '../../../rule.ts'
import { say, toKeep } from '../../../sheets/hints.ts'
import type { Frame } from '../../../sheets/sheet.ts'
import { TABLE } from '../../../sheets/stacked-tables.ts'

const MOST_LISTED = 20

export const pooledTables: Rule<Frame> = {
  code: 'pooled-tables',
  about: 'Several tables stand one below another, and are read as one test.',
  *check(sheet) {
    const { rows, tableStarts } = sheet
    const line = tableStarts.find(
      start => rows[0].line < start && start <= rows[rows.length - 1].line
    )
    if (line === undefined) return
    const numbers = Array.from({ length: tableStarts.length + 1 }, (_, index) => String(index + 1))
    const toPool =
      numbers.length > MOST_LISTED
        ? 'remove those lines'
        : say`write ${toKeep(sheet, TABLE, numbers)}`
    yield {
      problem:
        'a title, a comment or the header again starts another table here, and all are pooled as one test',
      hint: say`To read only the first, write ${toKeep(sheet, TABLE, ['1'])}, or give another's
        number. If they are one test, ${toPool}.`,
      place: { line }
    }
  }
}

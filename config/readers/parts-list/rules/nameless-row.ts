import type { Rule } from '../../../rule.ts'
import { lines } from '../../../sheets/cells.ts'
import { say, toSkip } from '../../../sheets/hints.ts'
import type { PartsList } from '../types.ts'

export const namelessRow: Rule<PartsList> = {
  code: 'nameless-row',
  about: 'A row of a parts list has failure data and no name.',
  *check(list) {
    const rows = list.rowsByName.get('')?.filter(row => list.reader.filledIn(row).length > 0) ?? []
    if (rows.length === 0) return
    yield {
      problem: `failure data with no name are not used: ${lines(rows)}`,
      hint: say`Name each part, or write ${toSkip(list, rows)}.`
    }
  }
}

import type { Rule } from '../../../rule.ts'
import type { Frame } from '../../../sheets/sheet.ts'

export const extraCells: Rule<Frame> = {
  code: 'extra-cells',
  about: 'A row is longer than the header, as when a comma has cut a number in two.',
  *check({ table, header, allRows }) {
    const width = header?.cells.length ?? 0
    if (table.delimiter !== ',' || width < 2) return
    const row = allRows.find(
      ({ cells }) => cells.length > width && /(^|,)[\d.]+,\d/.test(cells.join(','))
    )
    if (row === undefined) return
    const hint =
      'Name every column. A number with a comma in it needs quotes around it, ' +
      'or semicolons between the columns.'
    yield {
      problem: 'this row has more cells than the header has names',
      hint,
      place: row,
      refuses: true
    }
  }
}

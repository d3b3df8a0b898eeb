import { cellAt, type Row } from '../../../formats/tables/table.ts'
import type { Rule } from '../../../rule.ts'
import { readHeading } from '../headings.ts'
import type { PartsFrame } from '../types.ts'
import { couldBeHeader } from '../vocabulary.ts'

export const secondHeader: Rule<PartsFrame> = {
  code: 'second-header',
  about: 'A parts list has a second header, which may give its columns another meaning.',
  *check({ rows, allColumns, repeatedHeaders, header, reading }) {
    const laws = allColumns.filter(({ name }) => readHeading(name, undefined) !== undefined)
    const differs = (row: Row): boolean =>
      allColumns.some(({ name, index }) => cellAt(row, index) !== name)
    const isHeader = (row: Row): boolean =>
      !row.cells.some(cell => reading.wanted.has(cell)) &&
      couldBeHeader(row) &&
      laws.some(({ index }) => readHeading(cellAt(row, index), undefined)?.measure !== undefined)
    const row = [...repeatedHeaders, ...rows].find(row => isHeader(row) && differs(row))
    if (row === undefined) return
    const problem = `this is a second header, which differs from that on line ${header?.line}`
    const hint = 'Put all the parts under one header. Each row may use columns of its own.'
    yield { problem, hint, place: row, refuses: true }
  }
}

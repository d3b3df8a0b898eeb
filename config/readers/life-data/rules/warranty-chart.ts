import type { Row } from '../../../formats/tables/table.ts'
import type { Rule } from '../../../rule.ts'
import { isDateOrClock } from '../../../sheets/cells.ts'
import { plainWords } from '../../../sheets/words.ts'
import { anyOf } from '../../times/headings.ts'
import type { LifeFrame } from '../types.ts'

const SHIPMENTS = anyOf('ship\\w* sold sales produced production built delivered volume')
const RETURNS = anyOf('returns claims')
const PERIOD =
  /^((jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*( \d+)?|\D{0,20}\d[\d q]*( mis)?)$/
const FEWEST_PERIODS = 3
const MOST_ROWS = 300

export const warrantyChart: Rule<LifeFrame> = {
  code: 'warranty-chart',
  about: 'The sheet counts returns by period of shipment, as a Nevada chart does.',
  *check({ table, allRows, declared }) {
    // Periods such as 2024-02 make the heading pass for a first row of data.
    const rows = table.rows.slice(0, MOST_ROWS).filter(({ line }) => line <= allRows[0].line)
    const at = rows.findIndex((row, index) =>
      headsChart(row, table.rows.slice(index + 1, index + 4))
    )
    if (at === -1 || declared.time !== undefined) return
    yield {
      problem:
        'this looks like a warranty (Nevada) chart, which counts the returns of each ' +
        'shipment in each period, and none of its columns holds lifetimes',
      hint:
        'Make a table with the headings "Age", "Failed" and "Suspended". Give it a row for each ' +
        "count of returns, at the age since shipment, and one for each shipment's unreturned " +
        'units, at their age when the chart ends.',
      place: rows[at],
      refuses: true
    }
  }
}

function headsChart({ cells }: Row, below: readonly Row[]): boolean {
  const headings = cells.map(plainWords)
  const labels = [...headings, ...below.map(row => plainWords(row.cells[0]))]
  const namesShipments = labels.some(label => SHIPMENTS.test(label))
  if (namesShipments && cells.length > 2 && headings.some(one => RETURNS.test(one))) return true
  const periods = cells.filter((cell, at) => isDateOrClock(cell) || PERIOD.test(headings[at]))
  if (periods.length < FEWEST_PERIODS || below.length < 2) return false
  // Each later shipment has had one period less in which to come back.
  const counts = below.map(row => row.cells.filter(cell => /^\d[\d,]*$/.test(cell)).length)
  const steps = counts.slice(1, FEWEST_PERIODS).filter((count, at) => count === counts[at] - 1)
  const isTriangle = steps.length === FEWEST_PERIODS - 1 && counts[0] >= FEWEST_PERIODS
  return isTriangle || (namesShipments && counts[0] > FEWEST_PERIODS)
}

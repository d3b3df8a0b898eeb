/** The text of each file that --out writes. */
import { lifeMeasures } from '../../reliability/life-measures.ts'
import { csvText } from '../csv.ts'
import { printable } from '../terminal.ts'
import type { Outcome } from '../../library/outcome.ts'
import { printedFields } from './fields.ts'
import type { OutputFiles } from './output-folder.ts'
import { reportPage } from './page.ts'

const FORMAT_VERSION = 1

function curveCsv({ times, survival, failure, unit }: Outcome): string {
  const heading = unit === undefined ? '' : ',unit'
  const cell = unit === undefined ? '' : `,${csvText(printable(unit))}`
  const rows = times.map((time, index) => `${time},${survival[index]},${failure[index]}${cell}\n`)
  return `time,survival,failure${heading}\n${rows.join('')}`
}

export function outputFiles(outcome: Outcome): OutputFiles {
  const life = lifeMeasures(outcome, outcome.errorBound)
  const result = {
    version: FORMAT_VERSION,
    ...printedFields(outcome),
    unit: outcome.unit ?? null,
    hops: outcome.hops,
    life
  }
  return {
    'curve.csv': curveCsv(outcome),
    'result.json': `${JSON.stringify(result, null, 2)}\n`,
    'report.html': reportPage(outcome, life)
  }
}

import { once } from 'node:events'
import { signatureOf } from '../../library/signature.ts'
import { workingInRow } from '../../reliability/signature.ts'
import { csvText } from '../../views/csv.ts'
import type { Options } from '../options.ts'
import { tableProgress } from '../progress.ts'
import { printJson, warn } from '../terminal.ts'

const ROWS_AT_ONCE = 10_000

export async function signatureCommand(file: string, options: Options): Promise<void> {
  const { types, counts, working, diagnostics } = await signatureOf(file, tableProgress())
  diagnostics.forEach(warn)
  if (options.json === true) {
    printJson({ types, counts, probability: [...working] })
    return
  }
  process.stdout.write(`${[...types.map(csvText), 'Probability'].join()}\n`)
  for (let first = 0; first < working.length; first += ROWS_AT_ONCE) {
    const lines = Array.from(
      working.subarray(first, first + ROWS_AT_ONCE),
      (probability, offset) => `${workingInRow(counts, first + offset).join()},${probability}\n`
    )
    if (!process.stdout.write(lines.join(''))) await once(process.stdout, 'drain')
  }
}

import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { copyExample } from '../../library/example.ts'
import { safetyFunctionExampleFiles } from '../../tools/example-data/field-tests.ts'
import { json, survseal } from '../support/cli.ts'
import { scratch } from '../support/scratch.ts'

const YEAR = 8766

/** The simplified equations for PFDavg, with the valves' rate from their field record. */
function simplifiedPfd(record) {
  const rows = record
    .trim()
    .split('\n')
    .slice(1)
    .map(row => row.split(','))
  const hours = rows.reduce((sum, [time, , quantity]) => sum + time * quantity, 0)
  const valve = (YEAR * rows.filter(([, state]) => state === 'F').length) / hours
  const transmitter = 250e-9 * 2 * YEAR
  const solver = 10e-9 * 4 * YEAR
  const twoOfThree = (0.95 * transmitter) ** 2 + (0.05 * transmitter) / 2
  const oneOfTwo = (0.9 * valve) ** 2 / 3 + (0.1 * valve) / 2
  return twoOfThree + solver / 2 + oneOfTwo
}

test('gives PFDavg and its band on real nodes, with no warning', async () => {
  const folder = scratch()
  const read = name => readFileSync(join(folder, name), 'utf8')
  const chain = join(folder, 'chain.yaml')
  copyExample('safety-function', folder)
  for (const [name, text] of safetyFunctionExampleFiles()) expect(read(name)).toBe(text)

  const { code, stdout, stderr } = await survseal('simulate', chain, '--out', join(folder, 'out'))
  expect([code, stderr.includes('warning')]).toEqual([0, false])
  expect(stdout).toMatch(/PFDavg[^]*SIL 2[^]*no SIL claim/)
  const { average, times } = JSON.parse(read('out/result.json'))
  const plain = await json('plain', chain)
  expect([plain.measure, times.length]).toEqual(['availability', 33])
  expect(Math.abs(average.failure - plain.average.failure)).toBeLessThanOrEqual(average.error)
  expect(average.failure / simplifiedPfd(read('valve.csv'))).toBeCloseTo(1, 1)
  expect(read('out/report.html')).not.toMatch(/PT-101|XV-10|PLC-1/)
})

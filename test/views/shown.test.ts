import { join } from 'node:path'
import { expect, test } from 'vitest'
import { curveText } from '../../cli/curve-text.ts'
import { outputFiles } from '../../views/output-files.ts'
import { headlinesOf } from '../../views/headlines.ts'
import { isLogSpaced, tableRows, timeLabel } from '../../views/time-grid.ts'
import { readCurve } from '../../config/readers/curve/reader.ts'
import { expectRefusal } from '../support/refusal.ts'
import { scratch } from '../support/scratch.ts'
import { curveOf, outcomeOf, typeReaching } from '../support/outcome.ts'

const TIMES = [0, 1, 2, 3, 4]
const FAILURE = [0, 0.005, 0.05, 0.25, 0.987654]
const BOUNDED = { confidence: 0.9, bound: curveOf(TIMES, [0, 0.02, 0.15, 0.45, 1]), mission: 4 }
const reaching = (supported, tested, more = {}) =>
  outcomeOf(TIMES, FAILURE, { ...BOUNDED, methods: [typeReaching(supported, tested)], ...more })
const readBack = csv => readCurve(join(scratch({ 'curve.csv': csv }), 'curve.csv'))

test('past the data there are no values and no lives, but in the lists', () => {
  const outcome = reaching(3, 2)
  const files = outputFiles(outcome)
  expect(files['report.html']).not.toMatch(/0\.012346|9\.877e-1/)
  const { survival, lower, life } = JSON.parse(files['result.json'])
  expect([survival.length, lower.length]).toEqual([5, 5])
  expect(life.median).toEqual({ time: null, after: 3, by: null, lower: 3 })
  expect(headlinesOf(outcome)).toMatchObject([
    { value: 'Unknown', remark: 'The data end at 3.' },
    { isExtrapolated: false, bound: expect.stringMatching(/no bound with 90%/) },
    { isExtrapolated: true, bound: 'At least 1 with 90% confidence.' },
    { value: 'Over 3', bound: 'At least 3 with 90% confidence, if the fit holds.' },
    { value: 'Unknown' }
  ])
})

test('the terminal marks extrapolated rows and the mission', () => {
  const outcome = reaching(4, 3)
  const text = curveText(outcome)
  expect(text).toMatch(/Extrapolated \(┄\) past 3/)
  expect(text).toMatch(/0\.550000\n +4 .* mission, extrapolated$/)
})

test('a life in the first interval gets no number, but times to ask for', () => {
  const [b1] = headlinesOf(outcomeOf([0, 250, 500], [0, 0.8, 0.9]))
  expect(b1).toMatchObject({ value: 'Under 250', remark: expect.stringMatching(/scale: log/) })
})

test.each([
  [3, 1, { supported: 3, tested: 1 }],
  [4, 4, { supported: Infinity, tested: Infinity }],
  [4, null, { supported: Infinity, tested: -Infinity }],
  [null, null, { supported: -Infinity, tested: -Infinity }]
])('curve.csv keeps the limits %s and %s', async (supported, tested, reach) => {
  const csv = outputFiles(reaching(supported, tested, { unit: 'years' }))['curve.csv']
  const cells = csv.replace(/[a-z]+/g, '"$&"').replaceAll(',', ';')
  const resaved = `\ufeff${cells.replaceAll('.', ',').replaceAll('\n', '\r\n')}`
  for (const text of [csv, resaved]) {
    const curve = await readBack(text)
    expect(curve).toMatchObject({ reach, failure: FAILURE, unit: 'years', warnings: [] })
  }
})

test('curve.csv from protocol 1 warns when it is read, and a damaged mark is refused', async () => {
  const csv = outputFiles(reaching(3, 2, { protocol: 1 }))['curve.csv']
  expect(await readBack(csv)).toMatchObject({
    reach: { supported: 3, tested: 2 },
    warnings: [{ code: 'unknown-reach' }]
  })
  await expectRefusal(() => readBack(csv.replace(/unsupported\n$/, '\n')), 6, /how far the tests/)
})

test("an encrypted run's curve.csv is read back though its noise rises, but no further", async () => {
  const csvOf = failure =>
    outputFiles(outcomeOf([0, 1, 2], failure, { errorBound: 1e-5 }))['curve.csv']
  expect((await readBack(csvOf([0, 0.05001, 0.04999]))).failure).toEqual([0, 0.05001, 0.05001])
  await expectRefusal(() => readBack(csvOf([0, 0.05, 0.0499])), 4, /survival rises/)
})

const linear = (count, last) =>
  Array.from({ length: count }, (_, step) => (step * last) / (count - 1))

test('tables take round times and the mission, each under its own label', () => {
  const times = linear(33, 8)
  expect(tableRows(times, 11, 2.25).map(row => times[row])).toEqual([
    0, 1, 2, 2.25, 3, 4, 5, 6, 7, 8
  ])
  const decades = linear(41, 4).map(power => 10 ** power)
  expect(tableRows(decades, 11).map(row => timeLabel(decades, row))).toEqual(
    expect.arrayContaining(['1', '10', '100', '1000', '10000'])
  )
  expect(timeLabel([3000, 3000.001], 1)).toBe('3000.001')
})

test('tells log-spaced times from even ones, with a mission among them', () => {
  const grids = [[1, 10, 30, 100, 1000], [1, 2, 2.5, 3, 4, 5], [0, 1, 10, 100], [5]]
  expect(grids.map(isLogSpaced)).toEqual([true, false, false, false])
})

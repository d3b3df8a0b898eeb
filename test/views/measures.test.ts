import { join } from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { curveText } from '../../cli/curve-text.ts'
import { readCurve } from '../../config/readers/curve/reader.ts'
import { timeSinceTest } from '../../reliability/service/service.ts'
import { downPlot } from '../../views/down-plot.ts'
import { headlinesOf } from '../../views/headlines.ts'
import { outputFiles } from '../../views/output-files.ts'
import { curveOf, outcomeOf, typeReaching } from '../support/outcome.ts'
import { scratch } from '../support/scratch.ts'

const TIMES = [0, 1, 2, 3, 4]
const FAILURE = [0, 2e-4, 6e-4, 1e-4, 3e-4]
const TESTED = { measure: 'availability', isProofTested: true }
const outcome = (more = {}) => outcomeOf(TIMES, FAILURE, more)
const averaged = (failure, error, more = {}) =>
  outcome({ ...TESTED, average: { until: 4, failure, error }, ...more })
const named = (facts, name) => headlinesOf(facts).find(headline => headline.name.startsWith(name))

/** One part that is tested so many times, and is down with a chance of 1e-3 before each test. */
function sawtooth(teeth) {
  const interval = 4 / teeth
  const nodes = Array.from({ length: 7 * teeth }, (_, node) => ((node + 0.5) * interval) / 7)
  const failure = nodes.map(time => (1e-3 * timeSinceTest(time, interval)) / interval)
  return averaged(5e-4, 1e-9, { detail: curveOf(nodes, failure) })
}

test('the files have the measure and the average, but not its nodes', () => {
  const files = outputFiles(sawtooth(3))
  const result = JSON.parse(files['result.json'])
  expect(result).toMatchObject({ measure: 'availability', times: TIMES, life: null })
  expect(result.average).toEqual({ until: 4, failure: 5e-4, error: 1e-9 })
  expect(result).not.toHaveProperty('detail')
  expect(files['curve.csv']).toMatch(/^time,.*,measure\n(.*,availability\n){5}$/)
})

test('a survival curve keeps its lives and its columns', () => {
  const files = outputFiles(outcomeOf([0, 1], [0, 0.5]))
  const result = JSON.parse(files['result.json'])
  expect(result).toMatchObject({ measure: 'survival', life: { b10: { by: 1 } } })
  expect(result).not.toHaveProperty('average')
  expect(files['curve.csv']).toMatch(/^time,survival,failure,reach\n/)
})

test.each(['availability', 'probability'])('%s is not read back as survival', async measure => {
  const csv = outputFiles(outcomeOf([0, 1, 2], [0, 0.1, 0.2], { measure }))['curve.csv']
  const { warnings } = await readCurve(join(scratch({ 'curve.csv': csv }), 'curve.csv'))
  expect(warnings).toMatchObject([{ message: expect.stringContaining('measure') }])
})

test.each([
  ['availability', 'Availability at 3 (mission)', '0.999900', 'unavailability'],
  ['probability', 'Probability at 3 (mission)', '1.000e-4', 'probability']
])('%s has no lives, and says how to ask for its mean', (measure, name, value, down) => {
  const facts = outcome({ measure, mission: 3 })
  expect(headlinesOf(facts)).toMatchObject([
    { name, value },
    { name: `Mean ${down}`, remark: expect.stringContaining('"average: 4"') },
    { name: `Highest ${down}`, value: '6.000e-4', remark: 'At 2.' }
  ])
  const [, page] = outputFiles(facts)['report.html'].split('</head>')
  expect(page + curveText(facts)).not.toMatch(/survival|B10|mean life|nothing is repaired|SIL/i)
})

test('a survival curve has its mean beside its lives', () => {
  const average = { until: 1, failure: 0.25, error: 1e-6 }
  const headlines = headlinesOf(outcomeOf([0, 1], [0, 0.5], { average }))
  expect(headlines).toHaveLength(5)
  expect(headlines[0]).toMatchObject({
    name: 'Mean probability of failure',
    value: '2.500e-1',
    remark: 'From 0 to 1.',
    caveat: expect.stringContaining('1e-6')
  })
})

test.each([
  [0.1, 'Outside the bands', /too high for SIL 1/],
  [0.0999, 'SIL 1', /^1e-2 ≤ PFDavg < 1e-1/],
  [1e-2, 'SIL 1', /^1e-2 ≤/],
  [1e-3, 'SIL 2', /^1e-3 ≤ PFDavg < 1e-2/],
  [4e-4, 'SIL 3', /^1e-4 ≤ PFDavg < 1e-3/],
  [1e-5, 'SIL 4', /^1e-5 ≤ PFDavg < 1e-4/],
  [9.9e-6, 'Outside the bands', /below the band of SIL 4/]
])('a PFDavg of %s is %s', (failure, value, remark) => {
  expect(named(averaged(failure, 0), 'IEC 61508')).toMatchObject({
    value,
    remark: expect.stringMatching(remark),
    caveat: expect.stringContaining('no SIL claim')
  })
})

test.each([
  [{ errorBound: 1.9e-5, precision: 5 }, /either side of 1e-3\. Ask for a higher precision/],
  [{ errorBound: 1e-9, precision: 9 }, /either side of 1e-3\. Assume the worse/]
])('no band is given where the error straddles two', (more, remark) => {
  for (const failure of [0.99e-3, 1.01e-3]) {
    const facts = averaged(failure, 2e-5, more)
    expect(named(facts, 'PFDavg').value).toContain('± 2e-5')
    expect(named(facts, 'IEC 61508').remark).toMatch(remark)
    expect(outputFiles(facts)['report.html']).not.toMatch(/SIL \d/)
  }
})

test('noise does not choose among equal peaks, or move a peak to a trough', () => {
  const peakOf = errorBound =>
    named(outcomeOf(TIMES, [0, 1e-3, 0, 1.0001e-3, 0], { ...TESTED, errorBound }), 'Highest').remark
  expect([0, 1e-7, 1e-3].map(peakOf)).toEqual(['At 3.', 'At 1.', 'At 1.'])
})

test('rounding does not carry PFDavg out of its band', () => {
  expect(named(averaged(9.99996e-4, 1e-12), 'PFDavg').value).toBe('9.999e-4')
})

test.each([{ isProofTested: false }, { measure: 'probability' }, { average: null }])(
  'there is no band with %j',
  more => expect(named(averaged(4e-4, 0, more), 'IEC 61508')).toBeUndefined()
)

test('an average past the data is unknown, and one past the tests is flagged', () => {
  const past = outcome({ ...TESTED, average: null, methods: [typeReaching(1, 1)] })
  expect(JSON.parse(outputFiles(past)['result.json']).average).toBeNull()
  expect(headlinesOf(past)).toMatchObject([{ value: 'Unknown' }, { value: '2.000e-4' }])
  const [mean, band] = headlinesOf(averaged(4e-4, 0, { isAverageExtrapolated: true }))
  expect([mean.isExtrapolated, band.isExtrapolated]).toEqual([true, true])
})

test('each test is an upright drop', () => {
  const { upper, hasBand, ticks } = downPlot(sawtooth(5), 100)
  const drops = upper.filter((point, index) => point.value < upper[index - 1]?.value)
  expect(drops).toHaveLength(4)
  for (const drop of drops) expect(upper[upper.indexOf(drop) - 1].time).toBe(drop.time)
  expect([hasBand, ticks.at(-1)]).toEqual([false, 1e-3])
})

test.each([119, 120, 121, 700])('%s teeth are one level band, with no beats', teeth => {
  const { upper, lower } = downPlot(sawtooth(teeth), 100)
  const inside = edge =>
    edge.filter(({ time }) => time > 0.1 && time < 3.9).map(({ value }) => value.toFixed(7))
  expect([...new Set(inside(upper)), ...new Set(inside(lower))]).toEqual(['0.0009286', '0.0000000'])
  expect(curveText(sawtooth(teeth))).toMatch(/│⣿{58}[^]*filled band/)
})

test('the plot covers an average that goes past the last time', () => {
  const facts = { ...sawtooth(4), ...curveOf([1], [1e-3]), supportedUntil: 1, testedUntil: 1 }
  expect(downPlot(facts, 100)).toMatchObject({ from: 0, to: 4, supportedUntil: 4, testedUntil: 4 })
  expect(downPlot({ ...facts, isAverageExtrapolated: true }, 100).testedUntil).toBe(1)
})

test('a bound is drawn at its own times alone', () => {
  const bound = curveOf(TIMES, [0, 4e-4, 1.2e-3, 2e-4, 6e-4])
  const facts = outcome({ ...TESTED, bound, confidence: 0.9 })
  expect(downPlot(facts, 100).bound.map(({ value }) => value)).toEqual(bound.failure)
  expect(curveText(facts)).toContain('availability at least (90%)')
})

test('draws any curve that rises and falls with finite numbers', () => {
  const chance = fc.double({ min: 0, max: 1, noNaN: true })
  const drawn = fc.record({
    failure: fc.array(chance, { minLength: 1, maxLength: 6 }),
    mean: fc.option(chance),
    until: fc.constantFrom(0.5, 3, 1e6),
    errorBound: fc.constantFrom(0, 3e-12, 0.3),
    reached: fc.integer({ min: -1, max: 5 }),
    isLog: fc.boolean(),
    isProofTested: fc.boolean()
  })
  const check = ({ failure, mean, until, reached, isLog, ...more }) => {
    const times = failure.map((_, step) => (isLog ? 10 ** step : step))
    const limit = times[Math.min(reached, times.length - 1)] ?? null
    const facts = outcomeOf(times, failure, {
      ...more,
      measure: 'availability',
      average: mean === null ? null : { until, failure: mean, error: more.errorBound },
      methods: [typeReaching(limit, limit)],
      bound: curveOf(times, failure.map(Math.sqrt)),
      confidence: 0.9,
      mission: times.at(-1)
    })
    const shown = outputFiles(facts)['report.html'] + curveText(facts)
    expect(shown).not.toMatch(/NaN|Infinity|undefined|null/)
  }
  fc.assert(fc.property(drawn, check), { seed: 1, numRuns: 300 })
})

import { join } from 'node:path'
import { expect, test } from 'vitest'
import { readDesign } from '../../config/designs/design.ts'
import { event, events, model, parameter, ref, tag, TIME, top } from '../support/open-psa.ts'
import { expectRefusal } from '../support/refusal.ts'
import { scratch } from '../support/scratch.ts'

function designOf(lines, keys = {}) {
  const design = { faultTree: 'tree.xml', types: { P: 'p*' }, rest: 'file', unit: 'hours', ...keys }
  const files = { 'tree.xml': model(...lines), 'design.yaml': JSON.stringify(design) }
  return readDesign(join(scratch(files), 'design.yaml'))
}
/** The law is on line 3. */
const withLaw = (name, law, needs = [], keys = {}) =>
  designOf([top(tag('or', events('p0', name))), event(name, law), event('p0'), ...needs], keys)
const ownLaw = async (law, needs) => (await withLaw('x', law, needs)).parts.get('x').law
const fullTest = ({ gamma = 0, duration = 0, sigma = 1, omega = 0 }) =>
  tag('periodic-test', 1e-3, 5e-3, 0.02, 300, 100, gamma, duration, 0, sigma, omega, TIME)
const byHand = (...factors) => tag('sub', 1, tag('exp', tag('neg', tag('mul', ...factors))))

/** Steps a part through sound, failed unseen, and under repair. */
function stepped(time, rate, repairRate, interval, first) {
  const step = 1 / 256
  let [unseen, inRepair] = [0, 0]
  for (let now = 0; now < time; now += step) {
    if (now >= first && (now - first) % interval === 0) [unseen, inRepair] = [0, unseen + inRepair]
    unseen += step * rate * (1 - unseen - inRepair)
    inRepair -= step * repairRate * inRepair
  }
  return unseen + inRepair
}

test.each([
  [1e-3, 0.02, 300, 100],
  [4e-3, 4e-3, 200, 0],
  [0.01, 1e-3, 150, 400],
  [1e-18, 0.05, 300, 300]
])('a test with repair follows its states: %s, %s, %s, %s', async (...values) => {
  const law = await ownLaw(tag('periodic-test', ...values, TIME))
  for (const time of [50, 100, 310, 400, 900, 1234]) {
    const { failing, working } = law.at(time)
    expect(failing / stepped(time, ...values)).toBeCloseTo(1, 3)
    expect(failing + working).toBeCloseTo(1, 14)
  }
})

test.each([
  ['the instant of a test', tag('periodic-test', 1e-20, 300, 100, TIME), 700, 3e-18],
  ['just after it', tag('periodic-test', 1e-20, 300, 100, TIME), 701, 1e-20],
  ['a first test at 0', tag('periodic-test', 1e-20, 300, 0, TIME), 300, 3e-18],
  ['repair', tag('GLM', 0, 1e-20, 0.1, TIME), 10, -1e-19 * Math.expm1(-1)],
  ['repair after a demand', tag('GLM', 0.5, 0.01, 0.09, TIME), 10, 0.1 + 0.4 / Math.E]
])('the chance at %s', async (_, law, time, expected) => {
  expect((await ownLaw(law)).at(time).failing / expected).toBeCloseTo(1, 12)
})

test('a full test whose extras are neutral is the one with repair', async () => {
  const short = await ownLaw(tag('periodic-test', 1e-3, 0.02, 300, 100, TIME))
  const full = await ownLaw(fullTest({}))
  expect(full.at(450)).toEqual(short.at(450))
  expect(full.restorations).toEqual([{ proofTest: 300, firstTest: 100, repair: 50 }])
})

test("restorations pass through arithmetic and parameters, in the design's unit", async () => {
  const law = await ownLaw(tag('add', ref('tested'), tag('GLM', 0, 1e-6, 0.125, TIME)), [
    parameter('tested', tag('periodic-test', ref('rate'), ref('year'), ref('year'), TIME)),
    parameter('rate', 500, 'fit'),
    parameter('year', 1, 'years')
  ])
  expect(law.restorations).toEqual([{ proofTest: 8766 }, { repair: 8 }])
  expect(law.at(9766).failing).toBeCloseTo(-Math.expm1(-5e-4) + 1e-6 / 0.125001, 12)
})

test.each([
  [/a test that takes time/, fullTest({ duration: 4 })],
  [/a test that misses faults/, fullTest({ sigma: 0.9 })],
  [/a test that can fail the part/, fullTest({ gamma: 0.01 })],
  [/restart that can fail/, fullTest({ omega: 0.01 })],
  [/takes 4, 5 or 11 arguments/, tag('periodic-test', 1e-3, 300, TIME)],
  [/interval of 0/, tag('periodic-test', 1e-3, 0, 0, TIME)],
  [/negative/, tag('GLM', 0, 1e-3, -0.1, TIME)],
  [/arithmetic on the time/, tag('periodic-test', 1e-3, 300, 0, tag('add', TIME, 5))],
  [/arithmetic on the time/, tag('GLM', 0, 1e-3, tag('mul', 1e-3, TIME), TIME)]
])('refuses for an own part, and names for a typed one: %s', async (cause, law) => {
  await expectRefusal(() => withLaw('x', law), 3, cause)
  await expectRefusal(() => withLaw('p1', law, [], { service: 'file' }), 3, cause)
  expect((await withLaw('p1', law)).warnings[0].message).toMatch(cause)
})

test.each([
  ['a fixed time', tag('Weibull', 1e4, 2, 0, tag('mul', 2, 24)), { exposure: 48 }],
  ['a factor on the time', tag('exponential', 1e-4, tag('mul', TIME, 5)), { duty: 5 }],
  ['a factor on the time', tag('exponential', 1e-4, tag('div', TIME, 100)), { duty: 0.01 }],
  ['a periodic test', tag('periodic-test', 0, 720, 360, TIME), { proofTest: 720, firstTest: 360 }],
  ['repair', tag('GLM', 0, 1e-4, 0.02, TIME), { repair: 50 }],
  [
    'a factor on the time and repair',
    tag('GLM', 0, 1e-4, 0.02, tag('mul', 0.5, TIME)),
    { duty: 0.5, repair: 100 }
  ]
])('a typed event with %s warns, until "service: file" takes it', async (cause, law, service) => {
  expect((await withLaw('p1', law)).warnings).toMatchObject([
    {
      code: 'unused-service',
      message: expect.stringContaining(`${cause} for "p1"`),
      fix: { service: 'file' }
    }
  ])
  const { axes, warnings } = await withLaw('p1', law, [], { service: 'file' })
  expect(axes.map(axis => axis.service)).toEqual([undefined, service])
  expect(warnings).toEqual([])
})

test.each([
  ['failing on demand', tag('GLM', 0.01, 1e-4, 0, TIME)],
  ['a test with a repair time', tag('periodic-test', 1e-4, 0.1, 720, 720, TIME)],
  ['a fixed time together with', tag('GLM', 0, 1e-4, 0.1, 48)],
  ['a change of unit', tag('exponential', 0.1, tag('div', TIME, 8760))],
  ['may belong to the rate', tag('exponential', tag('mul', 5, 1e-4), TIME)],
  ['may belong to the rate', byHand(1e-4, 0.25, TIME)],
  ['written by hand', byHand(1e-4, 48)],
  ['arithmetic on the time', tag('exponential', 1e-4, tag('add', TIME, 100))],
  ['arithmetic on a law', tag('add', 0.01, tag('exponential', 1e-4, TIME))],
  ['"absent" is not defined', tag('exponential', ref('absent'), 48)]
])('no service expresses: %s', async (cause, law) => {
  const [warning] = (await withLaw('p1', law)).warnings
  expect(warning).toMatchObject({ code: 'unused-service', message: expect.stringContaining(cause) })
  expect(warning.fix).toBeUndefined()
  await expectRefusal(() => withLaw('p1', law, [], { service: 'file' }), 3, new RegExp(cause))
})

test.each([
  tag('exponential', tag('div', 1, 100), TIME),
  tag('exponential', tag('mul', 50, 1e-9), TIME),
  tag('exponential', tag('div', 0.1, 8760), TIME),
  tag('exponential', ref('absent'), TIME),
  tag('GLM', 0, 1e-4, 0, TIME),
  tag('mul', 2, 0.01),
  byHand(1e-4, TIME)
])('a lifetime alone is no service: %s', async law => {
  expect((await withLaw('p1', law)).warnings).toEqual([])
})

test('only lifetimes are compared, and written entries are neither warned of nor replaced', async () => {
  const lines = rate => [
    top(tag('and', events('p1', 'p2'))),
    event('p1', tag('exponential', 1e-4, 24)),
    event('p2', tag('periodic-test', rate, 720, 720, TIME))
  ]
  expect((await designOf(lines(1e-4), { service: 'file' })).warnings).toEqual([])
  expect((await designOf(lines(2e-4), { service: 'file' })).warnings).toMatchObject([
    { code: 'mixed-laws' }
  ])
  const { warnings } = await designOf(lines(1e-4), { service: [{ of: 'p1', exposure: 24 }] })
  expect(warnings.map(({ message, fix }) => [message.includes('"p2"'), fix])).toEqual([
    [true, undefined]
  ])
})

test("a common-cause group's distribution gives its members their service", async () => {
  const group = tag(
    'define-CCF-group name="g" model="beta-factor"',
    tag('members', events('p1', 'p2')),
    tag('distribution', tag('periodic-test', 1e-6, 8760, 8760, TIME)),
    tag('factor', 0.1)
  )
  const { axes } = await designOf([top(tag('and', events('p1', 'p2'))), group], { service: 'file' })
  expect(axes).toMatchObject([{ components: ['p1', 'p2'], service: { proofTest: 8760 } }])
})

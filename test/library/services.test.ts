import { join } from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { designHash } from '../../config/design-hash.ts'
import { loadStudy } from '../../config/study.ts'
import { plain } from '../../library/curves.ts'
import { largestDifference } from '../support/nodes.ts'
import { bruteForce, designs, filesOf, RATES, TIMES } from '../support/random-services.ts'
import { scratch } from '../support/scratch.ts'

const outcomeIn = async folder => {
  const warnings = []
  const outcome = await plain(
    join(folder, 'chain.yaml'),
    {},
    { onWarning: found => warnings.push(found) }
  )
  return { ...outcome, codes: [...warnings, ...outcome.diagnostics].map(({ code }) => code) }
}

/** By default, two parts of the type P in parallel. */
function folderOf(design, chain = {}, entry = {}, files = {}) {
  const P = { distribution: 'exponential', rate: 2.5e-6, unit: 'hours', ...entry }
  return scratch({
    'design.yaml': JSON.stringify({
      types: { P: 'p*' },
      blocks: { parallel: ['p1', 'p2'] },
      ...design
    }),
    'chain.yaml': JSON.stringify({
      design: 'design.yaml',
      times: [1000, 9000],
      unit: 'hours',
      chain: [{ name: 'maker', types: 'P' }],
      components: { P },
      ...chain
    }),
    ...files
  })
}
const outcomeOf = (...study) => outcomeIn(folderOf(...study))
const served = service => ({ service: [{ of: 'p*', ...service }] })
const FROM_A_TEST = { data: 'P.csv', distribution: undefined, rate: undefined }
const UNFAILED = { 'P.csv': 'Hours,State,Quantity\n10000,S,100\n' }

test('random designs with services and negations equal brute force', async () => {
  const components = Object.fromEntries(
    [...'ABC'].map(type => [type, { distribution: 'exponential', rate: RATES[type] }])
  )
  const chain = {
    design: 'design.yaml',
    times: TIMES,
    chain: [{ name: 'm', types: ['A', 'B'] }],
    components
  }
  const property = fc.asyncProperty(designs, async design => {
    const outcome = await outcomeIn(
      scratch({ ...filesOf(design), 'chain.yaml': JSON.stringify(chain) })
    )
    const truth = TIMES.map(time => bruteForce(design, time))
    expect(largestDifference(outcome.failure, truth)).toBeLessThan(1e-12)
    expect(outcome.measure).toBe('probability')
  })
  await fc.assert(property, { seed: 1, numRuns: 60 })
})

// From IEC 61508-6, table B.3: a test each year, and no diagnostics.
test.each([
  [1, 1, 5e-7, 0, '2.2e-3'],
  [2, 2, 5e-7, 0, '4.4e-3'],
  [1, 2, 2.5e-6, 0.1, '1.2e-3'],
  [2, 3, 2.5e-6, 0.1, '1.5e-3']
])('PFDavg of %ioo%i', async (atLeast, count, rate, beta, expected) => {
  const of = ['p1', 'p2', 'p3'].slice(0, count)
  const design = {
    blocks: { atLeast, of },
    ...served({ proofTest: '8760 h' }),
    ...(beta && { commonCause: [{ of, beta }] })
  }
  const outcome = await outcomeOf(design, { average: 8760 }, { rate })
  expect(outcome).toMatchObject({ measure: 'availability', times: [1000, 9000], codes: [] })
  expect(outcome.average.failure.toExponential(1)).toBe(expected)
})

test.each([
  [
    'staggered tests',
    {
      service: [
        { of: 'p1', proofTest: 4000 },
        { of: 'p2', proofTest: 4000, firstTest: 1500 }
      ]
    },
    {}
  ],
  [
    'a common cause',
    { ...served({ proofTest: 3000 }), commonCause: [{ of: 'p*', beta: 0.05 }] },
    {}
  ],
  [
    'early failures',
    served({ proofTest: 3000 }),
    { distribution: 'weibull', rate: undefined, shape: 0.6, scale: 1e6 }
  ],
  ['repair', served({ repair: 300 }), { rate: 1e-3 }],
  ['no service', {}, { rate: 1e-2 }]
])('with %s, the average is within its error of a fine integral', async (_, design, entry) => {
  const { average } = await outcomeOf(design, { average: 10_000 }, entry)
  const { failure } = await outcomeOf(
    design,
    { times: { from: 0.5, to: 9999.5, count: 10_000 } },
    entry
  )
  const fine = failure.reduce((sum, value) => sum + value) / failure.length
  expect(Math.abs(average.failure - fine)).toBeLessThan(
    Math.min(average.error + 1e-6 * fine, 1e-4 * fine)
  )
})

test.each([165, 378, 785])(
  'a failure-free time of %d hours between tests leaves the average within its error',
  async location => {
    const design = { blocks: { series: ['p1', 'p2'] }, ...served({ proofTest: 1000 }) }
    const entry = { distribution: 'weibull', rate: undefined, shape: 1, scale: 2e5, location }
    const { average } = await outcomeOf(design, { average: 16_000 }, entry)
    const exposed = 1000 - location
    const exact = (exposed + 1e5 * Math.expm1(-exposed / 1e5)) / 1000
    expect(Math.abs(average.failure - exact)).toBeLessThan(average.error)
  }
)

test('a service is converted to the units of the chain and of the data', async () => {
  const inHours = await outcomeOf(served({ proofTest: 4800 }))
  const inDays = await outcomeOf(
    { unit: 'days', ...served({ proofTest: 200 }) },
    {},
    { rate: 6e-5, unit: 'days' }
  )
  expect(largestDifference(inDays.failure, inHours.failure)).toBeLessThan(1e-15)
})

test('a service changes the hash of a design, unless it changes nothing', async () => {
  const hashOf = async design =>
    designHash(await loadStudy(join(folderOf(design), 'chain.yaml'))).toString('hex')
  const [none, idle, ...others] = await Promise.all(
    [{}, ...[1, 2, 3].map(duty => served({ duty }))].map(hashOf)
  )
  expect([idle, new Set([none, ...others]).size]).toEqual([none, 3])
})

test.each([
  [served({ exposure: 48 }), {}, 'prior-decides'],
  [served({ proofTest: 4000 }), { method: 'weibull', shape: 2 }, 'test-renews-wear'],
  [served({ repair: 50 }), { method: 'weibull', shape: 2 }, 'taken-as-independent'],
  [{ service: [{ of: 'p1', duty: 0.5 }] }, { method: 'weibull', shape: 2 }, 'taken-as-independent']
])('%j with %j says %s', async (design, entry, code) => {
  expect((await outcomeOf(design, {}, { ...FROM_A_TEST, ...entry }, UNFAILED)).codes).toEqual([
    code
  ])
})

test("an exponential fit's uncertainty is shared between its services", async () => {
  const design = { service: [{ of: 'p1', exposure: 500 }] }
  const entry = { ...FROM_A_TEST, method: 'exponential' }
  const { failure, bound, codes } = await outcomeOf(design, { confidence: 0.9 }, entry, UNFAILED)
  // The rate is gamma with shape ½, after a million hours with no failure.
  const outlives = age => Math.sqrt(1e6 / (1e6 + age))
  expect(failure[1] / (1 - outlives(500) - outlives(9000) + outlives(9500))).toBeCloseTo(1, 6)
  expect([codes, bound.failure[1] > failure[1]]).toEqual([[], true])
})

test('the reach is judged by age, and there is no average past it', async () => {
  const chain = { times: [1000, 50_000], average: 50_000 }
  const outcomeFor = proofTest => outcomeOf(served({ proofTest }), chain, FROM_A_TEST, UNFAILED)
  expect(await outcomeFor(5000)).toMatchObject({
    supportedUntil: 50_000,
    average: { until: 50_000 }
  })
  expect(await outcomeFor(40_000)).toMatchObject({ supportedUntil: 1000, average: null })
})

const twice = (one, other) => ({
  service: [
    { of: 'p1', ...one },
    { of: 'p*', ...other }
  ]
})
test.each([
  [twice({ duty: 2 }, { repair: 5 }), {}, {}, 'two-services'],
  [
    { service: [{ of: 'p1', duty: 2 }], commonCause: [{ of: 'p*', beta: 0.1 }] },
    {},
    {},
    'unlike-members'
  ],
  [{ ...served({ spares: 1 }), commonCause: [{ of: 'p*', beta: 0.1 }] }, {}, {}, 'unlike-members'],
  [{ ...served({ spares: 1 }), types: { P: 'p1', Q: 'p2' } }, {}, {}, 'unlike-members'],
  [served({ spares: 1 }), { pad: { P: 4 } }, {}, 'conflicting-keys'],
  [
    served({ spares: 1 }),
    {},
    { distribution: 'weibull', rate: undefined, shape: 2, scale: 1e4 },
    'unusable-service'
  ],
  [
    served({ repair: 5 }),
    {},
    { distribution: undefined, rate: undefined, probability: 0.1 },
    'unusable-service'
  ],
  [served({ exposure: '5 cycles' }), {}, {}, 'units-differ'],
  [served({ proofTest: 1 }), { average: 1e6 }, {}, 'too-large'],
  [{ service: [{ of: 'P', duty: 2 }] }, {}, {}, 'unknown-component']
])('%j with %j and %j is refused', async (design, chain, entry, code) => {
  await expect(outcomeOf(design, chain, entry)).rejects.toMatchObject({ code, place: { line: 1 } })
})

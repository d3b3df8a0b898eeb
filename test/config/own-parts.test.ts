import { readdirSync, readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { causeLimits, commonCauseWarnings } from '../../library/common-cause-warning.ts'
import { plainCurve } from '../../config/plain.ts'
import { loadStudy } from '../../config/study.ts'
import { summariseDesign } from '../../library/design-summary.ts'
import { event, events, model, parameter, ref, tag, TIME, top } from '../support/open-psa.ts'
import { noReference, referencePath } from '../support/reference.ts'
import { expectRefusal } from '../support/refusal.ts'
import { studyOf } from '../support/study.ts'

/** The supplier's part never fails. */
const chain = (more = {}) => ({
  design: 'design.yaml',
  times: [0, 1000],
  chain: [{ name: 'maker', types: ['P'] }],
  components: { P: { probability: 0 } },
  ...more
})
const ofTree = (lines, design = {}, more = {}) =>
  studyOf({
    'tree.xml': model(...lines),
    'design.yaml': { faultTree: 'tree.xml', types: { P: 'p' }, rest: 'file', ...design },
    'chain.yaml': chain(more)
  })
/** The law is on line 3, and what it needs follows. */
const ofLaw = (law, needs = [], unit = undefined) =>
  ofTree(
    [top(tag('or', events('p', 'x'))), event('x', law), ...needs, event('p')],
    { unit },
    { unit }
  )

test.each([
  ['a constant', 0.25, 0.25],
  ['exponential', tag('exponential', 2e-4, TIME), -Math.expm1(-0.2)],
  ['a tiny exponential', tag('exponential', 1e-20, TIME), 1e-17],
  ['1 − exp, written out', tag('sub', 1, tag('exp', tag('neg', tag('mul', 1e-20, TIME)))), 1e-17],
  ['Weibull with a shift', tag('Weibull', 2000, 2, 200, TIME), -Math.expm1(-0.16)],
  ['GLM without repair', tag('GLM', 0.1, 1e-4, 0, TIME), 1 - 0.9 * Math.exp(-0.1)],
  ['arithmetic', tag('div', tag('add', 1, tag('pow', 2, 3), tag('min', 5, 1)), 4, 10), 0.25],
  ['a switch on time', tag('switch', tag('case', tag('lt', TIME, 500), 0.1), 0.3), 0.3],
  ['a uniform deviate', tag('uniform-deviate', 0.1, 0.3), 0.2],
  ['a lognormal deviate by its mean', tag('lognormal-deviate', 0.01, 3, 0.95), 0.01],
  ['a lognormal deviate by its logarithm', tag('lognormal-deviate', -5, 1), Math.exp(-4.5)],
  ['a gamma deviate', tag('gamma-deviate', 2, 0.01), 0.02],
  ['a beta deviate', tag('beta-deviate', 1, 9), 0.1],
  ['a histogram', tag('histogram', 0, tag('bin', 0.2, 3), tag('bin', 0.4, 1)), 0.15]
])('the law of %s', async (_, law, expected) => {
  const { failure, warnings } = await ofLaw(law)
  expect(failure[1] / expected).toBeCloseTo(1, 12)
  expect(warnings).toEqual([])
})

test.each([
  ['fit', 500, 'hours', 5e-4],
  ['years-1', 0.8766, 'hours', 0.1],
  ['hours-1', 1e-8, 'years', 0.08766],
  ['hours-1', 1e-4, undefined, 0.1]
])('a rate in %s of %s, for a design in %s', async (unit, rate, designUnit, hazard) => {
  const { failure } = await ofLaw(
    tag('exponential', ref('r'), TIME),
    [parameter('r', ref('same'), unit), parameter('same', rate, unit)],
    designUnit
  )
  expect(failure[1] / -Math.expm1(-hazard)).toBeCloseTo(1, 12)
})

test.each([
  [
    'a plain number in its own unit',
    parameter('r', tag('add', ref('part'), 300), 'fit'),
    parameter('part', 200, 'fit')
  ],
  [
    'its own conversion',
    parameter('r', tag('div', 1e9, ref('part')), 'fit'),
    parameter('part', 2e6, 'hours')
  ],
  [
    'a conversion of a rate',
    parameter('r', tag('div', ref('part'), 8760), 'hours-1'),
    parameter('part', 8760 * 5e-7, 'years-1')
  ],
  [
    'another unit and no conversion',
    parameter('r', tag('mul', 2, ref('part')), 'hours-1'),
    parameter('part', 250, 'fit')
  ]
])('a parameter with %s is converted once', async (_, ...needs) => {
  const { failure } = await ofLaw(tag('exponential', ref('r'), TIME), needs, 'hours')
  expect(failure[1] / -Math.expm1(-5e-4)).toBeCloseTo(1, 12)
})

test("the chain's times are converted to the design's unit, which a chain with a unit needs", async () => {
  const lines = [
    top(tag('or', events('p', 'x'))),
    event('x', tag('exponential', 1e-4, TIME)),
    event('p')
  ]
  expect((await ofTree(lines, { unit: 'hours' }, { unit: 'days' })).survival[1]).toBeCloseTo(
    Math.exp(-2.4),
    12
  )
  await expect(ofTree(lines, {}, { unit: 'days' })).rejects.toThrow('the design states no unit')
})

test.each([
  ['probability of "x" falls', 3, tag('div', tag('mod', TIME, 300), 1000)],
  ['gives 2.5, which is no probability', 3, 2.5],
  ['no probability', 3, tag('exponential', -1, TIME)],
  ['<Weibull> takes 4 arguments', 3, tag('Weibull', 100, 2, TIME)],
  ['"1,5e-3" is not a number', 3, '<float value="1,5e-3"/>'],
  ['parameter "rat" is not defined.*"rate"', 3, ref('rat'), [parameter('rate', 0.1)]],
  ['depends on itself', 4, ref('a'), [parameter('a', ref('a'))]],
  ['has no law for it', 3, ''],
  ['no unit "fpmh"', 4, ref('a'), [parameter('a', 1, 'fpmh')]],
  [
    'states no unit to convert it to',
    4,
    tag('exponential', ref('a'), TIME),
    [parameter('a', 1, 'fit')]
  ],
  [
    'seems to change the unit',
    3,
    tag('exponential', tag('div', ref('a'), 8760), TIME),
    [parameter('a', 1, 'years-1')],
    'hours'
  ],
  [
    'seems to change the unit',
    3,
    tag('exponential', ref('a'), tag('div', TIME, 8760)),
    [parameter('a', 1, 'years-1')],
    'hours'
  ],
  [
    'seems to change the unit',
    3,
    tag('exponential', tag('div', ref('a'), 365, 24), TIME),
    [parameter('a', 1, 'years-1')],
    'hours'
  ],
  [
    'needs a rate.*given something else',
    3,
    tag('exponential', tag('div', ref('a'), ref('h')), TIME),
    [parameter('a', 1, 'years-1'), parameter('h', 8760, 'hours')],
    'hours'
  ],
  ['needs a probability.*given a rate', 3, ref('a'), [parameter('a', 1e-5, 'hours-1')]],
  [
    'needs a rate.*given a time',
    3,
    tag('exponential', ref('a'), TIME),
    [parameter('a', 1e5, 'hours')]
  ],
  [
    'could be in either',
    3,
    tag('exponential', ref('a'), 1),
    [parameter('a', 1, 'years-1')],
    'hours'
  ],
  [
    'mission time is in years',
    3,
    tag('exponential', 0.1, '<system-mission-time unit="years"/>'),
    [],
    'hours'
  ]
])('refuses a law: %s', async (problem, line, law, needs, unit) => {
  await expectRefusal(() => ofLaw(law, needs, unit), line, new RegExp(problem))
})

test.each([
  [
    'fixed-time',
    'has a fixed time',
    [top(tag('or', events('p', 'x'))), event('x', tag('exponential', 1e-4, 24)), event('p')],
    {}
  ],
  [
    'repeated-gate-input',
    'has the input "p" twice',
    [top(tag('and', events('p', 'p'))), event('p')],
    {}
  ],
  [
    'repeated-gate-input',
    'inputs "a" and "b", which come to the same',
    [
      top('<and><gate name="a"/><gate name="b"/></and>'),
      ...['a', 'b'].map(name => tag(`define-gate name="${name}"`, tag('or', events('p', 'x')))),
      event('x', 0.1),
      event('p')
    ],
    {}
  ],
  [
    'mixed-laws',
    'different laws.*"p3" differs from that of "p1", "p2"',
    [
      top(tag('or', events('p1', 'p2', 'p3'))),
      event('p1', 0.1),
      event('p2', tag('div', 1, 10)),
      event('p3', 0.2)
    ],
    { types: { P: 'p*' } }
  ],
  [
    'unused-switch',
    '0 or 1 of "p2"',
    [
      top(tag('and', events('p1', 'p2'))),
      event('p1', 0.1),
      event('p2', ref('off')),
      parameter('off', tag('sub', 2, 1))
    ],
    { types: { P: 'p*' } }
  ],
  [
    'unused-service',
    'repair for "p"',
    [top(events('p')), event('p', tag('GLM', 0, 1e-4, 0.1, TIME))],
    {}
  ],
  [
    'pattern-capitals',
    'would match "P2"',
    [top(tag('or', events('p1', 'P2'))), event('p1'), event('P2', 0.1)],
    { types: { P: 'p*' } }
  ],
  [
    'worn-out',
    '"x" has all but surely failed',
    [top(tag('and', events('p', 'x'))), event('x', tag('exponential', 0.05, TIME)), event('p')],
    {}
  ],
  [
    'fixed-outcome',
    'never works',
    [top(tag('or', events('p', 'x'))), event('x', 1), event('p')],
    {}
  ]
])('warns: %s', async (code, pattern, lines, design) => {
  expect((await ofTree(lines, design)).warnings).toMatchObject([
    { code, message: expect.stringMatching(new RegExp(pattern)) }
  ])
})

test('several files make one model, and what cannot affect the top is passed over and named', async () => {
  const study = await studyOf({
    'logic.xml': model(
      top(tag('or', events('p', 'x'))),
      tag('define-gate name="other"', '<pand><gate name="absent"/></pand>'),
      '<define-event-tree name="tree"/>'
    ),
    'data.xml': model(
      event('p'),
      event('x', 0.25),
      event('repaired', tag('periodic-test', 1, 2, 3, TIME))
    ),
    'design.yaml': {
      faultTree: ['logic.xml', 'data.xml'],
      top: 'top',
      types: { P: 'p' },
      rest: 'file'
    },
    'chain.yaml': chain({ unit: 'hours' })
  })
  expect(study.failure).toEqual([0.25, 0.25])
  expect(summariseDesign(study)).toMatchObject({
    types: [{ name: 'P', manufacturer: 'maker', components: ['p'] }],
    rest: { parts: 1, constant: 1 },
    passedOver: [
      '1 event tree: "tree"',
      '1 other top gate: "other"',
      '1 unused basic event: "repaired"'
    ]
  })
})

test('logic stays coherent only where what is negated is constant and your own', async () => {
  const negating = law => [
    top(tag('or', events('p'), tag('not', events('x')))),
    event('x', law),
    event('p')
  ]
  const constant = await ofTree(negating(0.25))
  expect([constant.measure, constant.failure[1]]).toEqual(['survival', 0.75])
  const ageing = negating(tag('exponential', 1e-4, TIME))
  expect((await ofTree(ageing)).measure).toBe('probability')
  await expect(ofTree(ageing, {}, { confidence: 0.9 })).rejects.toMatchObject({
    code: 'not-coherent'
  })
  const typed = { types: { P: 'p', X: 'x' } }
  const components = { P: { probability: 0 }, X: { probability: 0.25 } }
  expect((await ofTree(negating(0.5), typed, { components })).failure[1]).toBeCloseTo(0.75, 14)
  const chain = [{ name: 'maker', types: ['P', 'X'] }]
  expect((await ofTree(negating(0.5), typed, { components, chain })).measure).toBe('probability')
})

describe('common causes in the file', () => {
  const factors = (first, values) =>
    tag('factors', ...values.map((value, index) => tag(`factor level="${first + index}"`, value)))
  const grouped = (kind, written) => [
    top(tag('or', events('p'), tag('and', events('a', 'b', 'c')))),
    event('p'),
    tag(
      `define-CCF-group name="g" model="${kind}"`,
      tag('members', events('a', 'b', 'c')),
      tag('distribution', 0.1),
      written
    )
  ]
  const allThree = (single, double, triple) => {
    const byPairs =
      3 * double ** 2 * (1 - double) +
      double ** 3 +
      3 * double * (1 - double) ** 2 * single +
      (1 - double) ** 3 * single ** 3
    return triple + (1 - triple) * byPairs
  }

  test.each([
    ['beta-factor', tag('factor', 0.2), allThree(0.08, 0, 0.02)],
    ['MGL', factors(2, [0.2, 0.25]), allThree(0.08, 0.0075, 0.005)],
    ['alpha-factor', factors(1, [0.8, 0.15, 0.05]), allThree(0.064, 0.012, 0.012)]
  ])("%s, as the designer's parts and as a manufacturer's", async (kind, written, expected) => {
    const made = {
      components: { P: { probability: 0 }, T: { probability: 0.1 } },
      chain: [{ name: 'maker', types: ['P', 'T'] }]
    }
    expect((await ofTree(grouped(kind, written))).failure[1]).toBeCloseTo(expected, 14)
    expect(
      (await ofTree(grouped(kind, written), { types: { P: 'p', T: [...'abc'] } }, made)).failure[1]
    ).toBeCloseTo(expected, 14)
  })

  test.each([
    ['sum to 0.5', 'alpha-factor', factors(1, [0.3, 0.2]), {}],
    ['for level 3', 'MGL', factors(3, [0.3]), {}],
    ['from 0 to 1', 'beta-factor', tag('factor', 10), {}],
    [
      '"a" is of type "P" and "b" has no type',
      'beta-factor',
      tag('factor', 0.1),
      { types: { P: ['p', 'a'] } }
    ],
    [
      'already in the common cause',
      'beta-factor',
      tag('factor', 0.1),
      { commonCause: [{ of: ['a', 'b'], beta: 0.1 }] }
    ]
  ])('refuses: %s', async (problem, kind, written, design) => {
    await expect(ofTree(grouped(kind, written), design)).rejects.toThrow(problem)
  })
})

test('a common cause of parts that are likely to have failed is warned of, however reliable the system', async () => {
  const lines = rate => [
    top(tag('and', events('p', 'a', 'b'))),
    event('p'),
    ...['a', 'b'].map(name => event(name, tag('exponential', rate, TIME)))
  ]
  const [low, high] = await Promise.all(
    [1e-4, 1e-3].map(rate =>
      ofTree(lines(rate), { commonCause: [{ of: ['a', 'b'], beta: '10%' }] })
    )
  )
  expect(commonCauseWarnings(causeLimits(low, []), low, low.times)).toEqual([])
  expect(
    commonCauseWarnings(causeLimits(high, []), high, high.times).map(({ message }) => message)
  ).toEqual([expect.stringContaining('from time 1000 on, the curve may be optimistic')])
})

test('30,000 parts from a list make no rows', async () => {
  const names = Array.from({ length: 30_000 }, (_, index) => `part${index}`)
  const pairs = names
    .filter((_, index) => index % 2 === 0)
    .map((name, pair) => ({ parallel: [name, names[2 * pair + 1]] }))
  const { table, survival } = await studyOf({
    'parts.csv': `name,rate\n${names.map(name => `${name},1e-5`).join('\n')}`,
    'design.yaml': { types: { P: 'p' }, rest: 'parts.csv', blocks: { series: ['p', ...pairs] } },
    'chain.yaml': chain()
  })
  expect(table.signatures[1].working).toHaveLength(2)
  expect(survival[1]).toBeCloseTo((1 - Math.expm1(-0.01) ** 2) ** 15_000, 10)
})

describe.skipIf(noReference)('whole studies, against SCRAM', () => {
  test.each(noReference ? [] : readdirSync(referencePath('models')))('%s', async name => {
    const { curve } = await plainCurve(await loadStudy(referencePath('models', name, 'chain.yaml')))
    const rows = readFileSync(referencePath('models', name, 'expected.csv'), 'utf8')
      .trim()
      .split(/\r?\n/)
      .slice(1)
    expect(curve.failure).toHaveLength(rows.length)
    rows.forEach((row, time) =>
      expect(Math.abs(curve.failure[time] / row.split(',')[1] - 1)).toBeLessThan(1e-5)
    )
  })
})

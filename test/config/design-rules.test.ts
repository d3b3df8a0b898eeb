import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { loadDesign } from '../../config/designs/design-table.ts'
import { readDesign } from '../../config/designs/design.ts'
import { RULES } from '../../config/designs/rules/table.ts'
import { expectRefusal } from '../support/refusal.ts'
import { scratch } from '../support/scratch.ts'

/** Takes design.yaml, or the lines of a fault tree, the first of which is line 2. */
function designFile(given) {
  const { design = '', tree = [] } = given
  const text = typeof given === 'string' ? given : `faultTree: tree.xml\n${design}`
  // Without "types", one pattern takes every name. It goes last, so that the lines stay put.
  const whole = /^types:/m.test(text) ? text : `${text}\ntypes: { all: "*" }`
  const xml = ['<opsa-mef>', ...tree, '</opsa-mef>'].join('\n')
  return join(scratch({ 'design.yaml': whole, 'tree.xml': xml }), 'design.yaml')
}

/** Those that need no table. */
const warningsOf = async given => (await readDesign(designFile(given))).warnings
const saying = (code, text) => ({ code, message: expect.stringContaining(text) })

const events = (...names) => names.map(name => `<basic-event name="${name}"/>`).join('')
const gate = (name, tag, inputs) =>
  `<define-gate name="${name}"><${tag}>${inputs}</${tag}></define-gate>`
const either = (...names) => gate('G', 'or', events(...names))
const float = value => `<float value="${value}"/>`
const law = (name, inside) => `<define-basic-event name="${name}">${inside}</define-basic-event>`
const parallel = (...entries) => ['blocks:\n  parallel:', ...entries].join('\n    ')
const series = names => `blocks: { series: ${JSON.stringify(names)} }`

/** By code: a design, the line of its one warning, and what that says. */
const WARNED = {
  'repeated-block': [
    ['blocks: { parallel: [fan, fan] }\ntypes: { F: fan }', 1, '"fan" is written twice, in par'],
    ['blocks: { series: [a, { series: [b, a] }] }', 1, 'in series with itself'],
    ['blocks: { parallel: [a, { series: [a] }] }', 1, 'in parallel with itself'],
    ['blocks: { atLeast: 2, of: [a, a, b] }', 1, 'counts twice but fails as one'],
    [parallel('- &train { series: [a, b] }', '- *train'), 4, 'block that starts with "a"'],
    [parallel('- series: [a, b]', '- series: [b, a]'), 4, 'second train']
  ],
  'repeated-in-graph': [
    ['graph: s -- fan:fan -- t', 1, '"fan" is written twice'],
    ['graph: s -- fan -- fan -- t', 1, '"fan" is written twice'],
    ['graph: s -- a -- b -- a -- t', 1, '"a" is written twice'],
    ['graph:\n- s -- a -- t\n- s--a--t', 3, 'chain "s -- a -- t" is written twice'],
    ['graph:\n- s -> a -> t\n- t <- a <- s', 3, 'is written twice']
  ],
  'cut-by-comment': [
    [parallel('- Fan #1', '- pump'), 3, 'takes "#1" for a comment, so the name is only "Fan"'],
    [parallel('- Fan #B', '- pump').replaceAll('\n', '\r\n'), 3, 'takes "#B" for'],
    ['blocks: { series: [a,\n  Fan #1\n  ] }', 2, 'takes "#1" for'],
    ['graph:\n- s -- a -- t\n- s -- a #2 -- t\ntypes: { A: a }', 3, 'line ends at "s -- a"'],
    ['graph:\n- s -- Fan #1\n- Fan -- t', 2, 'quotes around the whole line'],
    [{ design: 'top: G #2', tree: [either('a', 'b')] }, 2, 'the name is only "G"'],
    [
      'blocks: { series: [a, b] }\ncommonCause:\n- of:\n  - a #2\n  - b\n  beta: 0.1 #1',
      4,
      'the name is only "a"'
    ],
    ['blocks: G\ntypes:\n  T: G #2', 3, 'the name is only "G"']
  ],
  'cut-by-anchor': [[parallel('- &main pump', '- fan'), 3, 'takes "&main" for an anchor']],
  'split-name': [
    ['graph: s -- fan:2 -- t', 1, 'the colon in "fan:2" makes two components'],
    ['graph: s -- pump - 1 -- t', 1, 'dash between spaces in "pump - 1"'],
    ['blocks: { series: [valve 1,5, pump] }', 1, 'the comma in "valve 1,5"']
  ],
  'joined-lines': [
    ['graph:\n  s -- a:b\n  a:b -- t', 3, 'makes the one name "b a"'],
    ['graph: >\n  s -- a\n  b -- t', 3, 'makes the one name "a b"'],
    ['graph: "s -- a\n  b -- t"', 2, 'makes the one name "a b"'],
    ['graph:\n- s -- a\n  - b -- t', 3, '"- " is read as a link'],
    [parallel('- left', '  right', '- c'), 4, 'makes the one name "left right"'],
    [parallel('- left', '  - right'), 4, 'Line up its "- "'],
    ['blocks: { series: [left\n  right, c] }', 2, 'end each line with a comma']
  ],
  'several-as-one': [
    ['blocks: { parallel: [pump valve] }', 1, 'alone in a list'],
    [series(['pump', 'valve', 'pump valve']), 1, 'looks like several'],
    [`${series(['p1-v1', 'v2'])}\ntypes: { P: p*, V: v* }`, 1, 'looks like several'],
    ['graph: s -- fan1-fan2-fan3 -- t', 1, 'with two dashes'],
    ['graph: s -- a-b-c -- t', 1, 'with two dashes'],
    ['graph: [s -- a -- t, s-fan1 -- t]', 1, 'link to s or t'],
    ['graph: |\n  s -- a # the main one\n  s -- b -- t', 1, 'looks like a comment']
  ],
  'capital-end': [
    ['graph: [s -- a -- t, S -- b -- t]', 1, 'Write the end as s'],
    ['graph: [s -- a -- t, s -- b -- T]', 1, 'Write the end as t']
  ],
  'two-spellings': [[series(['pump1', 'Pump1']), 1, 'differ only in capitals']],
  'repeated-gate-input': [
    [{ tree: [either('a', 'a')] }, 2, 'has the input "a" twice'],
    [
      {
        tree: [
          gate('G', 'and', '<gate name="L"/><gate name="R"/>'),
          gate('L', 'or', events('a', 'b')),
          gate('R', 'or', events('b', 'a'))
        ]
      },
      2,
      '"L" and "R", which come to the same basic events'
    ]
  ],
  'unused-switch': [
    [{ tree: [either('a', 'b'), law('a', float(0.1)), law('b', float(1))] }, 4, '0 or 1 of "b"']
  ],
  'mixed-laws': [
    [{ tree: [either('a', 'b'), law('a', float(0.1)), law('b', float(0.2))] }, 4, '"b" differs']
  ],
  'unused-service': [
    [
      {
        tree: [
          either('a', 'b'),
          law('a', `<exponential>${float(1e-3)}${float(48)}</exponential>`),
          law('b', '')
        ]
      },
      3,
      'a fixed time for "a"'
    ]
  ],
  'fixed-outcome': [['graph: [s -- a -- t, s -- t]', undefined, 'never fails']],
  'irrelevant-component': [['graph:\n- s -- a -- t\n- a -- b', 3, '"b" never matters']]
}

const group = stem => Array.from({ length: 1500 }, (_, index) => stem + (index % 400)).join(':')

const REFUSED = [
  ['bad-yaml', 'blocks: { parallel: [Fan #1, Fan #2] }', 1, /takes "#1, Fan #2] }" for a comment/],
  [
    'bad-yaml',
    'blocks:\n  parallel: [\n    Fan #1,\n    Fan #2\n  ]',
    3,
    /takes "#1," for a comment/
  ],
  ['missing-value', parallel('- #1', '- a'), 3, /takes "#1" for a comment/],
  ['missing-value', parallel('- &fan', '- a'), 3, /takes "&fan" for an anchor/],
  ['bad-yaml', parallel('- *fan', '- a'), 3, /quotes around text that starts with \*/],
  ['bad-yaml', parallel('- !fan', '- a'), 3, /quotes around text that starts with !/],
  ['unknown-key', parallel('- Fan: left', '- a'), 3, /reads "Fan: left" as a key/],
  [
    'cut-by-comment',
    `${parallel('- Fan #left', '- a')}\ntypes: { F: ["Fan #left", a] }`,
    3,
    /for a comment/
  ],
  [
    'cut-by-comment',
    'blocks: Fan\ntypes:\n  F:\n  - Fan #1\n  - Fan #2',
    4,
    /takes "#1" for a comment/
  ],
  ['cut-by-comment', 'blocks: "Fan #1"\ntypes:\n  F: Fan #*', 3, /takes "#\*" for a comment/],
  [
    'cut-by-comment',
    'graph: s -- Fan #1 -- t',
    1,
    /takes "#1 -- t" for a comment.*nothing is linked to t/
  ],
  ['cut-by-comment', 'graph:\n- s -- a -- t\n- s -- #1 -- t', 3, /takes "#1 -- t" for a comment/],
  ['joined-lines', 'graph:\n  a -- t\n  s -- a', 3, /makes the one name "t s"/],
  [
    'joined-lines',
    'graph:\n  s -- a\n  b -- t\ntypes: { T: [a, b] }',
    3,
    /makes the one name "a b"/
  ],
  [
    'list-as-one-name',
    'graph: s -- A:x -- t\ntypes: { T: "A:x" }',
    2,
    /quotes around it in the graph/
  ],
  [
    'list-as-one-name',
    'blocks: { series: [pump, main] }\ntypes: { T: "pump, main" }',
    2,
    /is one name here/
  ],
  [
    'several-as-one',
    'blocks: { series: [a1 b1, c] }\ntypes: { T: [a1, b1, c] }',
    1,
    /looks like several/
  ],
  ['list-as-one-name', 'blocks: { series: [a, b] }\ntypes: { T: [a b] }', 2, /Write a list as/],
  ['joined-lines', 'blocks: { series: [a, b] }\ntypes:\n  T:\n    a\n    b', 5, /joins this line/],
  ['bad-block', 'blocks: { atLeast: 2, of: [a b c] }', 1, /"a b c" counts as one/],
  ['two-spellings', 'blocks: { series: [p1, P1] }\ntypes: { T: p* }', 1, /differ only in capitals/],
  [
    'design-too-large',
    `graph: s -- ${group('a')} -- ${group('b')} -- t`,
    1,
    /2,253,000 links, and the limit/
  ]
]

test('every rule has a code of its own, one sentence about it, and a case here', () => {
  const rules = Object.values(RULES).flat()
  const codes = rules.map(rule => rule.code)
  const tested = [...Object.keys(WARNED), ...REFUSED.map(([code]) => code)]
  expect(codes.filter(code => !tested.includes(code))).toEqual([])
  expect(new Set(codes).size).toBe(codes.length)
  for (const { about } of rules) expect(about).toMatch(/^[A-Z][^.]+\.$/)
})

describe.each(Object.entries(WARNED))('%s', (code, cases) => {
  const needsTable = RULES.solved.some(rule => rule.code === code)
  test.each(cases)('%j', async (given, line, cause) => {
    const { warnings } = await (needsTable ? loadDesign : readDesign)(designFile(given))
    expect(warnings).toMatchObject([saying(code, cause)])
    expect(warnings[0].place.line).toBe(line)
  })
})

test.each(REFUSED)('refuses design %# as %s', async (code, text, line, cause) => {
  expect((await expectRefusal(() => warningsOf(text), line, cause)).code).toBe(code)
})

describe('warns', () => {
  test.each([
    'fan1 fan2',
    'fan1; fan2',
    'fan1-fan2',
    'fan1/fan2',
    'pump+valve',
    'pump|valve',
    'fan1:fan2',
    'a -- b',
    'fan1=>fan2',
    'fan1 and fan2',
    'fan 1 fan 2',
    'pump-1 pump-2',
    'fanA fanB',
    'A B',
    '1 2',
    '1-2-3',
    'fan1..fan3',
    'fan1 to fan3',
    'fan[1-3]',
    'fans 1-3',
    'fan 1 & 2',
    'fan x3',
    'fan (x3)',
    'fan×3',
    '2x fan',
    '2 fans',
    'fan:2'
  ])('of the name %j, unless it is named in full', async name => {
    const blocks = series([name, 'other'])
    expect(await warningsOf(blocks)).toMatchObject([{ code: 'several-as-one' }])
    expect(await warningsOf(`${blocks}\ntypes: { T: ["${name}", other] }`)).toEqual([])
  })

  test.each([
    ['Pump1', 'capitals'],
    ['pump_1', 'spacing'],
    ['pump 1', 'spacing'],
    ['pump1 ', 'spacing'],
    ['pump01', 'leading zeros'],
    ['pump\u200b1', 'an invisible'],
    ['\u0440ump1', 'a look-alike'],
    ['pumpl', 'a letter that looks like a digit']
  ])('of %j beside pump1, unless both are named in full', async (twin, difference) => {
    const blocks = series(['pump1', twin])
    expect(await warningsOf(blocks)).toMatchObject([
      saying('two-spellings', `differ only in ${difference}`)
    ])
    expect(await warningsOf(`${blocks}\ntypes: { T: [pump1, "${twin}"] }`)).toEqual([])
  })

  test.each([
    ['#1', '#2', 'types: { F: [Fan, a, b] }'],
    ['#left', '#right', ''],
    ['# 1', '# 2', '']
  ])('of Fan %s and Fan %s in different branches', async (first, second, types) => {
    const branch = (label, other) => ['- series:', `  - Fan ${label}`, `  - ${other}`]
    const text = parallel(...branch(first, 'a'), ...branch(second, 'b'))
    const warnings = await warningsOf(`${text}\n${types}`)
    expect(warnings).toMatchObject(Array(2).fill({ code: 'cut-by-comment' }))
  })

  test('a few times for each kind, however large the design', async () => {
    const names = Array.from({ length: 20_000 }, (_, index) => `fan${index} fan${index + 1}`)
    const warnings = await warningsOf(series(names))
    expect(warnings).toHaveLength(11)
    expect(warnings[10]).toMatchObject(saying('several-as-one', '19,990 more of the same kind'))
  })
})

test.each([
  series(['pump-1', 'pump-2', 'main pump', 'T1-3', 'T13', 'T1', 'I/O', 'A/C unit', 'R&D', '1-2']),
  series(['rack1 fan2', 'rack1/fan3', 'connector X2', 'sensor x1', 'sensor x2', '24V+', '24V-']),
  series(['=A1+B2-K1', '1.10', '1.1', '1.01', 'CL1', 'C11', '12 bus', 'Fan #1', 'Fan #2', 'A:1']),
  `${series(['Main Motor', 'pump1 motor', 'motor'])}\ntypes: { M: M*, P: pump*, N: motor }`,
  parallel('- pump1 # the main one', '- pump2 #the spare', '- pump3   # 3 kW', '- pump4 #old'),
  parallel('- series: [power, a]', '- series: [power, b]'),
  parallel('- series: [&power { parallel: [x, y] }, a]', '- series: [*power, b]'),
  parallel('- series: [&power mains, a]', '- series: [*power, b]'),
  'blocks:\n  atLeast: 2 #2\n  of: [a, b, { atLeast: 2, of: [a, b, c] }]',
  'graph: s -- a --\n  b,\n  b\n  -- t',
  'graph: >\n  s -- a\n\n  a -- t',
  'graph: |\n  s -- a\n  a -- t',
  'graph: s - a\n  - b - t',
  'graph: s -- main\n  pump -- t\ntypes: { P: main pump }',
  'graph:\n- s -- a -- t #1\n- s -- b -- t #2\n- a -- b # a -- b is the bridge\n- b -- a',
  'graph: [s -- a, a -- b -- c -- a, c -- t]',
  'graph: s -- S -- t-piece -- "A:1" -- T -- t',
  'graph: s -- M:1 -- t\ntypes: { T: [M, 1] }',
  { design: 'top: G # its names are from another file', tree: [either('e1 e2', 'E1', 'e1')] }
])('is silent on %j', async text => {
  expect(await warningsOf(text)).toEqual([])
})

import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { blockSchema, readBlocks } from '../../config/designs/design-blocks.ts'
import { readGraph } from '../../config/designs/design-graph.ts'
import { checkForSlips, withYamlCause } from '../../config/designs/design-slips.ts'
import { isPattern } from '../../config/designs/patterns.ts'
import { name, oneOrMore, readYamlFile } from '../../config/formats/yaml/yaml-file.ts'
import { expectRefusal } from '../support/refusal.ts'
import { scratch } from '../support/scratch.ts'

const schema = z.looseObject({
  types: z.record(name(), oneOrMore(name())),
  graph: oneOrMore(z.string()).optional(),
  blocks: blockSchema.optional()
})

function structureOf(design, lists) {
  const { graph, blocks } = design.value
  if (blocks !== undefined) return readBlocks(blocks, design)
  if (graph !== undefined) return readGraph(graph, lists, design.place)
  const used = new Map(['G', 'e1 e2', 'E1', 'e1'].map(event => [event, design.place()]))
  return { kind: 'fault tree', used }
}

/** Without "types", one pattern takes every name. It goes last, so that the lines stay put. */
function warningsOf(text) {
  const whole = /^types:/m.test(text) ? text : `${text}\ntypes: { all: "*" }`
  const design = readYamlFile(join(scratch({ 'design.yaml': whole }), 'design.yaml'), schema)
  const lists = new Map(Object.entries(design.value.types))
  const inFull = new Set([...lists.values()].flat().filter(entry => !isPattern(entry)))
  let structure
  try {
    structure = structureOf(design, lists)
  } catch (error) {
    throw withYamlCause(error, design)
  }
  return [...(structure.warnings ?? []), ...checkForSlips(design, lists, structure, inFull)]
}

const parallel = (...entries) => ['blocks:\n  parallel:', ...entries].join('\n    ')
const series = names => `blocks: { series: ${JSON.stringify(names)} }`

describe('warns', () => {
  test.each([
    ['blocks: { parallel: [fan, fan] }\ntypes: { F: fan }', 1, '"fan" is written twice, in par'],
    ['blocks: { series: [a, { series: [b, a] }] }', 1, 'in series with itself'],
    ['blocks: { parallel: [a, { series: [a] }] }', 1, 'in parallel with itself'],
    ['blocks: { atLeast: 2, of: [a, a, b] }', 1, 'counts twice but fails as one'],
    [parallel('- &train { series: [a, b] }', '- *train'), 4, 'block that starts with "a"'],
    [parallel('- series: [a, b]', '- series: [b, a]'), 4, 'second train'],
    ['graph: s -- fan:fan -- t', 1, '"fan" is written twice'],
    ['graph: s -- fan -- fan -- t', 1, '"fan" is written twice'],
    ['graph: s -- a -- b -- a -- t', 1, '"a" is written twice'],
    ['graph:\n- s -- a -- t\n- s--a--t', 3, 'chain "s -- a -- t" is written twice'],
    ['graph:\n- s -> a -> t\n- t <- a <- s', 3, 'is written twice'],

    [parallel('- Fan #1', '- pump'), 3, 'takes "#1" for a comment, so the name is only "Fan"'],
    [parallel('- Fan #B', '- pump').replaceAll('\n', '\r\n'), 3, 'takes "#B" for'],
    ['blocks: { series: [a,\n  Fan #1\n  ] }', 2, 'takes "#1" for'],
    ['graph:\n- s -- a -- t\n- s -- a #2 -- t\ntypes: { A: a }', 3, 'line ends at "s -- a"'],
    ['graph:\n- s -- Fan #1\n- Fan -- t', 2, 'quotes around the whole line'],
    ['top: G #2', 1, 'the name is only "G"'],
    ['commonCause:\n- of:\n  - G #2\n  beta: 0.1 #1', 3, 'the name is only "G"'],
    ['types:\n  T: G #2', 2, 'the name is only "G"'],
    [parallel('- &main pump', '- fan'), 3, 'takes "&main" for an anchor'],
    ['graph: s -- fan:2 -- t', 1, 'the colon in "fan:2" makes two components'],
    ['graph: s -- pump - 1 -- t', 1, 'dash between spaces in "pump - 1"'],
    ['blocks: { series: [valve 1,5, pump] }', 1, 'the comma in "valve 1,5"'],

    ['graph:\n  s -- a:b\n  a:b -- t', 3, 'makes the one name "b a"'],
    ['graph: >\n  s -- a\n  b -- t', 3, 'makes the one name "a b"'],
    ['graph: "s -- a\n  b -- t"', 2, 'makes the one name "a b"'],
    ['graph:\n- s -- a\n  - b -- t', 3, '"- " is read as a link'],
    [parallel('- left', '  right', '- c'), 4, 'makes the one name "left right"'],
    [parallel('- left', '  - right'), 4, 'Line up its "- "'],
    ['blocks: { series: [left\n  right, c] }', 2, 'end each line with a comma'],
    ['blocks: { parallel: [pump valve] }', 1, 'alone in a list'],
    [series(['pump', 'valve', 'pump valve']), 1, 'looks like several'],
    [`${series(['p1-v1', 'v2'])}\ntypes: { P: p*, V: v* }`, 1, 'looks like several'],
    ['graph: s -- fan1-fan2-fan3 -- t', 1, 'with two dashes'],
    ['graph: s -- a-b-c -- t', 1, 'with two dashes'],
    ['graph: [s -- a -- t, s-fan1 -- t]', 1, 'link to s or t'],
    ['graph: |\n  s -- a # the main one\n  s -- b -- t', 1, 'looks like a comment'],
    ['graph: [s -- a -- t, S -- b -- t]', 1, 'Write the end as s'],
    ['graph: [s -- a -- t, s -- b -- T]', 1, 'Write the end as t']
  ])('%j', (text, line, cause) => {
    const warnings = warningsOf(text)
    expect(warnings).toEqual([expect.stringContaining(cause)])
    expect(warnings[0]).toContain(`design.yaml, line ${line}: `)
  })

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
  ])('of the name %j, unless it is named in full', glued => {
    const blocks = series([glued, 'other'])
    expect(warningsOf(blocks)).toEqual([expect.stringContaining('is read as one component')])
    expect(warningsOf(`${blocks}\ntypes: { T: ["${glued}", other] }`)).toEqual([])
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
  ])('of %j beside pump1, unless both are named in full', (twin, difference) => {
    const blocks = series(['pump1', twin])
    expect(warningsOf(blocks)).toEqual([expect.stringContaining(`differ only in ${difference}`)])
    expect(warningsOf(`${blocks}\ntypes: { T: [pump1, "${twin}"] }`)).toEqual([])
  })

  test.each([
    ['#1', '#2', 'types: { F: Fan }'],
    ['#left', '#right', ''],
    ['# 1', '# 2', '']
  ])('of Fan %s and Fan %s in different branches', (first, second, types) => {
    const branch = (label, other) => ['- series:', `  - Fan ${label}`, `  - ${other}`]
    const text = parallel(...branch(first, 'a'), ...branch(second, 'b'))
    const warnings = warningsOf(`${text}\n${types}`)
    expect(warnings).toEqual(Array(2).fill(expect.stringContaining('for a comment')))
  })

  test('a few times for each kind, however large the design', () => {
    const names = Array.from({ length: 20_000 }, (_, index) => `fan${index} fan${index + 1}`)
    const warnings = warningsOf(series(names))
    expect(warnings).toHaveLength(6)
    expect(warnings[5]).toContain('19,995 more of the same kind')
  })
})

const group = stem => Array.from({ length: 1500 }, (_, index) => stem + (index % 400)).join(':')

test.each([
  ['blocks: { parallel: [Fan #1, Fan #2] }', 1, /takes "#1, Fan #2] }" for a comment/],
  ['blocks:\n  parallel: [\n    Fan #1,\n    Fan #2\n  ]', 3, /takes "#1," for a comment/],
  [parallel('- #1', '- a'), 3, /takes "#1" for a comment/],
  [parallel('- &fan', '- a'), 3, /takes "&fan" for an anchor/],
  [parallel('- *fan', '- a'), 3, /quotes around text that starts with \*/],
  [parallel('- !fan', '- a'), 3, /quotes around text that starts with !/],
  [parallel('- Fan: left', '- a'), 3, /reads "Fan: left" as a key/],
  [`${parallel('- Fan #left', '- a')}\ntypes: { F: ["Fan #left", a] }`, 3, /for a comment/],
  ['blocks: Fan\ntypes:\n  F:\n  - Fan #1\n  - Fan #2', 4, /takes "#1" for a comment/],
  ['blocks: "Fan #1"\ntypes:\n  F: Fan #*', 3, /takes "#\*" for a comment/],
  ['graph: s -- Fan #1 -- t', 1, /takes "#1 -- t" for a comment.*nothing is linked to t/],
  ['graph:\n- s -- a -- t\n- s -- #1 -- t', 3, /takes "#1 -- t" for a comment/],
  ['graph:\n  a -- t\n  s -- a', 3, /makes the one name "t s"/],
  ['graph:\n  s -- a\n  b -- t\ntypes: { T: [a, b] }', 3, /makes the one name "a b"/],
  ['graph: s -- A:x -- t\ntypes: { T: "A:x" }', 2, /quotes around it in the graph/],
  ['blocks: { series: [pump, main] }\ntypes: { T: "pump, main" }', 2, /is one name here/],
  ['blocks: { series: [a1 b1, c] }\ntypes: { T: [a1, b1, c] }', 1, /looks like several/],
  ['blocks: { series: [a, b] }\ntypes: { T: [a b] }', 2, /Write a list as/],
  ['blocks: { series: [a, b] }\ntypes:\n  T:\n    a\n    b', 5, /joins this line/],
  ['blocks: { atLeast: 2, of: [a b c] }', 1, /"a b c" counts as one/],
  ['blocks: { series: [p1, P1] }\ntypes: { T: p* }', 1, /differ only in capitals/],
  [`graph: s -- ${group('a')} -- ${group('b')} -- t`, 1, /2,253,000 links, and the limit/]
])('refuses slip %#', async (text, line, cause) => {
  await expectRefusal(() => warningsOf(text), line, cause)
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
  'top: G # a fault tree has its names from another file'
])('is silent on %j', text => {
  expect(warningsOf(text)).toEqual([])
})

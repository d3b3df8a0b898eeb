import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { loadDesign } from '../../config/designs/design-table.ts'
import { InputError } from '../../reliability/input-error.ts'
import { bruteForce } from '../support/brute-force.ts'
import { noReference, referencePath } from '../support/reference.ts'
import { scratch } from '../support/scratch.ts'

const load = (...lines) =>
  loadDesign(join(scratch({ 'design.yaml': lines.join('\n') }), 'design.yaml'))

test('types keep the order of the file, and names their spelling', async () => {
  const { signature, warnings } = await load(
    'types:',
    '  10: [1, 01]',
    '  2: 1.10',
    'graph: s -- 1:01 -- 1.10 -- t'
  )
  expect(signature.types).toEqual(['10', '2'])
  expect(signature.counts).toEqual([2, 1])
  expect([...signature.working]).toEqual([0, 0, 0, 1, 0, 1])
  expect(warnings).toEqual([])
})

test('a component that never matters is warned of, and still counts towards its type', async () => {
  const { signature, warnings } = await load(
    'types: { T: [A, B] }',
    'graph:',
    '  - s -- A -- t',
    '  - A -- B'
  )
  expect([...signature.working]).toEqual([0, 0.5, 1])
  expect(warnings).toMatchObject([{ code: 'irrelevant-component', place: { line: 4 } }])
})

test('a link from s straight to t is warned of', async () => {
  const { signature, warnings } = await load('types: { T: [A] }', 'graph: [s -- A -- t, s -- t]')
  expect([...signature.failing]).toEqual([0, 0])
  expect(warnings).toMatchObject([{ code: 'fixed-outcome' }])
})

test.each([
  ['graph', 'graph: s -- pump1:pump10:pump.b -- v(1) -- t'],
  ['block diagram', 'blocks: { series: [{ parallel: [pump1, pump10, pump.b] }, v(1)] }']
])('patterns pick the components of a %s', async (_, structure) => {
  const { signature } = await load('types: { P: [pump?, "*0", pump1, pump.*], V: v(?) }', structure)
  expect(signature.counts).toEqual([3, 1])
  expect([...signature.working]).toEqual([0, 0, 0, 1, 0, 1, 0, 1])
})

test('random block diagrams with recurring names equal brute force', async () => {
  const { block } = fc.letrec(tie => ({
    part: fc.oneof({ maxDepth: 3 }, fc.constantFrom(...'ABCDEFGH'), tie('block'), tie('block')),
    block: fc
      .tuple(fc.array(tie('part'), { minLength: 1, maxLength: 4 }), fc.nat(11))
      .map(
        ([parts, pick]) =>
          [
            { series: parts },
            { parallel: parts },
            { atLeast: (pick % parts.length) + 1, of: parts }
          ][pick % 3]
      )
  }))
  const holds = (part, works) =>
    typeof part === 'string'
      ? works(part)
      : (part.series ?? part.parallel ?? part.of).filter(inner => holds(inner, works)).length >=
        (part.series?.length ?? part.atLeast ?? 1)
  await fc.assert(
    fc.asyncProperty(block, async blocks => {
      const names = new Set(JSON.stringify(blocks).match(/(?<=")[A-H](?=")/g))
      const types = Map.groupBy(names, name => `T${name.charCodeAt(0) % 3}`)
      const { signature, warnings } = await load(
        JSON.stringify({ types: Object.fromEntries(types), blocks })
      )
      const { working, failing, matter } = bruteForce(types, works => holds(blocks, works))
      expect(signature).toMatchObject({ working, failing })
      expect(warnings.filter(({ code }) => code === 'irrelevant-component')).toHaveLength(
        names.size - matter.size
      )
    }),
    { seed: 3, numRuns: 150 }
  )
})

test.each([
  [
    'missing-key',
    'does not say how the components are joined',
    'faultTree',
    1,
    ['types: { T: A }']
  ],
  [
    'conflicting-keys',
    'both "graph" and "blocks"',
    'Keep only one',
    3,
    ['types: { T: A }', 'graph: s -- A -- t', 'blocks: A']
  ],
  ['missing-value', '"blocks" has no value', 'indent', 2, ['types: { T: A }', 'blocks:']],
  ['missing-key', '"types" is missing', 'List each', 1, ['blocks: A']],
  [
    'conflicting-keys',
    'not a fault tree',
    'Remove it',
    3,
    ['types: { T: A }', 'blocks: A', 'top: A']
  ],
  [
    'unknown-key',
    'unknown key "paralel"',
    '"parallel"',
    5,
    ['types: { T: [A, B] }', 'blocks:', '  series:', '    - A', '    - paralel: [B]']
  ],
  [
    'bad-block',
    'has "parallel" and "series" together',
    'list of a third',
    2,
    ['types: { T: [A, B] }', 'blocks:', '  series: [A]', '  parallel:']
  ],
  ['bad-block', 'has "of" alone', 'atLeast', 2, ['types: { T: [A, B] }', 'blocks: { of: [A, B] }']],
  [
    'bad-block',
    '"atLeast" is 3, but "of" lists only 2',
    'from 1 to 2',
    2,
    ['types: { T: [A, B] }', 'blocks: { atLeast: 3, of: [A, B] }']
  ],
  [
    'missing-value',
    '"series" is empty',
    'List its blocks',
    2,
    ['types: { T: A }', 'blocks: { parallel: [A, { series: [] }] }']
  ],
  [
    'no-type',
    'component "B" is in the block diagram but has no type (nor has "C")',
    'Add it',
    2,
    ['types: { T: A }', 'blocks: { series: [A, B, C] }']
  ],
  [
    'unmatched-pattern',
    'the pattern "Pump*" matches no component',
    'there is "pump1"',
    1,
    ['types: { T: Pump* }', 'blocks: pump1']
  ],
  [
    'two-types',
    'component "p1" has two types',
    'The pattern "p*"',
    1,
    ['types: { T: p*, U: p1 }', 'blocks: { series: [p1, p2] }']
  ],
  [
    'misplaced-pattern',
    'has the pattern "p*" in place of a component',
    'only in "types"',
    2,
    ['types: { T: p* }', 'blocks: { parallel: [p*] }']
  ],
  [
    'several-as-one',
    '"p1, p2" is written as one component',
    'Write a list',
    4,
    ['types: { T: p* }', 'blocks:', '  parallel:', '    - p1, p2']
  ],
  [
    'no-type',
    'component "pmup" is in the graph but has no type',
    'Did you mean "pump"?',
    4,
    ['types: { T: [A, pump] }', 'graph:', '  - s -- A', '  - A -- pmup -- t']
  ],
  [
    'two-types',
    'component "A" has two types, "T" and "U"',
    'Remove it',
    3,
    ['types:', '  T: [A]', '  U: [B, A]', 'graph: s -- A -- B -- t']
  ],
  [
    'listed-twice',
    'component "A" is listed twice',
    'name of its own',
    1,
    ['types: { T: [A, A] }', 'graph: s -- A -- t']
  ],
  [
    'unknown-component',
    'unknown component "B"',
    'Link it',
    4,
    ['types:', '  T:', '    - A', '    - B', 'graph: s -- A -- t']
  ],
  [
    'reserved-name',
    '"t" is an end of the graph',
    'rename',
    1,
    ['types: { T: [A, t] }', 'graph: s -- A -- t']
  ],
  [
    'missing-value',
    'type "U" has no components',
    'remove the type',
    3,
    ['types:', '  T: [A]', '  U: []', 'graph: s -- A -- t']
  ],
  ['missing-value', '"types" is empty', 'List each', 1, ['types: {}', 'graph: s -- t']],
  [
    'no-path',
    'no path from s to t: from s it gets no further than "A"',
    'arrow',
    2,
    ['types: { T: [A, B] }', 'graph: s -> A <- B -> t']
  ],
  [
    'no-path',
    'no path from s to t: nothing is linked to s',
    'lower case',
    2,
    ['types: { T: [A] }', 'graph: S -- A -- t']
  ],
  [
    'bad-graph',
    'lacks a name after "--"',
    'Join names',
    4,
    ['types: { T: [A] }', 'graph:', '  - s -- A', '  - A --']
  ],
  ['unknown-key', 'unknown key "grahp"', 'graph', 2, ['types: { T: [A] }', 'grahp: s -- A -- t']],
  [
    'table-too-large',
    '8,388,608 rows',
    'Merge types',
    1,
    [
      'types:',
      ...Array.from({ length: 23 }, (_, index) => `  T${index}: c${index}`),
      `graph: s -- ${Array.from({ length: 23 }, (_, index) => `c${index}`).join(' -- ')} -- t`
    ]
  ]
])('refuses as %s: %s', async (code, problem, hint, line, lines) => {
  const error = await load(...lines).catch(error => error)
  expect(error).toBeInstanceOf(InputError)
  expect(error.code).toBe(code)
  expect(error.problem).toContain(problem)
  expect(error.hint).toContain(hint)
  expect(error.place).toEqual({ file: expect.stringMatching(/design\.yaml$/), line })
})

describe.skipIf(noReference)("other programs' signatures", () => {
  const cases = noReference
    ? []
    : ['systems', 'grids'].flatMap(kind =>
        readdirSync(referencePath(kind)).map(name => join(kind, name))
      )

  test.each(cases)('%s', async folder => {
    const { signature } = await loadDesign(referencePath(folder, 'design.yaml'))
    const [header, ...rows] = readFileSync(referencePath(folder, 'signature.csv'), 'utf8')
      .trim()
      .split(/\r?\n/)
      .map(line => line.split(','))
    expect(signature.types).toEqual(header.slice(0, -1))
    expect(signature.working).toHaveLength(rows.length)
    for (const cells of rows) {
      const row = signature.counts.reduce(
        (before, count, type) => before * (count + 1) + Number(cells[type]),
        0
      )
      expect(Math.abs(signature.working[row] - Number(cells.at(-1)))).toBeLessThan(1e-11)
      expect(Math.abs(signature.failing[row] - (1 - Number(cells.at(-1))))).toBeLessThan(1e-11)
    }
  })
})

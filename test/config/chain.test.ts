import { dirname, join } from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { loadChain } from '../../config/chain.ts'
import { scratch } from '../support/scratch.ts'
import { expectRefusal } from '../support/refusal.ts'

function load(changes = {}) {
  const keys = {
    design: 'design.yaml',
    times: '[1]',
    chain: '[{ name: a, types: [A] }]',
    ...changes
  }
  const text = Object.entries(keys)
    .map(([key, value]) => `${key}: ${value}`)
    .join('\n')
  return loadChain(join(scratch({ 'chain.yaml': text }), 'chain.yaml'))
}

const makers = count =>
  Array.from({ length: count }, (_, i) => `\n  - { name: m${i}, types: [T${i}] }`).join('')

test('reads a chain without opening the files that it names', () => {
  const chain = load({
    chain: '\n  - { name: NO, types: [01, 1.10], address: anything }\n  - { name: b, types: B }',
    unit: 'years',
    components:
      '\n  2: { data: ../two.csv }\n  1: { data: one.csv, smoothing: 0, unit: hours, prior: { beta: 0.5 } }\n  constructor: { data: c.csv }'
  })
  const { file } = chain
  expect(chain).toMatchObject({
    designFile: join(dirname(file), 'design.yaml'),
    times: [1],
    unit: 'years',
    precision: 6
  })
  expect(chain.manufacturers).toEqual([
    { name: 'NO', types: ['01', '1.10'], address: 'anything', place: { file, line: 4 } },
    { name: 'b', types: ['B'], place: { file, line: 5 } }
  ])
  expect([...chain.components.keys()]).toEqual(['2', '1', 'constructor'])
  const entries = [...chain.components.values()]
  expect(entries.slice(0, 2)).toEqual([
    {
      data: join(dirname(file), '../two.csv'),
      prior: { alpha: 1, beta: 1 },
      smoothing: 5,
      place: { file, line: 8 }
    },
    {
      data: join(dirname(file), 'one.csv'),
      prior: { alpha: 1, beta: 0.5 },
      smoothing: 0,
      unit: 'hours',
      place: { file, line: 9 }
    }
  ])
  expect(JSON.parse(JSON.stringify(entries))).toStrictEqual(entries)
})

test('accepts the limits themselves', () => {
  const chain = load({
    chain: makers(10),
    precision: 12,
    times: '{ from: 0, to: 1, count: 10000 }'
  })
  expect([chain.manufacturers.length, chain.precision, chain.times.length]).toEqual([
    10, 12, 10_000
  ])
  expect(load({ times: '{ from: 2, to: 2, count: 1 }' }).times).toEqual([2])
})

test('a range lands on round times, which lifetimes may equal', () => {
  expect(load({ times: '{ from: 0, to: 1, count: 11 }' }).times).toEqual([
    0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1
  ])
})

test('a range is evenly spaced, with exact ends', () => {
  fc.assert(
    fc.property(
      fc.nat(1000),
      fc.integer({ min: 1, max: 1000 }),
      fc.integer({ min: 2, max: 50 }),
      (start, width, count) => {
        const [from, to] = [start / 10, (start + width) / 10]
        const { times } = load({ times: JSON.stringify({ from, to, count }) })
        expect([times[0], times.at(-1), times.length]).toEqual([from, to, count])
        for (let i = 1; i < count; i++)
          expect(times[i] - times[i - 1]).toBeCloseTo((to - from) / (count - 1), 11)
      }
    ),
    { seed: 4 }
  )
})

test.each([
  [{ times: '[]' }, 2, /"times" is empty/],
  [{ times: '5' }, 2, /keys with values or a list/],
  [{ times: '\n - 1\n - 1' }, 4, /entry 2 of "times".*not later/],
  [{ times: '[2, 1]' }, 2, /ascending/],
  [{ times: '[-1]' }, 2, /at least 0/],
  [{ times: '[1, .inf]' }, 2, /entry 2 of "times" must be a number/],
  [{ times: `[${Array.from({ length: 10_001 }, (_, i) => i)}]` }, 2, /most is 10000/],
  [{ times: '{ from: 0, to: 1, count: 10001 }' }, 2, /from 1 to 10000/],
  [{ times: '{ from: 0, to: 1, count: 1 }' }, 2, /two ends/],
  [{ times: '{ from: 1, to: 1, count: 2 }' }, 2, /later than "from"/],
  [{ times: '{ from: 0, to: 1 }' }, 2, /"times.count" is missing/],
  [{ times: '{ form: 0, to: 1, count: 2 }' }, 2, /Did you mean "from"/],
  [{ times: '{ from: 1, to: 1.0000000000000002, count: 9 }' }, 2, /different times/],
  [{ times: '{ from: 0, to: 1e308, count: 9 }' }, 2, /different times/],
  [{ precision: 13 }, 4, /from 1 to 12/],
  [{ precison: 5 }, 4, /Did you mean "precision"/],
  [{ chain: '[]' }, 3, /no manufacturer/],
  [{ chain: makers(21) }, 24, /most is 20/],
  [{ chain: `${makers(1)}\n  - { name: m0, types: [B] }` }, 5, /"m0" is already listed on line 4/],
  [{ chain: `${makers(1)}\n  - { name: b, types: [T0] }` }, 5, /"T0" is already listed for "m0"/],
  [{ chain: '[{ name: a, types: [A, A] }]' }, 3, /"A" is already listed/],
  [{ chain: '[{ name: a, types: [] }]' }, 3, /no types/],
  [{ chain: '[{ name: a }]' }, 3, /"types" in entry 1 of "chain" is missing/],
  [{ components: '\n  A:' }, 5, /"components.A" has no value/],
  [{ components: '\n  "A\\n": { data: a.csv }' }, 5, /control character/],
  [{ components: '\n  A: { data: a.csv, prior: { alpha: 0 } }' }, 5, /above 0/],
  [{ components: '\n  A: { data: a.csv, metod: weibull }' }, 5, /unknown key "metod"/]
])('refuses bad chain %#', (changes, line, pattern) =>
  expectRefusal(() => load(changes), line, pattern)
)

test('a log scale has exact powers of ten, and the mission joins the times once', () => {
  const times = '{ from: 1, to: 10000, count: 5, scale: log }'
  expect(load({ times, mission: 3000 }).times).toEqual([1, 10, 100, 1000, 3000, 10000])
  expect(load({ times: '{ from: 0.1, to: 0.4, count: 4 }', mission: 0.3 }).times).toEqual([
    0.1, 0.2, 0.3, 0.4
  ])
  expect(load({ confidence: '99.9%' }).confidence).toBe(0.999)
})

test.each([
  [{ times: '{ from: 0, to: 10, count: 5, scale: log }' }, 2, /where a log scale cannot start/],
  [{ confidence: 90 }, 4, /from 0.5 to 0.999.*0.9 or 90%/],
  [{ confidence: '' }, 4, /has no value/],
  [{ mission: '3000 h' }, 4, /with no unit/]
])('refuses %j', async (changes, line, pattern) => {
  await expectRefusal(() => load(changes), line, pattern)
})

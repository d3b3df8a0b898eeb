import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { csvText } from '../../views/csv.ts'
import { loadDesign } from '../../config/designs/design-table.ts'
import { workingInRow } from '../../reliability/signature.ts'
import { bruteForce } from '../support/brute-force.ts'
import { noReference, referencePath } from '../support/reference.ts'
import { scratch } from '../support/scratch.ts'
import { expectRefusal } from '../support/refusal.ts'

const load = (lines, yaml = '') =>
  loadDesign(
    join(
      scratch({ 'table.csv': lines.join('\n'), 'design.yaml': `signature: table.csv\n${yaml}` }),
      'design.yaml'
    )
  )
const CLEAN = ['A,B,Probability', '0,0,0', '0,1,0', '1,0,0', '1,1,0.5', '2,0,0.25', '2,1,1']
const numbered = (first, heading) =>
  CLEAN.map((line, index) => `${index === 0 ? heading : `"${index - 1 + first}",`}${line}`)

test.each([
  ['plain', CLEAN],
  ["R's write.csv", numbered(1, '"",').with(0, '"","A","B","Probability"')],
  ["R's write.table", numbered(1, '').map(line => line.replaceAll(',', ' '))],
  ["pandas' index", numbered(0, ',')],
  ['row names read back by R', numbered(1, 'X,')],
  ['a column of remarks', CLEAN.with(0, 'A,B,Probability,Remarks').with(4, '1,1,0.5,checked')],
  ['semicolons and decimal commas', CLEAN.map(line => line.replaceAll(',', ';').replace('.', ','))],
  ['fractions and percentages', CLEAN.with(4, '1,1,"1/2"').with(5, '2,0,25%')],
  [
    'a title, and the probability first',
    [
      'Signature of unit 7',
      '',
      ...CLEAN.map(line =>
        line
          .replace(/(.*),(.*)/, '$2,$1')
          .toLowerCase()
          .replace('a,b', 'A,B')
      )
    ]
  ]
])('reads %s', async (_, lines) => {
  const { signature, warnings } = await load(lines)
  expect(signature).toEqual({
    types: ['A', 'B'],
    counts: [2, 1],
    working: Float64Array.of(0, 0, 0, 0.5, 0.25, 1),
    failing: Float64Array.of(1, 1, 1, 0.5, 0.75, 0)
  })
  expect(warnings).toEqual([])
})

test('what we write is read back to the last bit, with any names and in any order of rows', async () => {
  const components = [...'abcdef']
  const typeNames = fc.shuffledSubarray(
    [
      '=SUM(A1)',
      '-20C',
      '@b',
      '+1',
      'a,b',
      'x;y',
      '3" pipe',
      '10',
      'X',
      'Probability',
      'é|f',
      "'q"
    ],
    { minLength: 1, maxLength: 3 }
  )
  const paths = fc.array(fc.subarray(components, { minLength: 1 }), { minLength: 1, maxLength: 4 })
  await fc.assert(
    fc.asyncProperty(typeNames, paths, fc.nat(), async (names, paths, seed) => {
      const types = Map.groupBy(components, (_, index) => names[index % names.length])
      const counts = [...types.values()].map(list => list.length)
      const { working } = bruteForce(types, works => paths.some(path => path.every(works)))
      const rows = Array.from(
        working,
        (value, row) => `${workingInRow(counts, row).join()},${value}`
      )
      const [shuffled] = fc.sample(fc.shuffledSubarray(rows, { minLength: rows.length }), {
        seed,
        numRuns: 1
      })
      expect(
        (await load([[...names.map(csvText), 'Probability'].join(), ...shuffled])).signature
      ).toMatchObject({ types: names, counts, working })
    }),
    { seed: 2012, numRuns: 150 }
  )
})

test('a fall in the seventh digit is evened out, and a fraction keeps a tiny probability of failure', async () => {
  const { signature } = await load([
    'T,Probability',
    '0,0',
    '1,0.6666667',
    '2,2/3',
    '3,999999999999/1000000000000',
    '4,1.0000000000000002'
  ])
  expect([...signature.working]).toEqual([0, 0.6666667, 0.6666667, 0.999999999999, 1])
  expect(signature.failing[3]).toBe(1e-12)
})

test('warns of a type that never matters', async () => {
  expect((await load(['A,B,Probability', '0,0,0', '0,1,0', '1,0,1', '1,1,1'])).warnings).toEqual([
    expect.objectContaining({ code: 'unlikely-signature' })
  ])
})

test.each([
  ['no row for "A" = 1, "B" = 0', 3, CLEAN.toSpliced(3, 1)],
  ['still below 1', 5, CLEAN.slice(0, 5)],
  ['"A" reaches 4000000000 here, but no row has 3', 7, CLEAN.with(6, '4000000000,1,1')],
  ['repeats the numbers working of line 3', 8, [...CLEAN, '0,1,0']],
  ['not between 0 and 1', 5, CLEAN.with(4, '1,1,50')],
  ['not a number.*date', 5, CLEAN.with(4, '1,1,01-Feb')],
  ['not a number', 5, CLEAN.with(4, '1,1,0/0')],
  ['probability is missing', 5, CLEAN.with(4, '1,1,')],
  ['under "B" is not a whole number', 5, CLEAN.with(4, '1,0.5,0.5')],
  ['more cells than the header', 5, CLEAN.with(4, '1,1,0,5')],
  ['not monotone.*than line 4', 6, CLEAN.with(3, '1,0,0.3')],
  [
    'not monotone.*than line 3',
    5,
    ['T,Probability', '0,0', '1,0.5', '2,0.49999992', '3,0.49999984', '4,1']
  ],
  ['no header with a column called Probability', undefined, CLEAN.slice(1)],
  ['two columns are headed "A"', 1, CLEAN.with(0, 'A,A,Probability')],
  ['column A is blank', 1, CLEAN.with(0, ',B,Probability')]
])('refuses: %s', async (problem, line, lines) => {
  await expectRefusal(() => load(lines), line, new RegExp(problem))
})

test('"types", if given, must agree with the table', async () => {
  expect((await load(CLEAN, 'types: { B: b, A: a* }')).signature.counts).toEqual([2, 1])
  await expectRefusal(() => load(CLEAN, 'types: { A: a, B: b }'), 2, /1 components here, but 2/)
  await expectRefusal(() => load(CLEAN, 'types: { A: [a1, a2] }'), 2, /lacks "B"/)
})

describe.skipIf(noReference)("ReliabilityTheory's tables", () => {
  test.each(noReference ? [] : readdirSync(referencePath('systems')))(
    '%s reads as its graph computes',
    async name => {
      const folder = scratch({
        'design.yaml': JSON.stringify({
          signature: referencePath('systems', name, 'signature.csv')
        })
      })
      const [read, computed] = await Promise.all(
        [join(folder, 'design.yaml'), referencePath('systems', name, 'design.yaml')].map(file =>
          loadDesign(file)
        )
      )
      expect(read.signature.counts).toEqual(computed.signature.counts)
      expect(
        Math.max(
          ...read.signature.working.map((value, row) =>
            Math.abs(value - computed.signature.working[row])
          )
        )
      ).toBeLessThan(1e-11)
    }
  )
})

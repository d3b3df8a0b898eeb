import { expect, test } from 'vitest'
import { countByType } from '../support/signature.ts'
import { buildDiagram } from '../../reliability/structure/decision-diagram.ts'
import { workingInRow } from '../../reliability/signature.ts'

const names = (prefix, count) => Array.from({ length: count }, (_, index) => `${prefix}${index}`)

/** Works when at least `needed` of the components do. No graph is involved. */
const atLeast = (needed, order) =>
  buildDiagram({
    order,
    start: '0',
    costPerCase: 1,
    stepAt: level => (before, works) => {
      const working = Number(before) + Number(works)
      return level === order.length - 1 ? working >= needed : String(working)
    }
  })

test('a k-out-of-n diagram is reduced to k(n − k + 1) nodes and the two ends', () => {
  expect(atLeast(4, names('c', 10)).level).toHaveLength(4 * 7 + 2)
})

test('a k-out-of-n signature is exactly 0 or 1 in every row, with 300 components', () => {
  const [a, b] = [names('a', 170), names('b', 130)]
  const { counts, working, failing } = countByType(
    atLeast(200, [...b, ...a]),
    new Map([
      ['A', a],
      ['B', b]
    ])
  )
  const expected = working.map((_, row) =>
    Number(workingInRow(counts, row).reduce((sum, count) => sum + count) >= 200)
  )
  expect(counts).toEqual([170, 130])
  expect(working).toEqual(expected)
  expect(failing).toEqual(expected.map(value => 1 - value))
})

test('rounding never makes the signature fall where it is flat', () => {
  // Type B is not in the diagram, so rows that differ only in B are equal but for rounding.
  const [a, b] = [names('a', 70), names('b', 90)]
  const { working, failing } = countByType(
    atLeast(20, a.slice(0, 41)),
    new Map([
      ['A', a],
      ['B', b]
    ])
  )
  const outOfOrder = [...working.keys()].filter(
    row => row % 91 > 0 && (working[row] < working[row - 1] || failing[row] > failing[row - 1])
  )
  expect(outOfOrder).toEqual([])
})

test('more components than doubles can count the states of', () => {
  const all = names('c', 3000)
  const { working, failing } = countByType(atLeast(1, all.slice(0, 2)), new Map([['T', all]]))
  for (const up of [0, 1, 1500, 2998]) {
    const neither = ((3000 - up) * (2999 - up)) / (3000 * 2999)
    expect(failing[up] / neither).toBeCloseTo(1, 11)
    expect(working[up]).toBeCloseTo(1 - neither, 11)
  }
})

test('refuses too many rows and too much counting', () => {
  const typesOf = (types, each) =>
    new Map(names('T', types).map(type => [type, names(`${type}-`, each)]))
  const count = types => () => countByType(atLeast(20, [...types.values()].flat()), types)
  expect(count(typesOf(23, 1))).toThrow('8,388,608 rows')

  const types = typesOf(3, 160)
  const interleaved = names('', 160).flatMap(index =>
    [...types.keys()].map(type => `${type}-${index}`)
  )
  expect(() => countByType(atLeast(240, interleaved), types)).toThrow(
    'too large for an exact signature with this many types'
  )
})

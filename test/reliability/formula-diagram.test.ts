import fc from 'fast-check'
import { expect, test } from 'vitest'
import {
  countingEffort,
  countingOf,
  openCases,
  turnsOf
} from '../../reliability/structure/counting.ts'
import { countByType, formulaDiagram } from '../support/signature.ts'
import { componentsThatMatter, FAILS } from '../../reliability/structure/decision-diagram.ts'
import { DiagramAlgebra } from '../../reliability/structure/diagram-algebra.ts'
import { atLeast } from '../../reliability/structure/formula.ts'
import { casesIn, countsIn, layersOf } from '../../reliability/structure/layers.ts'
import { sift } from '../../reliability/structure/sifting.ts'
import { workingInRow } from '../../reliability/signature.ts'
import { bruteForce } from '../support/brute-force.ts'

const names = (prefix, count) => Array.from({ length: count }, (_, index) => `${prefix}${index}`)
const series = parts => atLeast(parts.length, parts)
const parallel = parts => atLeast(1, parts)
const effortOf = layers => layers.reduce((sum, layer) => sum + countsIn(layer), 0)

test('random formulas with shared gates equal brute force to the last bit', () => {
  const components = names('c', 8)
  const types = Map.groupBy(components, (_, index) => `T${index % 3}`)
  const gates = fc.array(fc.tuple(fc.nat(), fc.array(fc.nat(), { minLength: 2, maxLength: 5 })), {
    minLength: 1,
    maxLength: 12,
    size: 'max'
  })
  let intricate = 0
  fc.assert(
    fc.property(gates, picks => {
      const parts = [...components]
      for (const [needed, inputs] of picks)
        parts.push({
          needed: (needed % inputs.length) + 1,
          inputs: inputs.map(input => parts.at(-1 - (input % parts.length)))
        })
      const expected = bruteForce(types, works => {
        const fates = new Map()
        for (const part of parts)
          fates.set(
            part,
            typeof part === 'string'
              ? works(part)
              : part.inputs.filter(input => fates.get(input)).length >= part.needed
          )
        return fates.get(parts.at(-1))
      })
      const diagram = formulaDiagram(parts.at(-1), types)
      const { working, failing } = countByType(diagram, types)
      expect({ working, failing, matter: componentsThatMatter(diagram) }).toEqual(expected)
      expect(openCases(diagram, 8)).toEqual(
        layersOf(diagram, turnsOf(diagram, countingOf(types))).map(casesIn)
      )
      if (expected.matter.size >= 5) intricate++
    }),
    { seed: 1986, numRuns: 400 }
  )
  expect(intricate).toBeGreaterThan(80)
})

test('a vote that outlasts the first round of the race is resumed, and exact', () => {
  const components = names('c', 900)
  const types = new Map([['T', components]])
  const { working } = countByType(formulaDiagram(atLeast(400, components), types), types)
  expect(working).toEqual(working.map((_, count) => Number(count >= 400)))
})

test('branches that pair up the components of an earlier one stay small', () => {
  // In the order written, all of a before all of b, the diagram has 2^60 nodes.
  const [a, b] = [names('a', 60), names('b', 60)]
  const formula = series([
    atLeast(2, [...a, ...b]),
    parallel(a.map((name, index) => series([name, b[index]])))
  ])
  expect(formulaDiagram(formula, new Map([['T', [...a, ...b]]])).level.length).toBeLessThan(200)
})

test('sifting makes a bad order cheap to count, and leaves the signature as it was', () => {
  const [a, b, idle] = [names('a', 14), names('b', 14), names('i', 60)]
  const types = new Map([
    ['A', a],
    ['B', b],
    ['I', idle]
  ])
  const algebra = new DiagramAlgebra([...idle, ...a, ...b])
  algebra.stepsLeft = Infinity
  const diagram = algebra.diagram(
    a.reduce(
      (root, name, index) =>
        algebra.eitherOrBoth(root, algebra.component(name), algebra.component(b[index])),
      FAILS
    )
  )
  expect(effortOf(layersOf(diagram, turnsOf(diagram, countingOf(types))))).toBe(
    countingEffort(diagram, countingOf(types))
  )
  expect(
    effortOf(sift(layersOf(diagram, turnsOf(diagram, countingOf(types))), countingOf(types)))
  ).toBeLessThan(countingEffort(diagram, countingOf(types)) / 2)

  // The system fails when every working b lies behind a failed a.
  const choose = (n, k) => (k > n ? 0 : k === 0 ? 1 : (choose(n - 1, k - 1) * n) / k)
  const { counts, failing } = countByType(diagram, types)
  const errors = failing.map((value, row) => {
    const [workingA, workingB] = workingInRow(counts, row)
    return Math.abs(value - choose(14 - workingA, workingB) / choose(14, workingB))
  })
  expect(Math.max(...errors)).toBeLessThan(1e-14)
})

test('refuses too many gate inputs', () => {
  const components = names('c', 500)
  const formula = parallel(names('', 1001).map(() => series(components)))
  expect(() => formulaDiagram(formula, new Map([['T', components]]))).toThrow('501,501 inputs')
})

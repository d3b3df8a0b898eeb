import { expect, test } from 'vitest'
import { layersErrorBound } from '../../protocol/layers/error-bound.ts'
import { failureOf } from '../../reliability/layered/diagram.ts'
import { playLayers, recordLayers } from '../../tools/disclosure/layers-coalitions.ts'
import { drownedBits, measureNoise } from '../../tools/disclosure/layers-noise.ts'
import { runLayers } from '../../tools/layers-steps.ts'
import { seededRandom } from '../../tools/seeded-random.ts'
import { largestDifference } from '../support/nodes.ts'
import { randomDiagram, randomWeights } from '../support/random-layers.ts'

test('a wide diagram at 12 digits and more than 128 times, from one manufacturer, is within its bound', () => {
  const [random, counts, columns] = [seededRandom(2), [1, 2, 1, 1], 130]
  const diagram = randomDiagram(counts, 20, columns, random)
  const types = counts.map(count => randomWeights(count, columns, random))
  const { failure, plan } = runLayers(diagram, [types], 12)
  const error = largestDifference(failure, failureOf(diagram, types, columns))
  expect(error).toBeLessThan(layersErrorBound(plan, 1, 12))
})

test('with two manufacturers outside, a coalition recovers nothing until it is handed their keys', async () => {
  const recorded = await recordLayers()
  for (const members of [[], [0, 1], [1, 3]]) {
    expect(playLayers(recorded, members)).toEqual({ weights: 0, states: 0 })
    expect(playLayers(recorded, members, true)).toEqual({ weights: 1, states: 1 })
  }
})

test("with all the keys, the encryption's noise is far under the masks and the drowning noise", () => {
  const figures = measureNoise(3, 12)
  expect(figures.masked - figures.state).toBeGreaterThan(49)
  expect(figures.noise).toBeGreaterThan(5)
  expect(drownedBits(figures, 10)).toBeGreaterThan(40)
})

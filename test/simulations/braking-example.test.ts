import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { loadChain } from '../../config/chain.ts'
import { loadComponent } from '../../config/components/component.ts'
import { loadDesign } from '../../config/designs/design-table.ts'
import { systemCurve } from '../../reliability/curve.ts'
import { lifeMeasures } from '../../reliability/life-measures.ts'
import { brakingExampleFiles, sampleWeibull } from '../../tools/example-data/braking-lifetimes.ts'
import { seededRandom } from '../../tools/seeded-random.ts'

const folder = join(import.meta.dirname, '../../simulations/examples/braking')

test('the bundled data are what the script makes', () => {
  for (const [name, text] of brakingExampleFiles())
    expect(readFileSync(join(folder, name), 'utf8').replaceAll('\r', '')).toBe(text)
})

test('simulated lifetimes follow their distribution', () => {
  const random = seededRandom(9)
  const lifetimes = Array.from({ length: 20_000 }, () =>
    sampleWeibull({ shape: 2, scale: 3 }, random)
  )
  for (const time of [1, 3, 5]) {
    expect(
      Math.abs(
        lifetimes.filter(lifetime => lifetime > time).length / lifetimes.length -
          Math.exp(-((time / 3) ** 2))
      )
    ).toBeLessThan(0.015)
  }
})

test("the example's curve falls from about 1 to about 0", async () => {
  const { designFile, components, times } = loadChain(join(folder, 'chain.yaml'))
  const { signature } = await loadDesign(designFile)
  const types = await Promise.all(
    signature.types.map(async (type, i) =>
      (await loadComponent(components.get(type))).model.survivorCounts(signature.counts[i], times)
    )
  )
  const { survival, failure } = systemCurve(signature, types, times)
  expect(survival[0]).toBeGreaterThan(0.999)
  expect(survival[49]).toBeGreaterThan(0.3)
  expect(lifeMeasures({ times, survival, failure }).mean.estimate).toBeCloseTo(2.7, 1)
})

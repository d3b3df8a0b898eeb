import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { loadStudy, shapeOf } from '../../config/study.ts'
import { planRun } from '../../protocol/planning/planner.ts'
import { coolingExampleFiles } from '../../tools/example-data/field-tests.ts'
import { exampleChain } from '../../simulations/examples.ts'
import { seededRandom } from '../../tools/seeded-random.ts'
import { json } from '../support/cli.ts'
import { randomInputs } from '../support/in-process.ts'
import { largestDifference } from '../support/nodes.ts'
import { expectExactWithGap } from '../support/noise-gap.ts'

const chain = exampleChain('cooling')

test('the bundled data are what the script makes', () => {
  for (const [name, text] of coolingExampleFiles())
    expect(readFileSync(join(chain, '..', name), 'utf8').replaceAll('\r', '')).toBe(text)
})

test('simulate matches plain', async () => {
  const [plain, encrypted] = [await json('plain', chain), await json('simulate', chain)]
  expect(largestDifference(encrypted.survival, plain.survival)).toBeLessThanOrEqual(
    encrypted.errorBound
  )
  expect(encrypted.errorBound).toBeLessThan(1e-5)
  expect(plain.survival[0]).toBeGreaterThan(0.99)
  expect(plain.survival.at(-1)).toBeLessThan(0.6)
})

test("its plan keeps step 8's gap", async () => {
  const shape = shapeOf(await loadStudy(chain))
  expectExactWithGap(planRun(shape), randomInputs(shape, seededRandom(1)))
})

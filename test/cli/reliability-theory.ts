import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from 'vitest'
import { loadStudy, shapeOf } from '../../config/study.ts'
import { planRun } from '../../protocol/planning/planner.ts'
import { seededRandom } from '../../tools/seeded-random.ts'
import { json, survseal } from '../support/cli.ts'
import { randomInputs } from '../support/in-process.ts'
import { largestDifference } from '../support/nodes.ts'
import { expectExactWithGap } from '../support/noise-gap.ts'
import { referencePath } from '../support/reference.ts'
import { scratch } from '../support/scratch.ts'

const rowsOf = text =>
  text
    .trim()
    .split('\n')
    .map(line => line.split(','))

/** The signature, the plain curve and the encrypted curve, against the R package's. */
export async function expectReferenceAnswers(system, precision) {
  const file = name => referencePath('systems', system, name)
  const [header, ...signature] = rowsOf(readFileSync(file('signature.csv'), 'utf8'))
  const [ownHeader, ...own] = rowsOf((await survseal('signature', file('design.yaml'))).stdout)
  expect([ownHeader, own.map(row => row.slice(0, -1))]).toEqual([
    header,
    signature.map(row => row.slice(0, -1))
  ])
  expect(
    largestDifference(
      own.map(row => row.at(-1)),
      signature.map(row => row.at(-1))
    )
  ).toBeLessThan(1e-11)

  const types = header.slice(0, -1).reverse()
  const curve = rowsOf(readFileSync(file('curve.csv'), 'utf8')).slice(1)
  const chain = join(
    scratch({
      'chain.yaml': JSON.stringify({
        design: file('design.yaml'),
        times: curve.map(([time]) => Number(time)),
        precision,
        chain: types.map(type => ({ name: `maker of ${type}`, types: [type] })),
        components: Object.fromEntries(
          types.map(type => [type, { data: file(`${type}.csv`), smoothing: 0 }])
        )
      })
    }),
    'chain.yaml'
  )
  const expected = curve.map(([, survival]) => Number(survival))
  expect(largestDifference((await json('plain', chain)).survival, expected)).toBeLessThan(1e-11)
  const encrypted = await json('simulate', chain)
  expect(largestDifference(encrypted.survival, expected)).toBeLessThanOrEqual(
    encrypted.errorBound + 1e-12
  )

  const shape = shapeOf(await loadStudy(chain))
  expectExactWithGap(planRun(shape), randomInputs(shape, seededRandom(1)))
}

import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { LiveSettings } from '../../node/home/live-settings.ts'
import { arrange, largestDifference, testNode } from '../support/nodes.ts'
import { scratch } from '../support/scratch.ts'
import { SHAPES } from '../support/shapes.ts'

test("a daemon serves a probability with no unit, and a rate in the sheet's unit", async () => {
  const [designer, maker] = await Promise.all(['designer', 'maker'].map(name => testNode(name)))
  const shape = { ...SHAPES.single, counts: [[1, 1]] }
  const { job } = arrange(designer, [maker], shape, 1)
  const home = scratch({
    'node.yaml': `name: maker
components:
  maker-type0: { probability: 30% }
  maker-type1: { distribution: exponential, rate: 50000 FIT }
`
  })
  const watcher = { changed: () => {}, problem: expect.unreachable, warning: expect.unreachable }
  const live = new LiveSettings(join(home, 'node.yaml'), watcher)
  onTestFinished(() => live.stop())
  await live.start()
  maker.settings.offers = live.current().offers
  const { survival, errorBound } = await designer.node.run({ ...job, unit: 'years' })
  // This system's survival is the mean of its two components'.
  const truth = job.times.map(years => (0.7 + Math.exp(-5e-5 * 8766 * years)) / 2)
  expect(largestDifference(survival, truth)).toBeLessThanOrEqual(errorBound)
})

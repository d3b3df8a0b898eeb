import { setTimeout as sleep } from 'node:timers/promises'
import { expect, it, onTestFinished, vi } from 'vitest'
import { Thread } from '../../node/threads/thread.ts'
import { Workers } from '../../node/threads/workers.ts'
import { hopPlan, shapeUnder } from '../../protocol/planning/plan.ts'
import { planRun } from '../../protocol/planning/planner.ts'
import { SHAPES } from '../support/shapes.ts'

it('keeps a thread that repeats its plan, and retires one that other plans have grown', async () => {
  const workers = new Workers()
  onTestFinished(() => workers.stop())
  const [ask, stop] = [vi.spyOn(Thread.prototype, 'ask'), vi.spyOn(Thread.prototype, 'stop')]
  const buildAndDrop = async shape => {
    const secrets = { noise: [], signingKey: undefined }
    workers.create('manufacturer', hopPlan(planRun(shape), 0), [], secrets)[Symbol.dispose]()
    await ask.mock.results.at(-1).value
    await sleep(20)
  }
  await buildAndDrop(SHAPES.pair)
  await buildAndDrop(SHAPES.pair)
  expect(stop).not.toHaveBeenCalled()

  for (let length = 10; length >= 5 && stop.mock.calls.length === 0; length--)
    await buildAndDrop(
      shapeUnder(2, { ...SHAPES.pair, counts: Array(length).fill([1]), precision: 8 })
    )
  expect(stop).toHaveBeenCalledOnce()
  await buildAndDrop(SHAPES.pair)
  expect(new Set(ask.mock.contexts).size).toBe(2)
})

import { afterAll, beforeAll, expect, it } from 'vitest'
import { loadStudy, shapeOf } from '../../config/study.ts'
import { shapeUnder } from '../../protocol/planning/plan.ts'
import { Rig, SABOTEUR, SMALL } from '../../tools/faults/rig.ts'
import { SHAPES } from '../support/shapes.ts'

// The sender may report its lost link before the receiver reports the frame, and that is retried.
const CAUGHT = /failed on a bad frame|right curve/

let rig
beforeAll(async () => {
  rig = await Rig.prepare(SMALL)
  await rig.daemons.start([SABOTEUR])
  expect(shapeOf(await loadStudy(rig.daemons.runArguments()[1]))).toEqual(
    shapeUnder(2, SHAPES.faulted)
  )
  await rig.run()
})
afterAll(() => rig[Symbol.asyncDispose]())

it.each([
  ['drop', 0, ['data', 8], 'right curve'],
  ['kill', 2, ['data', 1], 'failed, naming the party'],
  ['flip', 2, ['data', 1], 'failed on a bad frame'],
  ['drop', 2, ['data', 1], 'right curve'],
  ['freeze', 1, ['data', 2], 'failed, naming the party'],
  ['truncate', 1, ['data', 1], CAUGHT],
  ['repeat', 2, ['data', 2], CAUGHT],
  ['reorder', 1, ['data', 1], CAUGHT],
  ['oversize', 3, ['accept', 1], 'failed on a bad frame'],
  ['flip', 0, ['challenge', 1], 'failed on a bad frame'],
  ['drop', 1, ['share', 1], 'right curve'],
  ['kill', 2, ['share', 1], 'failed, naming the party']
])(
  '%s of party %d at %j ends as "%s", and a good run follows',
  async (fault, party, stage, outcome) => {
    expect((await rig.trial(party, { fault, stage })).outcome).toMatch(outcome)
  }
)

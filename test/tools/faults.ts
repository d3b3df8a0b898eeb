import { afterAll, beforeAll, expect, it } from 'vitest'
import { loadStudy, shapeOf } from '../../config/study.ts'
import { shapeUnder } from '../../protocol/planning/plan.ts'
import { Rig, SABOTEUR, SMALL } from '../../tools/faults/rig.ts'
import { SHAPES } from '../support/shapes.ts'

// The sender may report its lost link before the receiver reports the frame, and that is retried.
export const CAUGHT = /failed on a bad frame|right curve/

/** Declares a test for each row of a fault, a party, a stage and an outcome, on one set of daemons. */
export function expectOutcomes(rows) {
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

  it.each(rows)(
    '%s of party %d at %j ends as "%s", and a good run follows',
    async (fault, party, stage, outcome) => {
      expect((await rig.trial(party, { fault, stage })).outcome).toMatch(outcome)
    }
  )
}

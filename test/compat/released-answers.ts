import { beforeAll, expect, it } from 'vitest'
import { shortfalls } from '../../tools/compat/fields.ts'
import { recorded } from './records.ts'

/**
 * Declares a test for each of a release's answers in a group. Gives an object that holds today's
 * answers once those tests run.
 */
export function expectReleasedAnswers(release, group, ask) {
  const released = recorded(release, 'answers')[group]
  const today = {}
  beforeAll(async () => {
    Object.assign(today, await ask())
  })
  it.each(Object.keys(released))('%s', label => {
    expect(shortfalls(release, released[label], today[label])).toEqual([])
  })
  return today
}

import { expect, test } from 'vitest'
import { cautionsOf, notesOf } from '../../library/cautions.ts'
import { resultFields } from '../../library/result-fields.ts'
import { curveOf, outcomeOf, typeReaching } from '../cli/report/outcome-fixture.ts'

const TIMES = [0, 1, 2, 3]
const FAILURE = [0, 0.05, 0.2, 0.6]
const cautions = (more, failure = FAILURE) => cautionsOf(outcomeOf(TIMES, failure, more))

test('tests that reach every time give no warning', () => {
  expect(cautions({ methods: [typeReaching(3, 3)] })).toEqual([])
})

test.each([
  [typeReaching(1, 1), /no estimate past 1, .*mission of 2.* pump from acme.*longer test/],
  [typeReaching(null, null), /no estimate at any time.*none of the times for type pump/],
  [typeReaching(1, 1, 'curve'), /Ask for a curve that reaches further/],
  [typeReaching(3, 1, 'weibull'), /extrapolated past 1, the mission of 2 included.*from acme/],
  [typeReaching(3, null, 'weibull'), /extrapolated at every time/]
])('warns of %j', (type, expected) => {
  expect(cautions({ methods: [type], mission: 2 })).toEqual([expect.stringMatching(expected)])
})

test("does not name the designer's own type", () => {
  const [warning] = cautions({ ownMethods: [{ ...typeReaching(1, 1), type: 'hidden' }] })
  expect(warning).toContain("one of the designer's own types")
  expect(warning).not.toContain('hidden')
})

test('under protocol 1 the reach is unknown, and no field states one', () => {
  const parties = [
    { name: 'new', protocol: 2 },
    { name: 'old', protocol: 1 }
  ]
  const outcome = outcomeOf(TIMES, FAILURE, { protocol: 1, parties })
  expect(cautionsOf(outcome)).toEqual([expect.stringMatching(/unknown, because old speaks only/)])
  expect(Object.keys(resultFields(outcome)).join()).not.toMatch(/Until|lower/)
})

test('explains the prior, and warns when its effect is large', () => {
  const methods = [typeReaching(3, 3)]
  expect(cautions({ methods }, [0.58, 0.6, 0.7, 0.8])).toEqual([
    expect.stringMatching(/starts at 0.42.*prior.*"beta"/)
  ])
  const slight = outcomeOf(TIMES, [0.02, 0.1, 0.2, 0.3], { methods })
  expect(cautionsOf(slight)).toEqual([])
  expect(notesOf(slight)).toEqual([expect.stringMatching(/starts at 0.98.*prior/)])
})

test('says what brings no uncertainty, and when there is no bound', () => {
  const sheet = { ...typeReaching(3, 3, 'data sheet'), type: 'valve' }
  const more = { confidence: 0.9, bound: curveOf(TIMES, [0, 1, 1, 1]), hasOwnParts: true }
  const outcome = outcomeOf(TIMES, FAILURE, { ...more, methods: [typeReaching(3, 3), sheet] })
  expect(cautionsOf(outcome)).toEqual([expect.stringMatching(/no bound with 90% confidence/)])
  expect(notesOf(outcome)).toEqual([expect.stringMatching(/in type valve .*own parts/)])
  expect(cautions({ ...more, methods: [sheet] })).toEqual([
    expect.stringMatching(/only the estimate again/)
  ])
})

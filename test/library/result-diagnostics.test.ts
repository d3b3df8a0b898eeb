import { expect, test } from 'vitest'
import { resultDiagnostics } from '../../library/result-diagnostics.ts'
import { resultFields } from '../../views/result-fields.ts'
import { curveOf, outcomeOf, typeReaching } from '../support/outcome.ts'

const TIMES = [0, 1, 2, 3]
const FAILURE = [0, 0.05, 0.2, 0.6]
const diagnose = (more, failure = FAILURE) => resultDiagnostics(outcomeOf(TIMES, failure, more))
const matching = (code, wording, severity = 'warning') => ({
  code,
  severity,
  message: expect.stringMatching(wording)
})

test('tests that reach every time give no warning', () => {
  expect(diagnose({ methods: [typeReaching(3, 3)] })).toEqual([])
})

test.each([
  [
    typeReaching(1, 1),
    'past-the-data',
    /no estimate past 1, .*mission of 2.* pump from acme.*longer test/
  ],
  [
    typeReaching(null, null),
    'past-the-data',
    /no estimate at any time.*none of the times for type pump/
  ],
  [typeReaching(1, 1, 'curve'), 'past-the-data', /Ask for a curve that reaches further/],
  [
    typeReaching(3, 1, 'weibull'),
    'extrapolated',
    /extrapolated past 1, the mission of 2 included.*from acme/
  ],
  [typeReaching(3, null, 'weibull'), 'extrapolated', /extrapolated at every time/]
])('warns of %j', (type, code, expected) => {
  expect(diagnose({ methods: [type], mission: 2 })).toMatchObject([matching(code, expected)])
})

test("does not name the designer's own type", () => {
  const [{ message: warning }] = diagnose({
    ownMethods: [{ ...typeReaching(1, 1), type: 'hidden' }]
  })
  expect(warning).toContain("one of the designer's own types")
  expect(warning).not.toContain('hidden')
})

test('under protocol 1 the reach is unknown, and no field states one', () => {
  const parties = [
    { name: 'new', protocol: 2 },
    { name: 'old', protocol: 1 }
  ]
  const outcome = outcomeOf(TIMES, FAILURE, { protocol: 1, parties })
  expect(resultDiagnostics(outcome)).toMatchObject([
    matching('unknown-reach', /unknown, because old speaks only/)
  ])
  expect(Object.keys(resultFields(outcome)).join()).not.toMatch(/Until|lower/)
})

test('explains the prior, and warns when its effect is large', () => {
  const methods = [typeReaching(3, 3)]
  expect(diagnose({ methods }, [0.58, 0.6, 0.7, 0.8])).toMatchObject([
    matching('prior-lowers-curve', /starts at 0.42.*prior.*"beta"/)
  ])
  const slight = outcomeOf(TIMES, [0.02, 0.1, 0.2, 0.3], { methods })
  expect(resultDiagnostics(slight)).toMatchObject([
    matching('prior-lowers-curve', /starts at 0.98.*prior/, 'note')
  ])
})

test('says what brings no uncertainty, and when there is no bound', () => {
  const sheet = { ...typeReaching(3, 3, 'data sheet'), type: 'valve' }
  const more = { confidence: 0.9, bound: curveOf(TIMES, [0, 1, 1, 1]), hasOwnParts: true }
  const outcome = outcomeOf(TIMES, FAILURE, { ...more, methods: [typeReaching(3, 3), sheet] })
  expect(resultDiagnostics(outcome)).toMatchObject([
    matching('uninformative-bound', /no bound with 90% confidence/),
    matching('taken-as-certain', /in type valve .*own parts/, 'note')
  ])
  expect(diagnose({ ...more, methods: [sheet] })).toMatchObject([
    matching('uninformative-bound', /only the estimate again/),
    matching('taken-as-certain', /in type valve/, 'note')
  ])
})

import { expect, test } from 'vitest'
import { precisionWarnings } from '../../library/precision-warning.ts'
import { errorBound } from '../../protocol/fixed-point.ts'

function warningText(failure, truth, precision = 5, counts = [[2], [2]], supportedUntil = 2) {
  const shape = { counts, timeCount: 3, precision, inHouse: false }
  const plain = truth === undefined ? undefined : { failure: [0, truth, 0.5] }
  return precisionWarnings(
    {
      times: [0, 1, 2],
      failure: [0, failure, 0.5],
      errorBound: errorBound(shape),
      plain,
      supportedUntil
    },
    shape,
    'years'
  )
    .map(({ code, message }) => `${code}: ${message}`)
    .join()
}

test('is silent about ample precision, time 0 and a true 0', () => {
  expect([warningText(0.001), warningText(1e-6, 0)]).toEqual(['', ''])
})

test('is silent about times that are not shown', () => {
  expect(warningText(1e-6, undefined, 5, [[2], [2]], 0)).toBe('')
})

test.each([
  [
    1e-4,
    undefined,
    5,
    /^low-precision: .*at time 1 years.*"precision: 6" in the chain file would do/
  ],
  [3e-5, undefined, 5, /"precision: 7" in the chain file would do/],
  [0, undefined, 5, /cannot tell.*Try "precision: 6" or more/],
  [0, 5e-9, 5, /"precision: 10" in the chain file would do/],
  [0, 1e-15, 5, /Even precision 12/],
  [0, undefined, 12, /Even precision 12/]
])('a decrypted %d, truly %s, at precision %d', (failure, truth, precision, expected) => {
  expect(warningText(failure, truth, precision)).toMatch(expected)
})

test('does not suggest a precision that cannot be planned', () => {
  expect(warningText(0, 2e-10, 3, Array(10).fill([20]))).toMatch(
    /precision 12, which is more than this chain can carry/
  )
})

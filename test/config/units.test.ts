import fc from 'fast-check'
import { expect, test } from 'vitest'
import { convertTimes, sameUnit } from '../../config/units.ts'
import { expectRefusal } from '../support/refusal.ts'

test.each([
  [0.1, 'years', 'hours', 876.6],
  [876.6, 'h', 'yr', 0.1],
  [1, 'Months', 'd', 30.4375],
  [2, 'wk', 'Hrs.', 336],
  [90, 'sec', 'mins', 1.5],
  [0, 'y', 's', 0],
  [7, 'Cycles', 'cycle', 7],
  [7, 'kilometres', 'KM', 7],
  [7, undefined, undefined, 7]
])('%d %s in %s', (time, from, to, expected) => {
  expect(convertTimes([time], from, to)).toEqual([expected])
})

test('a decimal converts to exactly the decimal that it equals, both ways', () => {
  const pair = fc.constantFrom(
    ['years', 'hours', 87_660_000n],
    ['years', 'days', 3_652_500n],
    ['months', 'days', 304_375n],
    ['hours', 'seconds', 36_000_000n]
  )
  fc.assert(
    fc.property(fc.bigInt(1n, 1_000_000n), pair, (thousandths, [large, small, tenThousandths]) => {
      const [inLarge, inSmall] = [
        Number(`${thousandths}e-3`),
        Number(`${thousandths * tenThousandths}e-7`)
      ]
      expect([
        convertTimes([inLarge], large, small),
        convertTimes([inSmall], small, large)
      ]).toEqual([[inSmall], [inLarge]])
    }),
    { seed: 1, numRuns: 2000 }
  )
})

test.each([
  ['h', 'Hour(s)', true],
  ['Starts', 'start', true],
  ['launches', 'launch', true],
  ['presses', 'press', true],
  ['flight-hours', 'Flight hrs', true],
  [undefined, undefined, true],
  ['ms', 'm', false],
  ['hours', 'days', false],
  ['1000 h', 'h', false],
  ['flight hours', 'hours', false],
  ['h', undefined, false]
])('%s and %s are the same: %s', (one, other, same) => {
  expect(sameUnit(one, other)).toBe(same)
})

test.each([
  ['years', undefined, 'no-unit', /component states no unit/],
  [undefined, 'h', 'no-chain-unit', /chain states no unit/],
  ['km', 'miles', 'units-differ', /cannot be converted/],
  ['years', 'cycles', 'units-differ', /cannot be converted/],
  ['m', 'm', 'ambiguous-unit', /minutes, months/]
])('refuses %s against %s as %s', async (from, to, code, pattern) => {
  const error = await expectRefusal(() => convertTimes([1], from, to), undefined, pattern)
  expect(error.code).toBe(code)
})

test('a refusal calls the two sides what its caller calls them', () => {
  const sides = { times: 'the request', data: 'the sheet' }
  expect(() => convertTimes([1], 'km', 'h', sides)).toThrow(
    `the request's times are in "km" and the sheet's in "h"`
  )
})

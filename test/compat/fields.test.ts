import { expect, it } from 'vitest'
import { shortfalls } from '../../simulations/compat/fields.ts'

const released = {
  errorBound: 1e-5,
  survival: [1, 0.5],
  seconds: 2,
  hops: [{ to: 'a' }],
  unit: null
}

it.each([
  ['a new field', { extra: 1, hops: [{ to: 'a', protocol: 2 }] }],
  ['another duration', { seconds: 9 }],
  ["an encrypted run's noise", { survival: [1, 0.500015] }]
])('%s is no shortfall', (_, changes) => {
  expect(shortfalls(released, { ...released, ...changes })).toEqual([])
})

it.each([
  [{ hops: [{ receiver: 'a' }] }, '.hops.0.to is gone'],
  [{ hops: [{ to: 'b' }] }, '.hops.0.to was "a", and is "b"'],
  [{ seconds: undefined }, '.seconds is gone'],
  [{ seconds: '2' }, '.seconds was 2, and is "2"'],
  [{ unit: {} }, '.unit was null, and is {}'],
  [{ errorBound: 2e-5 }, '.errorBound was 0.00001, and is 0.00002'],
  [{ survival: [1, 0.5001] }, '.survival.1 was 0.5, and is 0.5001'],
  [{ survival: [1, 0.5, 0] }, '.survival had 2 entries, and has 3']
])('%j is a shortfall', (changes, line) => {
  expect(shortfalls(released, { ...released, ...changes })).toEqual([line])
})

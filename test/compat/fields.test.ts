import { expect, it } from 'vitest'
import { shortfalls } from '../../tools/compat/fields.ts'
import { RELEASES } from '../../tools/release.ts'

const [first, second] = RELEASES
const released = {
  date: '2020-01-02',
  run: { date: '2020-01-02' },
  warnings: ['old words'],
  notes: [{ type: 'a' }],
  life: { b10: { time: 4 } },
  errorBound: 1e-5,
  survival: [1, 0.5],
  seconds: 2,
  hops: [{ to: 'a' }],
  unit: null
}

it.each([
  ['a new field', { extra: 1, hops: [{ to: 'a', protocol: 2 }] }],
  ['other wording', { warnings: ['new words', 'and more'], notes: [{ type: 'b' }] }],
  ["another result's date", { date: '2021-01-02' }],
  ['another duration', { seconds: 9 }],
  ["an encrypted run's noise", { survival: [1, 0.500015] }]
])('%s is no shortfall', (_, changes) => {
  expect(shortfalls(second, released, { ...released, ...changes })).toEqual([])
})

it.each([
  [{ hops: [{ receiver: 'a' }] }, '.hops.0.to is gone'],
  [{ hops: [{ to: 'b' }] }, '.hops.0.to was "a", and is "b"'],
  [{ seconds: undefined }, '.seconds is gone'],
  [{ seconds: '2' }, '.seconds was 2, and is "2"'],
  [{ warnings: [] }, '.warnings was ["old words"], and is []'],
  [{ warnings: [{}] }, '.warnings was ["old words"], and is [{}]'],
  [{ notes: [{}] }, '.notes was [{"type":"a"}], and is [{}]'],
  [{ run: { date: '2021-01-02' } }, '.run.date was "2020-01-02", and is "2021-01-02"'],
  [{ unit: {} }, '.unit was null, and is {}'],
  [{ errorBound: 2e-5 }, '.errorBound was 0.00001, and is 0.00002'],
  [{ survival: [1, 0.5001] }, '.survival.1 was 0.5, and is 0.5001'],
  [{ survival: [1, 0.5, 0] }, '.survival had 2 entries, and has 3']
])('%j is a shortfall', (changes, line) => {
  expect(shortfalls(second, released, { ...released, ...changes })).toEqual([line])
})

it.each([
  ['a corrected life', { life: { b10: { time: 3 } } }],
  ['the noise of locks', { errorBound: 1.5e-5 }]
])('%s is allowed for against the first release alone', (_, changes) => {
  const today = { ...released, ...changes }
  expect(shortfalls(first, released, today)).toEqual([])
  expect(shortfalls(second, released, today)).toHaveLength(1)
})

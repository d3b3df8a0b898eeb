import { expect, test } from 'vitest'
import { dateReader, durationHours, looksLikeDate } from '../../config/formats/dates.ts'
import { expectRefusal } from '../support/refusal.ts'

const DAY = Date.UTC(2024, 5, 30) / 86_400_000
const days = cells => cells.map(dateReader(cells))

test.each([
  '2024-06-30',
  '2024/6/30',
  '30.06.2024',
  '30. 6. 2024',
  '30/06/24',
  '6/30/2024',
  '30-Jun-2024',
  '30JUN24',
  'June 30, 2024',
  'Sunday, June 30th, 2024',
  '20240630',
  '30. Juni 2024',
  '30 juin 2024',
  '2024-Jun-30'
])('reads %s', cell => {
  expect(looksLikeDate(cell)).toBe(true)
  expect(days([cell])).toEqual([DAY])
})

test.each([
  '2024-06-30T18:00:00Z',
  '2024-06-30 20:00+02:00',
  '6/30/2024 6:00 PM',
  '30.06.2024, 18:00 Uhr'
])('reads the time of %s', cell => expect(days([cell])).toEqual([DAY + 0.75]))

test('knows months with accents', () => {
  expect(days(['1. März 2024', '1er août 2024', '1 févr. 2024', 'Mar 1, 2024'])).toEqual(
    days(['2024-03-01', '2024-08-01', '2024-02-01', '2024-03-01'])
  )
})

test.each(['', '1500', '12.5', '1.234.567', '12345678', 'Pump 3 2024', '1 jui 2024', '12:30'])(
  '%j is no date',
  cell => {
    expect(looksLikeDate(cell)).toBe(false)
    expect(days([cell])).toEqual([undefined])
  }
)

test('one value above 12 settles the order for all', () => {
  expect(days(['01/07/2024', '30/06/2024'])).toEqual([DAY + 1, DAY])
  expect(days(['07.01.2024', '06.30.2024'])).toEqual([DAY + 1, DAY])
})

test.each([
  [['01.02.2024', '03.04.2024'], 1, /day or the month first.*2024-06-30/],
  [['30.06.2024', '01/02/2024'], 2, /day or the month first/],
  [['30/06/2024', '06/30/2024'], 2, /others the month/],
  [['2024-01-01', '31/02/2024'], 2, /does not exist/],
  [['2024-06-30 25:00'], 1, /does not exist/],
  [['24-06-49'], 1, /two digits/],
  [['2024-01-02', '13/02/2024', '2024-05-03', '20/03/2024'], 1, /swapped/]
])('refuses %j', (cells, line, pattern) =>
  expectRefusal(() => dateReader(cells, index => ({ file: 'f', line: index + 1 })), line, pattern)
)

test('reads durations as hours', () => {
  expect(['1234:30', '1:30:36', '4:30.0', '1:75', '12'].map(cell => durationHours(cell))).toEqual([
    1234.5,
    1.51,
    0.075,
    undefined,
    undefined
  ])
  expect(durationHours('90:00', 'mm:ss')).toBe(1.5)
})

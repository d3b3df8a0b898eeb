import { join } from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { loadComponent } from '../../config/component.ts'
import { readLifetimes } from '../../config/lifetimes.ts'
import { scratch } from '../support/scratch.ts'
import { expectRefusal } from './refusal.ts'

const save = text => join(scratch({ 'data.csv': text }), 'data.csv')
const entry = (text, changes) => ({ data: save(text), prior: { alpha: 1, beta: 1 }, smoothing: 0, place: { file: 'node.yaml', line: 7 }, ...changes })

test('a component carries its prior and its unit', async () => {
  const component = await loadComponent(entry('time\n1\n2\n3\n', { prior: { alpha: 4, beta: 1 }, unit: 'hours' }))
  expect(component).toMatchObject({ unit: 'hours', method: 'nonparametric', smoothing: 0, warnings: [] })
  expect(component.model.survivorCounts(1, [2])[0][1]).toBeCloseTo((4 + 1) / (4 + 1 + 3), 15)
})

test('smoothing is refused, not ignored', () => expectRefusal(() => loadComponent(entry('1', { smoothing: 5 })), 7, /Write "smoothing: 0"/))

test('a column is read exactly, however it is dressed', () => {
  const values = fc.array(fc.double({ min: 1e-9, max: 1e25, noNaN: true }), { minLength: 1 })
  const header = fc.constantFrom([], ['time'], ['Life (hours)'], ['# Durée'])
  const dress = fc.constantFrom(cell => cell, cell => `"${cell}"`, cell => ` ${cell} `, cell => `${cell};;`, cell => `,${cell}`)
  fc.assert(fc.property(values, header, dress, fc.constantFrom('\n', '\r\n', '\n\n', '\n,\n'), (lifetimes, top, cell, end) => {
    expect(readLifetimes(save([...top, ...lifetimes].map(cell).join(end)))).toEqual({ lifetimes, warnings: [] })
  }), { seed: 6, numRuns: 200 })
})

test('doubtful readings are warned of', () => {
  expect(readLifetimes(save('O.731\n2'))).toEqual({ lifetimes: [2], warnings: [expect.stringMatching(/line 1: taken as a header/)] })
  expect(readLifetimes(save('0\n2'))).toEqual({ lifetimes: [0, 2], warnings: [expect.stringMatching(/zero/)] })
})

test.each([
  ['time,status\n731,1', 1, /more than one column/],
  ['time\n731,5', 2, /more than one column.*decimal mark/],
  ['731\t1', 1, /more than one column/],
  ['731,\n,731', 2, /more than one column/],
  ['time\n"731,5"', 2, /not a number/],
  ['1 731', 1, /not a number/],
  ['731h\n2', 1, /not a number/],
  ['time\n\n1\ntime', 4, /not a number/],
  ['NA\n731', 1, /missing/],
  ['>731\n2', 1, /had not failed/],
  ['2\n731+', 2, /had not failed/],
  ['2\n-731', 2, /negative/],
  ['censored\n731', 1, /not of complete lifetimes/],
  ['2\n\n"731\n4\n5', 3, /never closed/],
  ['time\n', undefined, /no lifetimes/],
  ['', undefined, /no lifetimes/]
])('refuses %j without echoing it', async (text, line, pattern) => {
  const error = await expectRefusal(() => loadComponent(entry(text)), line, pattern)
  expect(error.place.file).toMatch(/data\.csv$/)
  expect(error.problem + error.hint).not.toContain('731')
})

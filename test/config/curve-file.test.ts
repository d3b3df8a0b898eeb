import { join } from 'node:path'
import { expect, test } from 'vitest'
import { readCurve } from '../../config/components/curve-file.ts'
import { scratch } from '../support/scratch.ts'
import { expectRefusal } from '../support/refusal.ts'
import { workbook } from '../support/workbook-fixture.ts'

const read = content => readCurve(join(scratch({ curve: content }), 'curve'))

test.each([
  'time,survival\n0,1\n2.5,0.75',
  '0,1\n2.5,0.75',
  'R(t);t\n1;0\n0,75;2,5',
  'Data sheet\nHours,Reliability (%)\n0,100\n2.5,75',
  'time,survival\n0,100%\n2.5,75 %',
  'time,survival\n0,100\n2.5,75',
  'time,unreliability\n0,0\n2.5,0.25',
  'time,survival,failure\n0,1,0\n2.5,0.75,0.25',
  'time,surv,survival lower,n.risk\n0,1,1,4\n2.5,0.75,0.4,3',
  workbook({
    s: [
      ['time', 'survival (%)'],
      [0, ['s="2"', '<v>1</v>']],
      [2.5, ['s="2"', '<v>0.75</v>']]
    ]
  })
])('reads %j', async content => {
  expect(await read(content)).toMatchObject({
    times: [0, 2.5],
    survival: [1, 0.75],
    failure: [0, 0.25]
  })
})

test('keeps the digits of small probabilities, and the unit', async () => {
  expect(
    await read('time (years),survival,failure\n1,1,1e-20\n2,0.99999999999,1e-11\n3,1e-20,1')
  ).toMatchObject({
    unit: 'years',
    survival: [1, 0.99999999999, 1e-20],
    failure: [1e-20, 1e-11, 1]
  })
  expect((await read('time,survival\n1,99.9%')).survival).toEqual([0.999])
})

test.each([
  ['time,survival\n1,0.9\n1,0.8', 3, /not later/],
  ['time,survival\n1,0.8\n2,0.9', 3, /rises/],
  ['time,survival\n1,1.02\n2,0.9', 2, /between 0 and 1/],
  ['time,survival\n1,0.9\n2,', 3, /no number/],
  ['time,survival (%)\n1,0.9', 2, /per cent/],
  ['time,survival,failure\n1,0.9,0.2', 2, /add up/],
  ['time,state\n1,F', 1, /"data:"/],
  ['time,failure rate\n1,0.1', 1, /named as the survival/],
  ['time,survival\n2024-01-01,1', 2, /date/],
  ['time,survival\n-1,1', 2, /negative/]
])('refuses %j', (text, line, pattern) => expectRefusal(() => read(text), line, pattern))

import { join } from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { readCurve } from '../../config/readers/curve/reader.ts'
import { diagnosticText } from '../../reliability/diagnostic.ts'
import { scratch } from '../support/scratch.ts'
import { expectRefusal } from '../support/refusal.ts'
import { formatted, workbook } from '../support/workbook-fixture.ts'

const read = (content, reading?) => readCurve(join(scratch({ curve: content }), 'curve'), reading)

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
  ['time,failure rate\n1,0.1', 1, /a rate, a hazard/],
  ['Year,Annual failure (%)\n1,1\n2,1.5', 1, /each period.*multiplied/],
  ['Year,Failure in year\n1,0.1\n2,0.2', 1, /each period/],
  ['Year,Failure (%/yr)\n1,1\n2,2', 1, /each period/],
  ['Year,Conditional survival\n1,0.9\n2,0.8', 1, /each period/],
  ['Year,Failure per 1000 h\n1,1\n2,2', 1, /each period/],
  ['time,Cumulative hazard\n1,0.1', 1, /hazard/],
  ['time,Reliability LCB\n1,0.9', 1, /confidence limit/],
  ['time,Failure (x10^-3)\n1,0.5', 1, /factor/],
  ['time,failure\n1,5 ppm', 2, /Write only the number/],
  ['time,failure\n1,0.2\n2,0.1', 3, /failure falls/],
  ['Year,survival\n2020,1\n2021,0.9', 1, /calendar years/],
  ['time,survival\n0:00,1\n90:30,0.9', 2, /duration/],
  [
    formatted('0.0"%/yr"', cell => [
      ['Year', 'Failure'],
      [1, cell(0.5)]
    ]),
    1,
    /each period/
  ],
  [
    formatted('0" days"', cell => [
      ['Hours', 'Failure'],
      [cell(5), 0.5]
    ]),
    1,
    /says "days"/
  ],
  ['time,survival\n2024-01-01,1', 2, /date/],
  ['time,survival\n-1,1', 2, /negative/]
])('refuses %j', (text, line, pattern) => expectRefusal(() => read(text), line, pattern))

test.each([
  ['time,Failure (ppm)\n0,0\n5,8000', 0.992],
  ['time;Failure [‰]\n0;0\n5;0,8', 0.9992],
  ['time,Failed per 1000 units\n0,0\n5,8', 0.992],
  ['time,Failure (0-100%)\n0,0\n5,0.8', 0.992],
  ['time,Log-normal reliability per unit\n0,1\n5,0.8', 0.8],
  ['time,Probability of no failure\n0,1\n5,0.8', 0.8],
  ['time,Reliability at 90% confidence,Reliability\n0,1,1\n5,0.7,0.8', 0.8],
  ['Year,Annual failure (%),Cumulative failure (%)\n1,1,1\n2,2,3', 0.97],
  [
    'time,n.risk,n.event,survival,std.err,lower 95% CI,upper 95% CI\n1,10,1,0.9,0.09,0.7,1\n5,9,4,0.5,0.16,0.3,NA',
    0.5
  ],
  ['Annual report 2024\nPoint,Hours,Survival\nP1,0,1\nP2,5,0.8', 0.8],
  [
    formatted('0.0"%"', cell => [
      ['Hours', 'Failure'],
      [0, cell(0)],
      [5, cell(0.8)]
    ]),
    0.992
  ],
  [
    formatted('0" ppm"', cell => [
      ['Hours', 'Failure'],
      [0, 0],
      [5, cell(800)]
    ]),
    0.9992
  ]
])('reads case %# without a warning', async (content, last) => {
  const { survival, warnings } = await read(content)
  expect(survival.at(-1)).toBeCloseTo(last, 12)
  expect(warnings).toEqual([])
})

test.each([
  ['Hours,Unreliability at 90% confidence\n0,0\n5,0.6', 0.4, /level of confidence/],
  ['Hours,Reliability at 90% confidence\n1,99\n5,60', 0.6, /read as percentages/],
  ['All values in %\nHours,Failure\n0,0\n5,0.6', 0.4, /line 1: .*gives a scale/],
  ['Annual failure probability\nYear,Failure\n0,0\n5,0.6', 0.4, /each period/],
  ['# time in thousands of hours\nHours,Failure\n0,0\n5,0.6', 0.4, /factor/],
  ['Hours,Failure,Scale\n0,0,%\n5,0.6,%', 0.4, /gives a scale/],
  ['Hours,Failure\n1,0.1%\n5,0.6', 0.4, /only some values/],
  ['Hours,Failed\n1,0\n5,1\n7,1', 0, /"data:"/],
  ['time,f(t)\n1,0.1\n2,0.2', 0.8, /density/],
  ['Step,Survival\n1,1\n2,0.9\n3,0.4', 0.4, /row numbers/]
])('warns of %j', async (content, last, pattern) => {
  const { survival, warnings } = await read(content)
  expect(survival.at(-1)).toBeCloseTo(last, 12)
  expect(warnings.map(diagnosticText).join('\n')).toMatch(pattern)
})

test.each([
  ['Cycles (k),Failure\n5,0.5', 'cycles', 5000],
  ['Cycles (k),Failure\n5,0.5', '1000 cycles', 5],
  ['Mcycles,Failure\n1.1,0.5', 'cycles', 1_100_000],
  [
    formatted('0"k"', cell => [
      ['Cycles', 'Failure'],
      [cell(5), 0.5]
    ]),
    'cycles',
    5000
  ],
  [
    formatted('0,', cell => [
      ['Cycles (x1000)', 'Failure'],
      [cell(5000), 0.5]
    ]),
    'cycles',
    5000
  ]
])('applies the factor on the times in case %#', async (content, unit, time) => {
  expect(await read(content, { unit })).toMatchObject({ times: [time], warnings: [] })
})

test('takes durations as hours, and a unit from the number format', async () => {
  const rows = cell => [
    ['Time', 'Survival'],
    [cell(0), 1],
    [cell(1.5), 0.5]
  ]
  expect(await read(formatted('[h]:mm', rows))).toMatchObject({ times: [0, 36], unit: 'hours' })
  expect(await read(formatted('0" years"', rows))).toMatchObject({ times: [0, 1.5], unit: 'years' })
})

test('the lines that the messages give settle them', async () => {
  const stacked = 'Part,time,survival\nA,0,1\nA,5,0.9\nB,0,1\nB,5,0.5'
  const { fix } = await expectRefusal(() => read(stacked), 4, /several curves/)
  expect(fix).toEqual({ where: { Part: 'A' } })
  expect(await read(stacked, { where: { Part: ['B'] } })).toMatchObject({
    survival: [1, 0.5],
    warnings: []
  })

  const wide = 'time,survival,survival\n0,1,1\n5,0.9,0.5'
  const twice = await expectRefusal(() => read(wide), 1, /could give the survival/)
  expect((await read(wide, twice.fix)).survival).toEqual([1, 0.9])

  const unknown = 'time,survival,Mark B\n0,1,1\n5,0.9,0.5'
  const { warnings } = await read(unknown)
  expect((await read(unknown, warnings[0].fix)).warnings).toEqual([])

  const book = workbook({ A: [[0, 1]], B: [[5, 0.5]] })
  await expectRefusal(() => read(book), undefined, /sheet: "B"/)
  expect((await read(book, { sheet: 'B' })).times).toEqual([5])
})

test('a grouping column under any name is never passed over in silence', async () => {
  const groups = fc.array(fc.constantFrom('K-7', 'K-9', '85'), { minLength: 4, maxLength: 8 })
  const names = fc.constantFrom('Zork', 'Variante', 'Rig', 'Notes')
  const property = fc.asyncProperty(names, groups, async (name, cells) => {
    const rows = cells.map((cell, index) => `${10 * index},${1 - index / 16},${cell}`)
    const { warnings } = await read([`time,survival,${name}`, ...rows].join('\n'))
    expect(warnings).toMatchObject([{ code: 'unused-column' }])
  })
  await fc.assert(property, { seed: 1, numRuns: 40 })
})

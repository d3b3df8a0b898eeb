// Nothing that is left over is quiet, and a declared reading rests on no guess.
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { LIFE_DATA, LIFE_DECLARER } from '../../config/readers/life-data/reader.ts'
import { declarationOf } from '../../config/sheets/declaration.ts'
import { readAs, savedSheet } from '../support/sheets.ts'

const declare = text => declarationOf(savedSheet(text), { unit: 'hours' }, LIFE_DATA, LIFE_DECLARER)
const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code)
const valuesOf = async (text, keys?) => (await readAs('life', text, keys)).values
const textOf = rows => rows.map(cells => cells.join(';')).join('¶')
const rowsOf = text => text.split('¶').map(line => line.split(','))

const CLEAN = [
  'Hours¶120¶340¶410¶560',
  'Serial,Time (h),State¶U1,120,F¶U2,340,S¶U3,410,F¶U4,560,S',
  'Hours,Failed,Quantity¶120,1,2¶340,0,9¶410,1,1¶560,0,4',
  'Hours,Failures,Suspensions¶120,2,0¶340,0,3¶410,5,1¶560,1,20',
  'Last inspected,Hours,State¶100,120,F¶300,340,F¶400,410,F¶560,560,S',
  'Installed,Removed¶2020-01-01,2020-07-01¶2020-02-01,2021-01-09¶2020-03-01,2020-12-24¶2020-04-01,2022-01-01'
]
const WORDS = (
  'Sample size|Acceleration factor|Remark|Frequency|Start|Start date|Result|Flag|Temp|Lot|Cycles|' +
  'Failure mode|Failed|Censored|Count|Age|Entry|Unit|Notes|Left|Zork|Shift flag|'
).split('|')
const CELLS = [77, 25, 0, 1, 2.5, 'no damage', 'Pass', 'F', 'Left', '2024-01-05', 'pump_1', 'x', '']
const heading = fc.oneof(fc.constantFrom(...WORDS), fc.stringMatching(/^[a-z]{4,9}$/))
const cell = fc.constantFrom(...CELLS)
const cells = fc.oneof(
  cell.map(one => Array(4).fill(one)),
  fc.array(cell, { minLength: 4, maxLength: 4 })
)
const withColumn = (text, name, added, at) =>
  textOf(rowsOf(text).map((row, line) => row.toSpliced(at, 0, line ? added[line - 1] : name)))

describe.each(CLEAN)('%j', text => {
  test('is quiet, and stays so once it is declared', async () => {
    const clean = await readAs('life', text)
    const { quiet, confirmed } = await declare(text)
    expect([clean.diagnostics, quiet.declared, confirmed]).toEqual([[], true, undefined])
    expect(await readAs('life', text, quiet)).toEqual(clean)
  })

  test('with any column added, is unchanged, or warns, or gives that column a role by its name', async () => {
    const clean = await valuesOf(text)
    const added = fc.asyncProperty(heading, cells, fc.nat(3), async (name, column, at) => {
      fc.pre(!['Failed', 'Censored', 'Result', 'Flag', 'Count', 'Entry', ''].includes(name))
      const read = await readAs('life', withColumn(text, name, column, at))
      if (read.diagnostics.length === 0) expect(read.values).toEqual(clean)
    })
    await fc.assert(added, { seed: 1, numRuns: 120 })
  })

  test('with any word added to a heading, is unchanged, or warns', async () => {
    const clean = await valuesOf(text)
    const words = 'no|not|without|cumulative|remaining|repair|log|k|total|censored|last|free|mean'
    const word = fc.oneof(fc.constantFrom(...words.split('|')), fc.stringMatching(/^[a-z]{3,8}$/))
    const added = fc.asyncProperty(word, fc.nat(2), fc.boolean(), async (extra, at, isFirst) => {
      const [header, ...rows] = rowsOf(text)
      const index = at % header.length
      const name = isFirst ? `${extra} ${header[index]}` : `${header[index]} ${extra}`
      // Beside a unit, "k" is a factor, and is meant to change the result.
      fc.pre(extra !== 'k' || !/Hours|Time/.test(name))
      const read = await readAs('life', textOf([header.with(index, name), ...rows]))
      if (read.diagnostics.length === 0) expect(read.values).toEqual(clean)
    })
    await fc.assert(added, { seed: 1, numRuns: 120 })
  })

  test('once declared, keeps its values beside any new column, and warns of it', async () => {
    const [clean, { quiet }] = [await valuesOf(text), await declare(text)]
    const added = fc.asyncProperty(heading, cells, fc.nat(3), async (name, column, at) => {
      fc.pre(!rowsOf(text)[0].includes(name) && column.some(one => one !== ''))
      const read = await readAs('life', withColumn(text, name, column, at), quiet)
      expect(read.values).toEqual(clean)
      expect(codesOf(read)).toContain('unused-column')
    })
    await fc.assert(added, { seed: 1, numRuns: 120 })
  })
})

test.each([
  ['Hours,Censored¶10,1¶20,0', 'Hours,State¶10,F¶20,S'],
  ['Hours,Remark¶10,no damage¶20,no damage', 'Hours¶10+¶20+'],
  ['Hours without failure¶10¶20', 'Hours¶10+¶20+'],
  ['Lot,Hours,Sample size,Result¶L1,10,77,Pass¶L2,10,77,Pass', 'Hours,State,Qty¶10,S,154'],
  ['Lot,Hours,SS,Rejects¶L1,10,77,0¶L2,10,77,1', 'Hours,State,Qty¶10,S,153¶10,F,1'],
  ['Hours,State,Acceleration factor¶10,F,25¶20,S,2.5', 'Hours,State¶250,F¶50,S'],
  ['Asset,Hours¶pump_1,10¶motor_1,30¶pump_2,20', 'Hours¶10¶20'],
  ['Specimen,Frequency,Hours¶U1,10,10¶U2,30,20', 'Hours¶10¶20'],
  ['Hours,State,Night_shift_flag¶10,F,0¶20,S,0', 'Hours,State¶10,F¶20,S'],
  ['Hours,Cycles,Failed,State¶10,7,1,TX¶20,9,0,CA', 'Hours,State¶10,F¶20,S'],
  ['Start date,Hours,State¶20240105,10,F¶20240212,20,S', 'Hours,State¶10,F¶20,S'],
  ['Part,Installed,Removed¶Fan,2021-01-01,2021-01-02¶Fan,2021-01-01,2021-01-03', 'Hours¶24¶48']
])('the fix for %j gives what was meant', async (text, meant) => {
  const [{ fix }] = (await readAs('life', text)).diagnostics
  expect(await readAs('life', text, fix)).toEqual(await readAs('life', meant))
})

test.each([
  ['Installed,Removed¶20210101,20210102', {}, 'Hours¶24'],
  ['Part,Installed,Removed¶"Fan¶one",2021-01-01,2021-01-02', { ignore: 'Part' }, 'Hours¶24'],
  ['Machine,Hour meter,State¶M1,20,F¶M2,10,S', {}, 'Hours,State¶20,F¶10,S'],
  ['event time,censor code,number of events¶10,F,2¶20,C,6', {}, 'Hours,State,Qty¶10,F,2¶20,S,6'],
  ['Entry,Last inspected,Hours¶1,2,3', { acceleration: 10 }, 'Entry,Last inspected,Hours¶10,20,30']
])('%j with %j is simply read', async (text, keys, meant) => {
  expect(await readAs('life', text, keys)).toEqual(await readAs('life', meant))
})

test.each([
  'Hours,Censored¶10,1¶20,0',
  'Hours since overhaul,State¶10,F¶20,S',
  'Hours,State,Sample size¶10,F,77¶20,S,77',
  'Hours,Remark¶10,sound¶20,sound'
])('only a person settles %j', async text => {
  const [guessed, { quiet, confirmed }] = [await readAs('life', text), await declare(text)]
  const [left, settled] = [await readAs('life', text, quiet), await readAs('life', text, confirmed)]
  expect(guessed.diagnostics).toHaveLength(1)
  expect([left.values, codesOf(left), quiet.every]).toEqual([
    guessed.values,
    codesOf(guessed),
    undefined
  ])
  expect(settled).toEqual({ values: guessed.values, diagnostics: [] })
})

test.each([
  [
    'Hours,State¶10,F¶20,OK',
    { states: { failed: 'F' }, columns: { time: 'Hours', state: 'State' }, declared: true },
    'unknown-state'
  ],
  ['Hours¶10', { declared: true }, 'missing-column'],
  ['Hours¶10+', { every: 'failed' }, 'conflicting-states'],
  ['Hours,State¶10,F', { every: 'failed', columns: { state: 'State' } }, 'conflicting-keys'],
  ['Hours,AF¶10,2', { acceleration: 2, columns: { acceleration: 'AF' } }, 'conflicting-keys'],
  ['Hours,AF¶10,2¶20,', { columns: { acceleration: 'AF' } }, 'not-a-number']
])('%j with %j is refused', async (text, keys, code) => {
  expect((await readAs('life', text, keys)).diagnostics).toMatchObject([
    { code, severity: 'error' }
  ])
})

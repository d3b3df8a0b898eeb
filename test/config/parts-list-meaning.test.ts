// Lists whose meaning lies outside the plain pair of a name and a number.
import { join } from 'node:path'
import { expect, test } from 'vitest'
import type { LawSource } from '../../config/designs/own-parts.ts'
import { readPartsList } from '../../config/readers/parts-list/reader.ts'
import { wordsOfFormat } from '../../config/formats/tables/format-words.ts'
import { expectRefusal } from '../support/refusal.ts'
import { scratch } from '../support/scratch.ts'
import { workbook } from '../support/workbook-fixture.ts'
import { asShown } from '../../config/readers/parts-list/workbook-remarks.ts'

const read = (parts: string | Buffer): Promise<LawSource> =>
  readPartsList(
    join(scratch({ parts }), 'parts'),
    { unit: 'hours' },
    new Set(['p', 'K1', 'K2', 'K3'])
  )
const RATES = [
  ['Ref', 'Failure rate'],
  ['K1', 0.5]
]

test.each<[string, string | Buffer, number]>([
  ['a column of parents', 'Feeds,Ref,FIT\nK1,X9,900\nK2,K1,50\nK7,K2,70', 5e-5],
  ['item numbers', 'No.,Ref,Part no.,FIT\n1,K1,55,50\n2,K2,56,70', 5e-5],
  ['a list of names', 'Ref,Qty,FIT\n"K2, K1",2 pcs,60', 6e-5],
  ['a list with no quantity', 'Ref,FIT\n"K1, K2",60', 6e-5],
  ['a range', 'Ref,FIT\nK1-K3,60', 6e-5],
  ['a link', 'Ref,FIT\nK1,50\nK1-K2,60', 5e-5],
  ['λDU', 'Ref,λDU (FIT)\nK1,50', 5e-5],
  ['MTTFd', 'Tag,MTTFd (a)\nK1,10', 1000 / 87660],
  ['days', 'Tag,MTTF (d)\nK1,100', 1000 / 2400],
  ['a neutral title', 'Reliability data\nRef,Probability\nK1,0.01', -Math.log(0.99)],
  ["a sheet's name", workbook({ 'Rates per year': RATES }), 500 / 8766],
  ['notes', workbook({ Parts: RATES, Notes: [['All rates are per million hours']] }), 5e-4],
  [
    'a cover',
    workbook({
      Cover: [['Project X']],
      Parts: [
        ['Ref', 'FIT'],
        ['K1', 50]
      ]
    }),
    5e-5
  ]
])('reads %s', async (_, content, hazard) => {
  const source = await read(content)
  const { law, warnings } = source.partCalled('K1')
  expect(law.at(1000).failing / -Math.expm1(-hazard)).toBeCloseTo(1, 11)
  expect([...source.warnings, ...warnings]).toEqual([])
})

test.each([
  ['Feeds,Thing,FIT\nK1,X9,900\nK2,K1,50\np,K2,70', 1, /both hold names/],
  ['Item,Ref,No.,FIT\n1,K1,4,50\n2,K2,4,70', 2, /quantity.*not 1/],
  ['Ref,No.,FIT\nK1,4,50\nK2,1,70', 2, /quantity.*not 1/],
  ['Ref,Amount,FIT\nK1,4 pcs,50\nK2,1 pc,70', 2, /quantity.*not 1/],
  ['Probability of survival\nRef,Probability\nK1,99%', 1, /speaks of survival/],
  ['Ref,FIT\nK1,#DIV/0!\nK2,70', 2, /spreadsheet error "#DIV\/0!"/],
  ['Ref,FIT\nK1,N/A\nK2,70', 2, /holds "N\/A"/],
  ['Ref,Qty,FIT\n"K1, K2",1,60', 2, /names 2 parts/],
  ['Ref,Total rate (FIT)\n"K1, K2",60', 2, /all of them together/],
  ['Ref,FIT\nK1-K2,60', 2, /2 parts or one/],
  ['Ref,λDU (FIT),λDD (FIT)\nK1,50,500', 1, /different kinds of failure/]
])('refuses %j', async (text, line, pattern) => {
  await expectRefusal(async () => (await read(text)).partCalled('K1'), line, pattern)
})

test.each([
  ['#" years"', '5 years'],
  ['0\\ "FIT";\\-0\\ "FIT"', '5 FIT'],
  ['#,##0,"k h"', '5 h'],
  ['_(* #,##0_);_(* \\(#,##0\\);_(* "-"_)', '5']
])('shows a cell in the format %s', (code, shown) => {
  const row = { line: 1, cells: ['5'], formatWords: { 0: wordsOfFormat(code) } }
  expect(asShown(row, [0]).cells).toEqual([shown])
})

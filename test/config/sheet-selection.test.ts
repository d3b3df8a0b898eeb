// `columns`, `where` and `ignore` mean the same for every kind of sheet.
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { readDesign } from '../../config/designs/design.ts'
import { scratch } from '../support/scratch.ts'
import { readAs } from '../support/sheets.ts'

const SHEETS = [
  { reader: 'life', role: 'time', lines: ['State,Hours', 'F,10', 'S,25'], stray: 'F,7' },
  { reader: 'curve', role: 'survival', lines: ['Hours,Survival', '0,1', '5,0.5'], stray: '2,0.1' },
  { reader: 'parts', role: 'rate', lines: ['Name,Rate', 'P,1e-6', 'Q,2e-6'], stray: 'P,9e-6' },
  { reader: 'signature', role: 'probability', lines: ['A,Probability', '0,0', '1,1'], stray: '1,0' }
]

describe.each(SHEETS)('$reader', ({ reader, role, lines, stray }) => {
  const [header, ...rows] = lines
  const renamed = [header.replace(/,.*/, ',Zork'), ...rows]
  const withColumn = (heading, cell) => [
    `${header},${heading}`,
    ...rows.map((row, at) => `${row},${cell(at)}`)
  ]

  test.each([
    ['a line', lines.toSpliced(2, 0, stray), { ignore: ['line 3'] }],
    ['a column', withColumn('Rig', at => 7 + 30 * at), { ignore: ['rig'] }],
    ['rows by a value', [...withColumn('Lot', () => 85), `${stray},150`], { where: { Lot: 85 } }],
    ['the second table', ['Rig 1', header, stray, '', 'Rig 2', ...lines], { where: { table: 2 } }],
    ['a heading of its own', renamed, { columns: { [role]: 'zork' } }],
    ['a letter', lines, { columns: { [role]: 'column B' } }]
  ])('picks %s', async (_, changed, keys) => {
    const clean = await readAs(reader, lines.join('¶'))
    expect(clean.diagnostics).toEqual([])
    expect(await readAs(reader, changed.join('¶'), keys)).toEqual(clean)
  })

  test.each([
    [{ ignore: ['Zork'] }, 'no-such-column'],
    [{ columns: { [role]: 'Zork' } }, 'no-such-column'],
    [{ where: { table: 3 } }, 'no-such-row']
  ])('refuses %j', async (keys, code) => {
    expect((await readAs(reader, lines.join('¶'), keys)).diagnostics).toMatchObject([{ code }])
  })
})

test.each([
  ['Value (FIT)', 'rate 5e-8'],
  ['Datasheet FIT', 'rate 5e-8'],
  ['Value per million hours', undefined],
  ['Value x1000', undefined]
])("a parts list's own heading %j keeps its unit, or is refused", async (heading, law) => {
  const { values } = await readAs('parts', `Name,${heading}¶P,50`, { columns: { rate: heading } })
  expect(values?.[0]).toBe(law)
})

test("a design takes the keys beside its sheet's file, and a fix is written for it", async () => {
  const read = rest => {
    const design = { types: { T: 'T' }, blocks: { series: ['T', 'P'] }, unit: 'hours', ...rest }
    const files = { 'design.yaml': JSON.stringify(design), 'parts.csv': 'Name,FIT,Duty\nP,50,0.3' }
    return readDesign(join(scratch(files), 'design.yaml'))
  }
  const [{ fix }] = (await read({ rest: 'parts.csv' })).warnings
  expect(fix).toEqual({ rest: { file: 'parts.csv', ignore: ['Duty'] } })
  expect((await read(fix)).warnings).toEqual([])
})

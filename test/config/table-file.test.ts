import { join } from 'node:path'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { readTable } from '../../config/formats/tables/table-file.ts'
import { numberReader } from '../../config/formats/tables/table-numbers.ts'
import { formatUnit } from '../../config/formats/tables/table.ts'
import { scratch } from '../support/scratch.ts'
import { expectRefusal } from '../support/refusal.ts'
import { formatted, workbook, zip } from '../support/workbook-fixture.ts'

const read = (content, choice?) => readTable(join(scratch({ table: content }), 'table'), choice)
const cells = async content => (await read(content)).rows.map(row => row.cells)
async function firstColumn(content) {
  const table = await read(content)
  const rows = table.rows.slice(1)
  const numbers = numberReader(table, rows, [0])
  return { values: rows.map(row => numbers.read(row, 0)), warnings: numbers.warnings }
}

describe('delimited text', () => {
  test.each([
    ['a,b\n1.5,2', '1.5'],
    ['a;b\n1,5;2', '1,5'],
    ['a\tb\n1,5\t2', '1,5'],
    ['a|b\n1|2', '1'],
    ['  a   b\n1.5   2', '1.5'],
    ['sep=:\r\na:b\r\n1:2', '1'],
    ['"a", "b"\n"1,500", ="2"', '1,500'],
    ['a,b,,\n,,,\n1,2,,', '1']
  ])('splits %j', async (text, first) => {
    expect(await cells(text)).toEqual([
      ['a', 'b'],
      [first, '2']
    ])
  })

  test('a semicolon in a remark is not the delimiter', async () => {
    expect(await cells('a,b\n1,seal; leak\n2,x; y')).toEqual([
      ['a', 'b'],
      ['1', 'seal; leak'],
      ['2', 'x; y']
    ])
  })

  test('counts lines past blank ones and quoted line breaks', async () => {
    expect(
      (await read('sep=,\na,b\n\n1,"x\ny"\n2,3" pipe\n3,z')).rows.map(row => row.line)
    ).toEqual([2, 4, 6, 7])
  })

  test('an open quotation mark swallows no rows', async () => {
    await expectRefusal(() => read('a,b\n1,"x\n2,y\n'), 2, /never closed/)
    await expectRefusal(() => read('a,b\n1,"x\n2,"y"\n3,"z\n'), 2, /never closed/)
  })

  test('any quoted cells come back as written', async () => {
    const cell = fc
      .string({ unit: fc.constantFrom('a', '1', ',', ';', '"', '\n', ' ', 'é') })
      .map(text => `x${text}x`)
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.tuple(cell, cell), { minLength: 1 }),
        fc.constantFrom(',', ';', '\t'),
        async (rows, delimiter) => {
          const text = rows
            .map(row => row.map(each => `"${each.replaceAll('"', '""')}"`).join(delimiter))
            .join('\r\n')
          expect(await cells(`sep=${delimiter}\n${text}`)).toEqual(rows)
        }
      ),
      { seed: 1, numRuns: 200 }
    )
  })

  test('refuses too many lines', () =>
    expectRefusal(() => read('1\n'.repeat(2_000_001)), undefined, /limit of 2000000 lines/))
})

describe('numbers', () => {
  test.each([
    ['t\n1,234\n2,5', [1.234, 2.5]],
    ['t\n1,234\n2.5', [1234, 2.5]],
    ['t\n1.234\n1.234.567', [1234, 1234567]],
    ['t;x\n1.234;0,5', [1234]],
    ['t,x\n1.234,a', [1.234]],
    ['t\n1 234,5\n1\u202f000', [1234.5, 1000]],
    ["t\n1'234.5", [1234.5]],
    ['t\n1,23,456\n0.5', [123456, 0.5]],
    ['t\n1,234E+03', [1234]],
    ['t\n0,123\n1,234', [0.123, 1.234]],
    ['t\n0x10\n1e999\n1.2.3\n5', [undefined, undefined, undefined, 5]]
  ])('reads %j', async (text, values) => {
    expect(await firstColumn(text)).toEqual({ values, warnings: [] })
  })

  test.each([
    ['t,x\n450,a\n"1,150",a', [450, 1150]],
    ['t;x\n1,234;a', [1.234]],
    ['t\n1.234', [1.234]],
    ['t;x\n450;a\n460;a\n1.150;a', [450, 460, 1150]]
  ])('warns where only custom decides: %j', async (text, values) => {
    expect(await firstColumn(text)).toEqual({
      values,
      warnings: [expect.objectContaining({ code: 'decimal-mark' })]
    })
  })

  test.each([
    't\n1,234\n2,345',
    't,x\n"1,234",a',
    't;x\n1.234;a',
    't\n1.234\n950',
    't;x\n1,234;a\n950;a'
  ])('refuses the ambiguous %j', text =>
    expectRefusal(() => firstColumn(text), 2, /decimal mark or a thousands separator/)
  )

  test('refuses two decimal marks', () =>
    expectRefusal(() => firstColumn('t;x\n1.5;a\n2,5;a'), 3, /two ways/))
})

describe('workbooks', () => {
  test('keeps positions, and shows what is no number', async () => {
    const row = [
      null,
      1.5,
      ['t="b"', '<v>1</v>'],
      ['t="e"', '<v>#N/A</v>'],
      ['', '<f>A1</f>'],
      ['s="1"', '<v>45292</v>'],
      ['s="2"', '<v>0.07</v>'],
      ['s="4"', '<v>12</v>']
    ]
    const { rows } = await read(
      workbook({
        empty: [],
        data: [[], [['t="inlineStr"', '<is><r><t>a</t></r><r><t>&amp;b</t></r></is>']], row],
        hidden: [[1]]
      })
    )
    expect(rows.map(({ line, cells }) => [line, cells])).toEqual([
      [2, ['a&b']],
      [3, ['', '1.5', 'TRUE', '#N/A', '#FORMULA!', '2024-01-01', '7%', '12']]
    ])
  })

  test('a stored number is never ambiguous', async () => {
    expect(await firstColumn(workbook({ s: [['t'], [1.234], [950], ['2,5']] }))).toEqual({
      values: [1.234, 950, 2.5],
      warnings: []
    })
  })

  test.each([
    [workbook({ one: [[1]], two: [[2]] }), /"one" and "two"/],
    [Buffer.from('d0cf11e0a1b11ae1', 'hex'), /\.xls\)/],
    [zip({ 'content.xml': '<a/>' }), /\.ods/],
    [workbook({ one: [[1]] }).subarray(0, 300), /damaged/],
    ['<html><table>', /web page/]
  ])('refuses by name %#', (content, pattern) =>
    expectRefusal(() => read(content), undefined, pattern)
  )

  test.each([
    [2 ** 30, /limit of 512 MiB/],
    [100, /damaged/]
  ])('stops a part that declares %i bytes', async (size, pattern) => {
    const bytes = workbook({ one: Array(5000).fill([1]) })
    bytes.writeUInt32LE(size, bytes.indexOf('PK\x01\x02', 0, 'latin1') + 24)
    await expectRefusal(() => read(bytes), undefined, pattern)
  })
})

describe('what a workbook shows', () => {
  test.each([
    ['dd.mm.yyyy', 45473, '', '2024-06-30'],
    ['dd.mm.yyyy', 44011, 'date1904="true"', '2024-06-30'],
    ['yyyy-mm-dd hh:mm', 45473.6041666667, '', '2024-06-30T14:30:00'],
    ['mmm', 1, '', '1900-01-01'],
    ['[h]:mm', 51.4375, '', '1234:30:00'],
    ['[mm]:ss', 0.0625, 'date1904="1"', '1:30:00'],
    ['h:mm', 0.5, '', '12:00:00'],
    ['0.0"%"', 0.8, '', '0.8%'],
    ['0.0\\%', 0.8, '', '0.8%']
  ])('%s of %d %s is %s', async (code, value, properties, text) => {
    expect(await cells(formatted(code, cell => [[cell(value)]], properties))).toEqual([[text]])
  })

  test.each([
    ['0 "h"', { words: 'h', divisor: 1 }],
    ['0"k"', { words: 'k', divisor: 1 }],
    ['0,"k"', { words: '', divisor: 1000 }],
    ['#,##0', { words: '', divisor: 1 }]
  ])('the unit of %s', async (code, unit) => {
    const { rows } = await read(formatted(code, cell => [[cell(5000)], [7]]))
    expect(formatUnit(rows, 0)).toEqual(unit)
  })

  test('the sheet that is named', async () => {
    const book = workbook({ Field: [[1]], Bench: [[2]], hidden: [[3]] })
    expect((await read(book, { sheet: 'bench' })).rows[0].cells).toEqual(['2'])
    expect((await read(book, { sheet: 'hidden' })).rows[0].cells).toEqual(['3'])
    await expectRefusal(() => read(book, { sheet: 'Feild' }), undefined, /Did you mean "Field"/)
    await expectRefusal(() => read(book, {}), undefined, /sheet: "Field" or sheet: "Bench"/)
    await expectRefusal(() => read('1,2', { sheet: 'Field' }), undefined, /has no sheets/)
  })
})

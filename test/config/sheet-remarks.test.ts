import { describe, expect, test } from 'vitest'
import { readAs } from '../support/sheets.ts'

const codesOf = async (reader: string, text: string, keys: object = {}): Promise<string[]> =>
  (await readAs(reader, text, keys)).diagnostics.map(({ code }) => code)

describe('a legend', () => {
  test.each([
    '* = failed¶Unit,Hours¶U1,10*¶U2,20',
    'Legend: S = seized; F = functional¶Hours,State¶10,S¶20,F',
    '# 0 = failed, 1 = suspended¶Hours,Failed¶10,0¶20,1',
    'Unit,Hours¶U1,10*¶U2,20¶* denotes a failure'
  ])('that differs from the reading is warned of: %s', async text => {
    expect(await codesOf('life', text)).toContain('legend-differs')
  })

  test.each([
    '* = still running¶Unit,Hours¶U1,10*¶U2,20',
    'F = failed; S = suspended (taken off test)¶Hours,State¶10,S¶20,F',
    '# 1 = failure, 0 = no failure¶Hours,Failed¶10,0¶20,1',
    'Life in a salt spray¶Hours,State¶10,S¶20,F',
    'T = 85 C¶Hours,State¶10,S¶20,F'
  ])('that agrees is quiet: %s', async text => {
    expect(await codesOf('life', text)).toEqual([])
  })

  test('is settled by "states"', async () => {
    const text = 'S = seized; F = functional¶Hours,State¶10,S¶20,F'
    const read = await readAs('life', text, { states: { failed: ['S'], suspended: ['F'] } })
    expect(read).toEqual(await readAs('life', 'Hours,State¶10,F¶20,S'))
  })

  test('below the data is a footnote', async () => {
    const { values } = await readAs('life', 'Hours¶10¶20+¶+ = suspended')
    expect(values).toEqual((await readAs('life', 'Hours,State¶10,F¶20,S')).values)
  })
})

test.each(['All units passed', 'All OK at the end', 'First failure in each group of 4'])(
  'times alone are doubted under the title "%s"',
  async title => {
    expect(await codesOf('life', `${title}¶Unit,Hours¶U1,10¶U2,20`)).toEqual([
      'survivors-in-remark'
    ])
  }
)

describe.each([
  ['life', 'Time,State¶10,F¶20,S'],
  ['curve', 'Time,Survival¶0,1¶20,0.5']
])('a title over %s', (reader, table) => {
  test('that gives another unit is warned of, until the entry has that unit', async () => {
    const text = `All times in days¶${table}`
    const { diagnostics } = await readAs(reader, text, { unit: 'hours' })
    expect(diagnostics).toMatchObject([{ code: 'factor-in-remark', fix: { unit: 'days' } }])
    expect(await codesOf(reader, text, { unit: 'days' })).toEqual([])
  })

  test('that speaks of acceleration is warned of', async () => {
    expect(await codesOf(reader, `Accelerated test (AF = 10)¶${table}`)).toEqual([
      'factor-in-remark'
    ])
  })
})

test.each(['All sensors are voted 2oo3', 'Duty cycle: 25%'])(
  'a parts list is doubted under the title "%s"',
  async title => {
    expect(await codesOf('parts', `${title}¶Tag,FIT¶P,500`)).toEqual(['condition-in-remark'])
  }
)

test('a factor on a mileage is applied', async () => {
  const text = 'Mileage (x1000 km),Survival¶0,1¶50,0.9'
  expect(await readAs('curve', text, { unit: 'km' })).toEqual({
    values: { times: [0, 50_000], survival: [1, 0.9] },
    diagnostics: []
  })
})

test('a rising total is not offered as the units still on test', async () => {
  const { diagnostics } = await readAs('life', 'Hours,Cumulative failures¶168,1¶500,3¶1000,7')
  expect(diagnostics.map(({ code, fix }) => [code, fix?.columns])).toEqual([
    ['hidden-states', undefined]
  ])
})

test('a range of serial numbers is not offered as a kind of unit to keep', async () => {
  const { diagnostics } = await readAs('life', 'Serial,Hours,State¶U1,10,F¶U2,15,F¶U3-U20,20,S')
  expect(diagnostics.map(({ code, fix }) => [code, fix?.where])).toEqual([
    ['unused-column', undefined]
  ])
})

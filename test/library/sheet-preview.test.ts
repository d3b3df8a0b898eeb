import { expect, test } from 'vitest'
import { previewSheet } from '../../library/sheet-preview.ts'
import { savedSheet } from '../support/sheets.ts'

test("shows each column's role and where it came from, even of a sheet that is refused", async () => {
  const data = savedSheet('Rig 2¶Zork,Status,Rig¶10,1,a¶20,0,b¶30,0,a')
  const preview = await previewSheet({ data, columns: { time: 'Zork' } })
  expect(JSON.parse(JSON.stringify(preview))).toMatchObject({
    columns: [
      { letter: 'A', heading: 'Zork', role: 'time', source: 'declared' },
      { letter: 'B', heading: 'Status', role: 'state', source: 'heading' },
      { letter: 'C', heading: 'Rig' }
    ],
    rows: [{ line: 3, cells: ['10', '1', 'a'] }, { line: 4 }, { line: 5 }],
    rowCount: 3,
    diagnostics: [{ code: 'unused-column' }, { code: 'ambiguous-state', severity: 'error' }]
  })
})

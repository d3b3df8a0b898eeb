import { join } from 'node:path'
import { expect, test } from 'vitest'
import { readDesign } from '../../config/designs/design.ts'
import { expectRefusal } from '../support/refusal.ts'
import { scratch } from '../support/scratch.ts'
import { studyOf } from '../support/study.ts'
import { workbook } from '../support/workbook-fixture.ts'

const read = (files, name = 'design.yaml') => readDesign(join(scratch(files), name))
const under = (key, value) => JSON.stringify({ [key]: value, types: { T: '*' } })
const DOT = '// A plant\ndigraph plant {\n  s -> a;\n  a -> t;\n}'

test.each([
  ['DOT', 'model', DOT],
  ['GraphML', 'model', '<?xml version="1.0"?>\n<graphml><graph/></graphml>'],
  ['GML', 'model', 'graph [\n node [ id 1 ]\n]'],
  ['Mermaid', 'model', 'flowchart LR\n s --> a --> t'],
  ['JSON', 'model', '{\n "nodes": [],\n "edges": []\n}'],
  ['Aralia', 'model', '/* A tree */\ntop := (a | b);'],
  ['SAPHIRE', 'model', 'PLANT, COOLING =\nCOOLING OR A B\n^EOS'],
  ['CAFTA', 'model', 'TOP + A B\nENDTREE\nPROCESS TOP'],
  ['CAFTA', 'model.caf', 'x\0\0\0y'],
  ['spreadsheet', 'model.xlsx', workbook({ Tree: [['Gate', 'Input']] })]
])('%s is called that, wherever it is given', async (format, name, content) => {
  const named = { code: 'wrong-format', problem: expect.stringContaining(format) }
  await expect(read({ [name]: content }, name)).rejects.toMatchObject(named)
  for (const key of ['faultTree', 'graph'])
    await expect(read({ [name]: content, 'design.yaml': under(key, name) })).rejects.toMatchObject(
      named
    )
})

test('so is what is pasted under "graph"', async () => {
  await expectRefusal(() => read({ 'design.yaml': under('graph', DOT) }), 1, /holds.*DOT.*s -- A/)
})

test.each(['<opsa-mef/>', 'toplevel "T";\n"T" or "a";'])(
  '%j as the design is sent to "faultTree"',
  async tree => {
    await expectRefusal(() => read({ tree }, 'tree'), undefined, /Name it .* as "faultTree"/)
  }
)

test('a design that is written as JSON keeps its own errors', async () => {
  await expectRefusal(() => read({ 'design.yaml': under('grahp', 'a') }), 1, /mean "graph"/)
})

test.each(['mttr', 'MDT', 'repair'])('%s in an entry is sent to "service"', async key => {
  const components = { P: { distribution: 'exponential', rate: 1, [key]: 8 } }
  const chain = { design: 'd', times: [1], chain: [{ name: 'm', types: ['P'] }], components }
  await expect(studyOf({ 'chain.yaml': chain })).rejects.toMatchObject({
    hint: expect.stringMatching(/^Remove it.*"service" in the designer's design.yaml/)
  })
})

import { join } from 'node:path'
import { expect, test } from 'vitest'
import { readDesign } from '../../config/designs/design.ts'
import { events, model, tag, top } from '../support/open-psa.ts'
import { expectRefusal } from '../support/refusal.ts'
import { scratch } from '../support/scratch.ts'

const BLOCKS = { blocks: { series: ['p', 'x'] } }
function designOf(list, columns, keys = BLOCKS) {
  const design = { types: { P: 'p' }, unit: 'hours', rest: { file: 'parts.csv', columns }, ...keys }
  const tree = model(top(tag('or', events('p', 'x'))))
  const files = { 'parts.csv': list, 'tree.xml': tree, 'design.yaml': JSON.stringify(design) }
  return readDesign(join(scratch(files), 'design.yaml'))
}
const BOTH = { proofTest: 'T1 (months)', repair: 'MTTR' }
const HEADER = 'Tag,FIT,T1 (months),MTTR'

test.each([
  [`${HEADER}\nx,1000,12,`, BOTH, { proofTest: 8766 }, -Math.expm1(-1234e-6)],
  [`${HEADER}\nx,1000,-,2 days`, BOTH, { repair: 48 }, 48e-6 / (1 + 48e-6)],
  [`${HEADER}\nx,1000,,`, BOTH, undefined, -Math.expm1(-0.01)],
  [
    'Tag,FIT,TI,Unit\nx,1000,1,years',
    { proofTest: 'TI' },
    { proofTest: 8766 },
    -Math.expm1(-1234e-6)
  ]
])('reads %j', async (list, columns, service, failing) => {
  const { parts, warnings } = await designOf(list, columns)
  expect(parts.get('x').service).toEqual(service)
  expect(parts.get('x').law.at(10_000).failing / failing).toBeCloseTo(1, 10)
  expect(warnings).toEqual([])
})

test("a repair does not take the unit of the row's MTBF, and says so", async () => {
  const { parts, warnings } = await designOf('Tag,MTBF,Unit,MTTR\nx,5,years,8', { repair: 'MTTR' })
  expect(parts.get('x').service).toEqual({ repair: 8 })
  expect(warnings).toMatchObject([{ message: expect.stringContaining('is read in hours') }])
})

test.each([
  ['MTTR (h)', 'repair'],
  ['Test interval', 'proofTest']
])('%s is not used until its fix names it', async (heading, key) => {
  const list = `Tag,FIT,${heading}\nx,1000,8`
  const { parts, warnings } = await designOf(list)
  expect(parts.get('x').law.restorations).toBeUndefined()
  const fixed = await designOf(list, undefined, { ...BLOCKS, ...warnings[0].fix })
  expect(fixed.parts.get('x').law.restorations).toEqual([{ [key]: 8 }])
})

test.each([
  [`${HEADER}\nx,1000,12,8`, BOTH, 2, /both filled in/],
  [`${HEADER}\nx,1000,0,`, BOTH, 2, /is 0/],
  [`${HEADER}\nx,1000,#REF!,`, BOTH, 2, /holds no number/],
  [`${HEADER}\nx,,12,`, BOTH, 2, /and no law/],
  [`${HEADER}\nx,1000,12,\nx,1000,6,`, BOTH, 3, /another law/],
  ['Tag,PFD,MTTR\nx,0.01,8', { repair: 'MTTR' }, 2, /fixed probability/],
  ['Tag,FIT,Repair rate\nx,1000,0.1', { repair: 'Repair rate' }, 1, /not understood for a time/]
])('refuses %j', async (list, columns, line, cause) => {
  await expectRefusal(() => designOf(list, columns), line, cause)
})

test.each([BLOCKS, { faultTree: 'tree.xml' }])('a typed row needs no law, in %j', async keys => {
  const list = `${HEADER}\nx,1000,,\np,N/A,6,`
  const { warnings } = await designOf(list, BOTH, keys)
  expect(warnings).toMatchObject([{ code: 'unused-service', place: { line: 3 } }])
  const fixed = await designOf(list, BOTH, { ...keys, ...warnings[0].fix })
  expect(fixed).toMatchObject({ axes: [{ service: { proofTest: 4383 } }], warnings: [] })
})

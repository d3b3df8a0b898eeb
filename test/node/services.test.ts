// Services on the wire, in approvals, and in the audit.
import { readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { loadStudy } from '../../config/study.ts'
import { idOfTerms } from '../../node/home/approvals.ts'
import { makeJob } from '../../node/job.ts'
import { invitation2, invitation3 } from '../../protocol/wire/invitations.ts'
import { auditOf, HONEST, saved, site } from '../support/audited.ts'
import { expectBruteForce } from '../support/encrypted-services.ts'

const nodes = await site()

function chainWith(service, changes = {}) {
  const chain = nodes.chainOf(HONEST, { average: 4, ...changes })
  const file = join(dirname(chain), 'design.yaml')
  writeFileSync(file, JSON.stringify({ ...JSON.parse(readFileSync(file, 'utf8')), service }))
  return chain
}
const tested = proofTest => [
  { of: 'a1', proofTest },
  { of: 'b', repair: 0.5 }
]

test('random designs with services and negations equal brute force under encryption', async () => {
  await expectBruteForce(nodes, { seed: 1, numRuns: 3 })
})

test('an honest run passes its audit, and fails it for another service or average', async () => {
  const chain = chainWith(tested(2))
  const { evidence, record, receipts } = await nodes.run(chain)
  expect(record.parties.map(({ protocol }) => protocol)).toEqual([3, 3, 3, 2])
  expect(record.methods.map(({ type }) => type)).toEqual(['A', 'B', 'C'])
  expect(receipts.map(file => JSON.parse(readFileSync(file, 'utf8')).version)).toEqual([2, 2, 2])
  const failuresOf = async options => (await auditOf(evidence, { chain, ...options })).failures
  expect(await failuresOf({ receipt: receipts, result: saved(record) })).toEqual([])

  const flattered = { ...record, average: { ...record.average, failure: 1e-4 } }
  expect(await failuresOf({ result: saved(flattered) })).toEqual([expect.stringMatching(/average/)])
  expect(await failuresOf({ chain: chainWith(tested(1)) })).toEqual([
    expect.stringMatching(/every 2, .*every 1, /),
    expect.stringMatching(/design mark/)
  ])
})

test('a designer that states one service and tabulates another fails the audit', async () => {
  const [stated, tabulated] = [1, 3].map(exposure => chainWith([{ of: 'c', exposure }]))
  const other = makeJob(await loadStudy(tabulated))
  // The manufacturers are told another service than the design and its fingerprint have.
  const { evidence } = await nodes.run(stated, job => ({ ...job, stops: other.stops }))
  for (const chain of [stated, tabulated])
    expect((await auditOf(evidence, { chain })).passed).toBe(false)
})

test("a table with another service for the designer's own type fails the audit", async () => {
  const [stated, tabulated] = [1, 3].map(exposure => {
    const components = { X: { distribution: 'exponential', rate: 0.1 } }
    const chain = nodes.chainOf({ series: [HONEST, 'x'] }, { components }, { X: ['x'] })
    const file = join(dirname(chain), 'design.yaml')
    const service = [{ of: 'x', exposure }]
    writeFileSync(file, JSON.stringify({ ...JSON.parse(readFileSync(file, 'utf8')), service }))
    return chain
  })
  const { table } = makeJob(await loadStudy(tabulated))
  const { evidence } = await nodes.run(stated, job => ({ ...job, table }))
  const { failures } = await auditOf(evidence, { chain: stated })
  expect(failures).toEqual([expect.stringMatching(/table/)])
})

test('an approval holds for one service alone', () => {
  const idWith = service => idOfTerms({ types: [{ name: 'A', count: 2, service }], times: [1] })
  const services = [undefined, { repair: 1 }, { repair: 2 }, { proofTest: 1 }]
  expect(new Set(services.map(idWith)).size).toBe(4)
})

test.each([
  [{ repair: 1, duty: 2 }, true],
  [{}, false],
  [{ repair: 1, proofTest: 2 }, false],
  [{ firstTest: 1 }, false],
  [{ dormancy: 0.5 }, false],
  [{ spares: 1000 }, false],
  [{ exposure: Infinity }, false]
])('protocol 3 takes the service %j: %j', (service, isTaken) => {
  const types = [{ name: 'A', count: 1, service }]
  expect(invitation3.shape.types.safeParse(types).success).toBe(isTaken)
  expect(invitation2.shape.types.safeParse(types).success).toBe(false)
})

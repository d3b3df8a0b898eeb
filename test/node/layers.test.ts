// Runs in layers between real nodes. layers.sweep.ts has the parties that lie.
import { expect, test } from 'vitest'
import { loadStudy } from '../../config/study.ts'
import { forecastRun } from '../../library/forecast.ts'
import { idOfTerms } from '../../node/home/approvals.ts'
import { makeJob } from '../../node/job.ts'
import { auditOf, HONEST, saved, site } from '../support/audited.ts'
import { proofsOf, setPolicy } from '../support/liars.ts'
import { largestDifference } from '../support/nodes.ts'

const here = await site()
const { designer, makers } = here
for (const maker of makers) setPolicy(maker, { layers: true, keepProofs: 1 })
const chain = here.chainOf(HONEST, { mode: 'layers', precision: 9, proofs: true })

/** What the second manufacturer says to a job, with other settings. */
async function objectionWith(change, job) {
  const [, maker] = makers
  const before = maker.settings
  maker.settings = { ...before, ...change(before) }
  const [, { problem }] = await designer.node.check(job ?? makeJob(await loadStudy(chain)))
  maker.settings = before
  return problem && `${problem.message} ${problem.hint}`
}
const policyWith =
  changes =>
  ({ policy }) => ({ policy: { ...policy, ...changes } })

test('a run gives the curve at the predicted size, and passes its audit with every receipt and proof', async () => {
  const { record, evidence, receipts } = await here.run(chain)
  const truth = [1, 2, 3].map(time => (1 - Math.expm1(-0.2 * time) ** 2) * Math.exp(-0.7 * time))
  expect(largestDifference(record.survival, truth)).toBeLessThan(record.errorBound)
  expect(record).toMatchObject({ mode: 'layers', protocol: 3 })
  expect(record.bytes / forecastRun(await loadStudy(chain)).bytes).toBeCloseTo(1, 2)
  const proof = proofsOf(makers, evidence)
  const audit = await auditOf(evidence, { chain, receipt: receipts, proof, result: saved(record) })
  expect(audit.failures).toEqual([])
  expect(audit.checked).toContain('the curve follows from these data and this design')
})

test('a manufacturer must have agreed to layers', async () => {
  expect(await objectionWith(policyWith({}))).toBeUndefined()
  expect(await objectionWith(policyWith({ layers: false }))).toContain('"layers: true"')
})

test.each([
  ['listed', expect.stringMatching(/does not list gamma, with which it would share/)],
  ['all-listed', expect.stringMatching(/does not list gamma/)],
  ['any', undefined]
])(
  'under "neighbours: %s", an unlisted holder of the key gives %s',
  async (neighbours, objection) => {
    const change = settings => ({
      ...policyWith({ neighbours })(settings),
      peers: settings.peers.filter(({ name }) => name !== 'gamma')
    })
    expect(await objectionWith(change)).toEqual(objection)
  }
)

test('the designer may hold no share of the key', async () => {
  const job = makeJob(await loadStudy(chain))
  const stops = job.stops.with(2, { ...job.stops[2], id: designer.id })
  const objection = await objectionWith(policyWith({ neighbours: 'any' }), { ...job, stops })
  expect(objection).toContain('the chain puts the designer next to it')
})

test("past a policy's bytes, the scattered types are named", async () => {
  const job = { ...makeJob(await loadStudy(chain)), scattered: ['A'] }
  const objection = await objectionWith(policyWith({ maxBytes: 1e6 }), job)
  expect(objection).toMatch(/maxBytes.*List "A" under "independent"/)
})

test('parts that share spares are not taken as independent, whatever the designer says', async () => {
  const job = makeJob(await loadStudy(chain))
  const types = [{ name: 'B', count: 2, service: { spares: 1 }, independent: true }]
  const stops = job.stops.with(1, { ...job.stops[1], types })
  expect(await objectionWith(policyWith({}), { ...job, stops })).toContain('does not accept')
})

test('an approval holds for one mode, one set of key holders, and one choice of independent types', () => {
  const terms = { types: [{ name: 'A', count: 2 }], times: [1], previous: null, next: null }
  const ids = [
    terms,
    { ...terms, keyHolders: [] },
    { ...terms, keyHolders: ['other'] },
    { ...terms, keyHolders: [], types: [{ ...terms.types[0], independent: true }] }
  ].map(idOfTerms)
  expect(new Set(ids).size).toBe(4)
})

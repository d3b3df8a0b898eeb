import { expect, test } from 'vitest'
import { homeAt } from '../../node/home/home.ts'
import { newIdentity } from '../../node/home/identity.ts'
import { digestOf } from '../../node/manufacturer/digest.ts'
import { Records } from '../../node/home/records.ts'
import { Network } from '../../node/network/network.ts'
import { RUN_PROTOCOLS } from '../../node/network/protocols.ts'
import { shapeUnder } from '../../protocol/planning/plan.ts'
import { planRun } from '../../protocol/planning/planner.ts'
import { predict } from '../../protocol/planning/cost.ts'
import { arrange, largestDifference, testNode } from '../support/nodes.ts'
import { scratch } from '../support/scratch.ts'
import { SHAPES } from '../support/shapes.ts'

/** A node that does not answer protocol 2. "npm run compat" has the real release. */
async function olderNode(name) {
  const { handle } = Network.prototype
  Network.prototype.handle = async function (protocol, serve) {
    if (protocol !== RUN_PROTOCOLS[2] && protocol !== RUN_PROTOCOLS[3])
      await handle.call(this, protocol, serve)
  }
  return testNode(name).finally(() => (Network.prototype.handle = handle))
}

test('a run uses protocol 2 only when all can, and a bound is refused without it', async () => {
  const [designer, first, second] = await Promise.all(
    ['designer', 'first', 'second'].map(name => testNode(name))
  )
  const older = await olderNode('older')
  const modern = await designer.node.run(arrange(designer, [first, second], SHAPES.pair).job)
  expect(modern.protocol).toBe(2)
  expect(modern.methods.map(method => method.supportedUntil)).toEqual([3, 3])

  const { job, truth } = arrange(designer, [first, older], SHAPES.pair)
  const mixed = await designer.node.run(job)
  expect([mixed.protocol, ...mixed.parties.map(party => party.protocol)]).toEqual([1, 2, 2, 1])
  expect(mixed.methods.some(method => 'supportedUntil' in method)).toBe(false)
  expect(largestDifference(mixed.survival, truth)).toBeLessThanOrEqual(mixed.errorBound)

  const bounded = {
    ...job,
    confidence: 0.9,
    shape: { ...job.shape, timeCount: 2 * job.times.length }
  }
  await expect(designer.node.run(bounded)).rejects.toThrow(
    /first refused: .*confidence bound\nolder speaks only protocol 1/
  )
  const evidence = { survseal: '0', simulated: false }
  await expect(designer.node.run({ ...job, evidence })).rejects.toThrow(
    'older speaks only protocol 1, which leaves no evidence'
  )
})

test('a fallback is logged, and refused by a policy that needs protocol 2', async () => {
  const logged = []
  const records = new Records(homeAt(scratch({})), entry => logged.push(entry.text))
  const [designer, strict] = [await testNode('designer'), await testNode('strict', { records })]
  const [modern, older] = [await testNode('modern'), await olderNode('older')]
  const { job } = arrange(designer, [strict, older], SHAPES.pair)
  await designer.node.run(job)
  expect(logged.join()).toMatch(/uses protocol 1.* no locks/)

  const needProtocol2 = () =>
    (strict.settings.policy = { ...strict.settings.policy, minProtocol: 2 })
  needProtocol2()
  await expect(designer.node.run(job)).rejects.toMatchObject({
    outcome: 'refused',
    message: expect.stringContaining('strict refused: its policy has minProtocol: 2'),
    hint: 'Ask older to upgrade survseal.'
  })
  expect(logged.at(-1)).toContain('minProtocol: 2')

  strict.settings.policy = { ...strict.settings.policy, minProtocol: 1, maxDesigns: 5 }
  await expect(designer.node.run(job)).rejects.toThrow('another rule that needs it')
  expect(logged.at(-1)).toContain('maxDesigns: 5')

  const allModern = arrange(designer, [strict, modern], SHAPES.pair)
  needProtocol2()
  expect((await designer.node.run(allModern.job)).protocol).toBe(2)
})

test("a digest cannot be made without the manufacturer's key, and differs between designers", async () => {
  const [key, other] = [await newIdentity(), await newIdentity()]
  const hash = new Uint8Array(32)
  const digests = [
    digestOf(key, 'one', 'P', hash),
    digestOf(other, 'one', 'P', hash),
    digestOf(key, 'two', 'P', hash)
  ]
  expect(new Set(digests).size).toBe(3)
})

test.each(Object.entries(SHAPES))('a bound takes at most 2.2 times the bytes: %s', (_, shape) => {
  const [without, withBound] = [1, 2].map(
    columns =>
      predict(planRun(shapeUnder(2, { ...shape, timeCount: columns * shape.timeCount }))).bytes
  )
  expect(withBound / without).toBeLessThanOrEqual(2.2)
})

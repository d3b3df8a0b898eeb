// The locks between real nodes. Their arithmetic is tested in test/protocol.
import { afterEach, beforeAll, expect, it, vi } from 'vitest'
import { invitationFor } from '../../node/designer/invitations.ts'
import { Link } from '../../node/network/link.ts'
import { RUN_PROTOCOLS } from '../../node/network/protocols.ts'
import { Thread } from '../../node/threads/thread.ts'
import { hopPlans, resultPositions, shapeUnder } from '../../protocol/planning/plan.ts'
import { planRun } from '../../protocol/planning/planner.ts'
import { traffic } from '../../protocol/planning/traffic.ts'
import { ANSWERS } from '../../protocol/wire/answers.ts'
import { arrange, testNode } from '../support/nodes.ts'
import { SHAPES } from '../support/shapes.ts'

let designer, makers
beforeAll(async () => {
  ;[designer, ...makers] = await Promise.all(
    ['carmaker', 'alpha', 'beta', 'gamma'].map(name => testNode(name))
  )
})
afterEach(() => vi.restoreAllMocks())

const lockedHops = hopPlans(planRun(shapeUnder(2, SHAPES.trio)))

/** Changes one bit of everything of this length that any party sends. */
function damageWrites(length) {
  const { write } = Link.prototype
  vi.spyOn(Link.prototype, 'write').mockImplementation(function (bytes) {
    return write.call(this, bytes.length === length ? bytes.with(9, bytes[9] ^ 1) : bytes)
  })
}

it('refuses to pass a table without locks under protocol 2', async () => {
  const { job } = arrange(designer, makers, SHAPES.trio)
  const answerTo = async protocol => {
    const never = new AbortController().signal
    const link = await designer.node.network.open(job.stops[0], RUN_PROTOCOLS[2], never)
    const plan = planRun(shapeUnder(protocol, job.shape))
    const invitation = invitationFor(job, plan, 0, String(protocol).repeat(32), true)
    link.send({ ...invitation, fingerprint: '0'.repeat(64) })
    return link.receive(ANSWERS[2]).finally(() => link.close())
  }
  expect(await answerTo(1)).toEqual({ kind: 'refuse', reason: 'parameters' })
  expect((await answerTo(2)).kind).toBe('accept')
})

it("learns the signer from its neighbour, on no link of the designer's", async () => {
  const send = vi.spyOn(Link.prototype, 'send')
  await designer.node.run(arrange(designer, makers, SHAPES.trio).job)
  const sent = send.mock.calls.flatMap(([{ kind }], call) =>
    kind === 'signer' ? send.mock.contexts[call].protocol : []
  )
  expect(sent).toEqual(['/survseal/table/3', '/survseal/table/3'])
})

it('will not unlock what the last manufacturer did not sign', async () => {
  damageWrites(traffic(lockedHops[0]).challengeBytes)
  await expect(designer.node.run(arrange(designer, makers, SHAPES.trio).job)).rejects.toThrow(
    /(alpha|beta) would not unlock the result, which is not as gamma signed it/
  )
})

it('gives no curve from a damaged share', async () => {
  const { write } = Link.prototype
  vi.spyOn(Link.prototype, 'write').mockImplementation(function (bytes) {
    const isShare = bytes.length === traffic(lockedHops[0]).shareBytes
    return write.call(this, isShare ? bytes.slice().fill(0, 0, 64) : bytes)
  })
  await expect(designer.node.run(arrange(designer, makers, SHAPES.trio).job)).rejects.toThrow(
    'is no curve'
  )
})

it.each(['single', 'trio'])('closes every link before it decrypts anything: %s', async name => {
  const send = vi.spyOn(Link.prototype, 'send')
  const { ask } = Thread.prototype
  const openAtDecryption = []
  vi.spyOn(Thread.prototype, 'ask').mockImplementation(function (request) {
    if (request.call === 'decrypt') {
      const links = send.mock.contexts.filter((_, at) => send.mock.calls[at][0].kind === 'invite')
      openAtDecryption.push(links.filter(link => !link.signal.aborted).length)
    }
    return ask.call(this, request)
  })
  await designer.node.run(arrange(designer, makers, SHAPES[name]).job)
  expect(new Set(openAtDecryption)).toEqual(new Set([0]))
})

it('decrypts every result before it reports a bad one', async () => {
  const { ask } = Thread.prototype
  const decrypted = []
  vi.spyOn(Thread.prototype, 'ask').mockImplementation(function (request) {
    if (request.call === 'decrypt' && decrypted.push(request.args[0]) === 1)
      request.args[1].fill(0, 0, 64)
    return ask.call(this, request)
  })
  await expect(designer.node.run(arrange(designer, makers, SHAPES.faulted).job)).rejects.toThrow(
    'is no curve'
  )
  const [first] = hopPlans(planRun(shapeUnder(2, SHAPES.faulted)))
  expect(decrypted.length).toBeGreaterThan(1)
  expect(decrypted).toEqual([...resultPositions(first)])
})

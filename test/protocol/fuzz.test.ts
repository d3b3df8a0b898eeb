// Whatever a peer sends, a decoder gives a checked value or a ProtocolError, and admission gives an
// answer.
import { encode } from 'cborg'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { admit } from '../../node/manufacturer/admission.ts'
import { ByteQueue } from '../../node/network/byte-queue.ts'
import { invitationFor } from '../../node/designer/invitations.ts'
import { encodeFrame, FrameDecoder } from '../../protocol/wire/frames.ts'
import {
  decodeMessage,
  encodeMessage,
  report,
  signer,
  unlockReport
} from '../../protocol/wire/messages.ts'
import { ANSWERS } from '../../protocol/wire/answers.ts'
import { INVITATIONS } from '../../protocol/wire/invitations.ts'
import { traffic } from '../../protocol/planning/traffic.ts'
import { shapeUnder } from '../../protocol/planning/plan.ts'
import { planRun } from '../../protocol/planning/planner.ts'
import { ProtocolError } from '../../protocol/wire/protocol-error.ts'
import { fromWire } from '../../protocol/seal/seal-format.ts'
import { arrange, testNode } from '../support/nodes.ts'
import { SHAPES } from '../support/shapes.ts'

const [designer, ...makers] = await Promise.all(
  ['carmaker', 'alpha', 'beta'].map(name => testNode(name))
)
const { job } = arrange(designer, makers, SHAPES.pair)
const bare = protocol =>
  invitationFor(job, planRun(shapeUnder(protocol, job.shape)), 1, '0'.repeat(32), false)
const invitationUnder = protocol =>
  protocol === 1 ? bare(1) : { ...bare(2), fingerprint: '0'.repeat(64) }

const attempt = decode => {
  try {
    return decode()
  } catch (error) {
    expect(error).toBeInstanceOf(ProtocolError)
  }
}
const mutated = bytes =>
  fc
    .tuple(
      fc.array(fc.tuple(fc.nat(bytes.length - 1), fc.nat(255)), { minLength: 1, maxLength: 3 }),
      fc.nat(4 * bytes.length)
    )
    .map(([changes, length]) =>
      changes
        .reduce((copy, [at, value]) => copy.with(at, value), Uint8Array.from(bytes))
        .subarray(0, length)
    )

it('frames come out as they went in, however the bytes are cut', () => {
  const frames = fc.array(
    fc.record({
      kind: fc.constantFrom('message', 'data'),
      payload: fc.uint8Array({ minLength: 1, maxLength: 50 })
    })
  )
  fc.assert(
    fc.property(frames, fc.integer({ min: 1, max: 40 }), (sent, size) => {
      const bytes = Buffer.concat(sent.map(encodeFrame))
      const decoder = new FrameDecoder()
      const got = []
      for (let at = 0; at < bytes.length; at += size)
        got.push(...decoder.push(bytes.subarray(at, at + size)))
      expect(got.map(({ kind, payload }) => [kind, ...payload])).toEqual(
        sent.map(({ kind, payload }) => [kind, ...payload])
      )
    }),
    { seed: 1, numRuns: 200 }
  )
})

it('a queue gives back its bytes in order, round and round', () => {
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.uint8Array({ maxLength: 7 }), fc.nat(7)), { maxLength: 40 }),
      steps => {
        const queue = new ByteQueue(10)
        const model = []
        for (const [bytes, wanted] of steps) {
          if (model.length + bytes.length <= 10) {
            queue.put(bytes)
            model.push(...bytes)
          }
          const target = new Uint8Array(wanted)
          const taken = queue.take(target)
          expect(taken > 0).toBe(wanted > 0 && model.length > 0)
          expect([...target.subarray(0, taken)]).toEqual(model.splice(0, taken))
        }
      }
    ),
    { seed: 2, numRuns: 200 }
  )
})

it('damaged frames and messages raise nothing but ProtocolError', () => {
  const messages = [1, 2].map(protocol => encodeMessage(invitationUnder(protocol)))
  const schemas = [
    ...Object.values(INVITATIONS),
    ...Object.values(ANSWERS),
    report,
    signer,
    unlockReport
  ]
  const stream = Buffer.concat([
    encodeFrame({ kind: 'heartbeat', payload: new Uint8Array() }, 0),
    encodeFrame({ kind: 'credit', payload: new Uint8Array(4) }, 1)
  ])
  fc.assert(
    fc.property(
      fc.oneof(
        fc.uint8Array(),
        mutated(stream),
        ...messages.map(mutated),
        fc.jsonValue().map(value => encode(value))
      ),
      bytes => {
        attempt(() => [...new FrameDecoder().push(bytes)])
        for (const schema of schemas) attempt(() => decodeMessage(bytes, schema))
      }
    ),
    { seed: 3, numRuns: 3000 }
  )
  for (const bomb of [
    Buffer.alloc(200_000, 0x81),
    Buffer.from('9b000000ffffffffff', 'hex'),
    Buffer.from('5affffffff', 'hex')
  ]) {
    for (const schema of schemas) expect(() => decodeMessage(bomb, schema)).toThrow(ProtocolError)
  }
})

describe.each([1, 2])('under protocol %d', protocol => {
  const invited = invitationUnder(protocol)
  const replyTo = invitation =>
    admit(designer.id, invitation, {
      identity: makers[1].key,
      protocol,
      settings: makers[1].settings,
      runsToday: 0,
      runsUnderWay: 0,
      tellOwner: () => {}
    }).then(reply => ({ kind: reply.kind, ...reply.reasons?.[0] }))

  it('a damaged invitation that still parses is refused, or accepted within the policy', async () => {
    const outcomes = new Set()
    await fc.assert(
      fc.asyncProperty(mutated(encodeMessage(invited)), async bytes => {
        const parsed = attempt(() => decodeMessage(bytes, INVITATIONS[protocol]))
        if (parsed === undefined) return
        const reply = await replyTo(parsed)
        outcomes.add(reply.reason ?? reply.kind)
        if (reply.kind === 'accept')
          expect([parsed.plan.outLevel, traffic(parsed.plan).inputs < 1e5]).toEqual([1, true])
      }),
      { seed: 4, numRuns: 5000 }
    )
    expect([...outcomes]).toEqual(expect.arrayContaining(['accept', 'parameters', 'previous']))
  })

  it.each([
    ['to answer the designer without blinding', { ...invited.plan, drownedDigits: null }],
    ["with the other protocol's plan", invitationUnder(3 - protocol).plan]
  ])('an invitation %s is refused', async (_, plan) => {
    expect((await replyTo(invited)).kind).toBe('accept')
    expect(await replyTo({ ...invited, plan })).toMatchObject({
      kind: 'refuse',
      reason: 'parameters'
    })
  })
})

it('a ciphertext passes only with every coefficient in range', () => {
  const level = { degree: 32, primes: [2n ** 20n - 2n ** 14n], id: new BigUint64Array(4) }
  let passed = 0
  fc.assert(
    fc.property(fc.uint8Array({ minLength: 159, maxLength: 161 }), wire => {
      const loaded = attempt(() => fromWire(wire, level, 'ciphertext'))
      if (loaded === undefined) return
      passed++
      expect(
        new BigUint64Array(loaded.slice(-512).buffer).every(
          coefficient => coefficient < level.primes[0]
        )
      ).toBe(true)
    }),
    { seed: 5, numRuns: 500 }
  )
  expect(passed).toBeGreaterThan(5)
})

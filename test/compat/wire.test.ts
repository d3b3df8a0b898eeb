// The wire protocols, against bytes that each release encoded.
import { describe, expect, it } from 'vitest'
import { parseDestination } from '../../node/network/address.ts'
import { NO_SETTINGS } from '../../node/settings.ts'
import { isSoundPlan } from '../../protocol/planning/plan-check.ts'
import { packRows, unpackRows } from '../../protocol/wire/bit-packing.ts'
import { encodeFrame, FrameDecoder, MAX_DATA_BYTES } from '../../protocol/wire/frames.ts'
import { ANSWERS } from '../../protocol/wire/answers.ts'
import { INVITATIONS } from '../../protocol/wire/invitations.ts'
import * as messages from '../../protocol/wire/messages.ts'
import { RELEASES } from '../../tools/release.ts'
import { peer, testNode } from '../support/nodes.ts'
import { recorded } from './records.ts'

const SCHEMAS = {
  ...messages,
  invitation: INVITATIONS[1],
  invitation2: INVITATIONS[2],
  answer: ANSWERS[1],
  answer2: ANSWERS[2]
}
const bytesOf = text => Uint8Array.from(Buffer.from(text, 'hex'))
const hex = bytes => Buffer.from(bytes).toString('hex')

describe.each(RELEASES)('release $name', release => {
  const released = recorded(release, 'wire')

  it('a node answers to each of its protocol ids', async () => {
    const [designer, maker] = await Promise.all([testNode('designer'), testNode('maker')])
    maker.settings = { ...NO_SETTINGS, peers: [peer(designer, 'designer')] }
    const open = id =>
      designer.node.network.open(parseDestination(maker.address), id, AbortSignal.timeout(60_000))
    // Each protocol has an id for the run and one for the table, and all share that of presence.
    expect(released.ids).toHaveLength(2 * release.protocol + 1)
    for (const id of released.ids) (await open(id)).close()
    await expect(open('/survseal/run/0')).rejects.toMatchObject({ fault: 'version' })
  })

  it.each(Object.entries(released.messages))(
    'every %s decodes, and encodes to the same bytes',
    (schema, stored) => {
      const decoded = stored.map(text => messages.decodeMessage(bytesOf(text), SCHEMAS[schema]))
      expect(decoded.map(messages.encodeMessage).map(hex)).toEqual(stored)
    }
  )

  it('its plans are still sound', () => {
    const { invitation, invitation2 = [] } = released.messages
    const plans = [
      ...invitation.map(text => messages.decodeMessage(bytesOf(text), SCHEMAS.invitation).plan),
      ...invitation2.map(text => messages.decodeMessage(bytesOf(text), SCHEMAS.invitation2).plan)
    ]
    expect(new Set(plans.map(plan => isSoundPlan(plan)))).toEqual(new Set([true]))
  })

  it('each kind of frame decodes, and encodes to the same bytes', () => {
    const stream = released.frames.map(frame => frame.bytes).join('')
    const decoded = [...new FrameDecoder().push(bytesOf(stream))]
    const again = decoded.map((frame, sequence) => ({
      kind: frame.kind,
      payload: hex(frame.payload),
      bytes: hex(encodeFrame(frame, sequence))
    }))
    expect(again).toEqual(released.frames)
  })

  it('frames have the same size limits, so that each version takes all that the other sends', () => {
    expect({ message: messages.MAX_MESSAGE_BYTES, data: MAX_DATA_BYTES }).toEqual(
      released.largestPayloads
    )
  })

  it('coefficients are packed to the same bits', () => {
    const { degree, wide, packed } = released.packing
    const primes = released.packing.primes.map(BigInt)
    const unpacked = new Uint8Array(wide.length / 2)
    const repacked = new Uint8Array(packed.length / 2)
    unpackRows(bytesOf(packed), degree, primes, unpacked)
    packRows(unpacked, degree, primes, repacked)
    expect([hex(unpacked), hex(repacked)]).toEqual([wide, packed])
  })
})

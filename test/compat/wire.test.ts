// Wire protocol 1, against bytes that the release encoded.
import { expect, it } from 'vitest'
import { parseDestination } from '../../node/network/address.ts'
import { NO_SETTINGS } from '../../node/settings.ts'
import { isSoundPlan } from '../../protocol/planning/plan-check.ts'
import { packRows, unpackRows } from '../../protocol/wire/bit-packing.ts'
import { encodeFrame, FrameDecoder, MAX_DATA_BYTES } from '../../protocol/wire/frames.ts'
import * as messages from '../../protocol/wire/messages.ts'
import { peer, testNode } from '../support/nodes.ts'
import { recorded } from './records.ts'

const released = recorded('wire')
const bytesOf = text => Uint8Array.from(Buffer.from(text, 'hex'))
const hex = bytes => Buffer.from(bytes).toString('hex')

it("a node answers to each of the release's protocol ids", async () => {
  const [designer, maker] = await Promise.all([testNode('designer'), testNode('maker')])
  maker.settings = { ...NO_SETTINGS, peers: [peer(designer, 'designer')] }
  const open = id =>
    designer.node.network.open(parseDestination(maker.address), id, AbortSignal.timeout(60_000))
  expect(released.ids).toHaveLength(3)
  for (const id of released.ids) (await open(id)).close()
  await expect(open('/survseal/run/0')).rejects.toMatchObject({ fault: 'version' })
})

it.each(Object.entries(released.messages))(
  'every %s decodes, and encodes to the same bytes',
  (schema, stored) => {
    const decoded = stored.map(text => messages.decodeMessage(bytesOf(text), messages[schema]))
    expect(decoded.map(messages.encodeMessage).map(hex)).toEqual(stored)
  }
)

it("the release's plans are still sound", () => {
  const invitations = released.messages.invitation.map(text =>
    messages.decodeMessage(bytesOf(text), messages.invitation)
  )
  expect(invitations.map(({ plan }) => isSoundPlan(plan))).toEqual([true, true, true])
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

// `npm run faults -- trickle` has whole runs on such lines.
import { randomBytes } from 'node:crypto'
import { expect, it } from 'vitest'
import { idOf, newIdentity } from '../../node/home/identity.ts'
import { parseDestination } from '../../node/network/address.ts'
import { Pace } from '../../node/network/pace.ts'
import { NO_SETTINGS } from '../../node/settings.ts'
import { MAX_DATA_BYTES } from '../../protocol/wire/frames.ts'
import { tableEnd } from '../../protocol/wire/messages.ts'
import { slowWayTo } from '../../tools/faults/line.ts'
import { peer, testNode } from '../support/nodes.ts'

/** Links that always have data share a line for five minutes of made-up time. */
function share(links, bytesAMs, roundTripMs) {
  const senders = Array.from({ length: links }, () => ({ pace: new Pace(), sent: 0, arrived: 0 }))
  const frames = []
  let [freeAt, longestQueueMs] = [0, 0]
  for (let now = 0; now < 300_000; now += 10) {
    while (frames[0]?.confirmedAt <= now) {
      const { sender, end } = frames.shift()
      sender.arrived = end
      sender.pace.noteArrived(end, now)
    }
    for (const sender of senders)
      while (sender.pace.hasRoom(sender.sent - sender.arrived)) {
        freeAt = Math.max(freeAt, now) + sender.pace.frameBytes / bytesAMs
        sender.sent += sender.pace.frameBytes
        sender.pace.noteSent(sender.sent, sender.sent - sender.arrived, now)
        frames.push({ sender, end: sender.sent, confirmedAt: freeAt + roundTripMs })
      }
    longestQueueMs = Math.max(longestQueueMs, freeAt - now)
  }
  const used = senders.reduce((sum, { arrived }) => sum + arrived, 0) / (300_000 * bytesAMs)
  return { used, longestQueueMs, frameBytes: senders[0].pace.frameBytes }
}

it.each([
  [1, 50, 600],
  [20, 50, 600],
  [1, 50, 3000],
  [3, 1000, 600]
])('keeps %d links at %d kB/s and %d ms busy, with a queue within a silence', (...line) => {
  const { used, longestQueueMs } = share(...line)
  expect(used).toBeGreaterThan(0.9)
  expect(longestQueueMs).toBeLessThan(10_000)
})

it('comes to full frames on a fast line', () => {
  expect(share(1, 10_000, 20).frameBytes).toBe(MAX_DATA_BYTES)
})

it.each(['', '/ws'])('lets a message pass a table on a slow relayed line (tcp%s)', async kind => {
  using cleanup = new DisposableStack()
  const relay = await testNode('relay', { circuits: true, listen: [`/ip4/127.0.0.1/tcp/0${kind}`] })
  const parties = [relay]
  const settings = () => ({
    ...NO_SETTINGS,
    relay: true,
    peers: parties.map(party => peer(party, 'manufacturer'))
  })
  const sender = await testNode('sender', { circuits: true, settings })
  const key = await newIdentity()
  parties.push(sender, { name: 'receiver', id: idOf(key) })
  relay.settings = settings()
  const way = await slowWayTo(relay.address, { up: 1e7, down: 50e3, delayMs: 0 }, cleanup)
  const listen = [`${way}/p2p-circuit`]
  const receiver = await testNode('receiver', { key, circuits: true, settings, listen })
  const table = randomBytes(2 ** 22)
  const served = []
  await receiver.node.network.handle('/test', link => {
    served.push(link)
    link.expect(table.length)
  })
  const address = parseDestination(`${relay.address}/p2p-circuit/p2p/${idOf(key)}`)
  const link = await sender.node.network.open(address, '/test', new AbortController().signal)
  link.write(table).catch(() => {})
  await expect.poll(() => served[0]?.bytesReceived, { timeout: 20_000 }).toBeGreaterThan(0)
  link.send({ kind: 'end' })
  await served[0].receive(tableEnd)
  expect(served[0].bytesReceived).toBeLessThan(table.length / 16)
  link.close()
})

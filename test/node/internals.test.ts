// What we rely on that its makers do not promise. Each of these fails if an upgrade takes it away.
import { execFileSync } from 'node:child_process'
import { Socket } from 'node:net'
import { multiaddr } from '@multiformats/multiaddr'
import { expect, test, vi } from 'vitest'
import { parseDestination } from '../../node/network/address.ts'
import {
  batchWrites,
  bytesReceivedOn,
  connectWith,
  keepReservations,
  reserverOf,
  watchArrivals,
  webSocketOf,
  webSocketServersOf
} from '../../node/network/internals.ts'
import { NO_SETTINGS } from '../../node/settings.ts'
import { HEAP_FLAGS } from '../../node/threads/heap.ts'
import { peer, testNode } from '../support/nodes.ts'

const never = new AbortController().signal

test("a TCP connection's socket is ours to batch", async () => {
  const [caller, called] = await Promise.all([testNode('caller'), testNode('called')])
  called.settings = { ...NO_SETTINGS, peers: [peer(caller, 'manufacturer')] }
  const cork = vi.spyOn(Socket.prototype, 'cork')
  expect(await caller.node.network.reaches(parseDestination(called.address), never)).toBe(true)
  const batched = cork.mock.contexts.filter(socket => Object.hasOwn(socket, 'write'))
  cork.mockRestore()
  expect(new Set(batched).size).toBe(2)
})

test("the relay transport's store reserves a place when asked", async () => {
  const relay = await testNode('relay', { circuits: true })
  const caller = await testNode('caller', { circuits: true })
  const hidden = await testNode('hidden', {
    circuits: true,
    listen: [`${relay.address}/p2p-circuit`]
  })
  hidden.settings = { ...NO_SETTINGS, peers: [peer(caller, 'manufacturer')] }
  // The relay refused the first try, so only a later one, through the store, can succeed.
  expect(hidden.node.network.problems).toHaveLength(1)
  relay.settings = {
    ...NO_SETTINGS,
    relay: true,
    peers: [caller, hidden].map(party => peer(party, 'manufacturer'))
  }
  await expect.poll(() => hidden.node.network.problems, { timeout: 30_000 }).toEqual([])
  expect(await caller.node.network.reaches(parseDestination(hidden.address), never)).toBe(true)
})

test('the loss of any is an error, not silence', () => {
  for (const needs of [
    bytesReceivedOn,
    watchArrivals,
    reserverOf,
    keepReservations,
    connectWith,
    webSocketOf,
    webSocketServersOf
  ])
    expect(() => needs({})).toThrow('no longer')
  expect(() => batchWrites({ remoteAddr: multiaddr('/ip4/127.0.0.1/tcp/1') })).toThrow(
    'no longer has a socket'
  )
})

test("libp2p's error for a port in use still names its code", async () => {
  const first = await testNode('first')
  const listen = [first.address.replace(/\/p2p\/.*/, '')]
  await expect(testNode('second', { listen })).rejects.toThrow('its port is in use')
})

test.each(HEAP_FLAGS)('V8 knows %s', flag => {
  expect(execFileSync(process.execPath, [flag, '--print', '1'], { encoding: 'utf8' })).toContain(
    '1'
  )
})

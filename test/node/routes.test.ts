// WebSockets, proxies, address families and crowds, between real nodes on loopback.
import dns from 'node:dns'
import { once } from 'node:events'
import { createServer as createHttpServer } from 'node:http'
import { connect } from 'node:net'
import { afterEach, expect, it, vi } from 'vitest'
import { WebSocket } from 'ws'
import { parseDestination } from '../../node/network/address.ts'
import { Dialler } from '../../node/network/dialler.ts'
import { PRESENCE_PROTOCOL } from '../../node/network/protocols.ts'
import { NO_SETTINGS } from '../../node/settings.ts'
import { arrange, largestDifference, peer, testNode } from '../support/nodes.ts'
import { listening, startProxy } from '../support/proxy.ts'
import { SHAPES } from '../support/shapes.ts'

const never = new AbortController().signal
const WS = { circuits: true, listen: ['/ip4/127.0.0.1/tcp/0/ws'] }
const [designer, overWs, overTcp] = await Promise.all([
  testNode('carmaker', { circuits: true }),
  testNode('alpha', WS),
  testNode('beta', { circuits: true })
])
const portOf = ({ address }) => Number(/tcp\/(\d+)/.exec(address)[1])
const open = (from, address) =>
  from.node.network.open(parseDestination(address), PRESENCE_PROTOCOL, never)
afterEach(() => vi.restoreAllMocks())

it('runs over WebSockets and TCP in one chain, both through the proxy, which looks the names up', async () => {
  const proxy = await startProxy('me:p@ss/word')
  const behind = await testNode('behind', { circuits: true })
  behind.settings = { ...NO_SETTINGS, proxy: `http://me:p%40ss%2Fword@127.0.0.1:${proxy.port}` }
  const named = { ...overWs, address: overWs.address.replace('ip4/127.0.0.1', 'dns/alpha.invalid') }
  const { job, truth } = arrange(behind, [named, overTcp], SHAPES.pair)
  overWs.settings = named.settings
  const result = await behind.node.run(job)
  expect(largestDifference(result.survival, truth)).toBeLessThanOrEqual(result.errorBound)
  expect(proxy.asked.sort()).toEqual([
    `127.0.0.1:${portOf(overTcp)}`,
    `alpha.invalid:${portOf(overWs)}`
  ])

  behind.settings = { ...NO_SETTINGS, proxy: `http://me:hunter2@127.0.0.1:${proxy.port}` }
  const { message } = await open(behind, designer.address).catch(error => error)
  expect(message).toContain(`the proxy 127.0.0.1:${proxy.port} refused the user name and password`)
})

it('names a web server that passes no WebSocket on, and one that speaks no TLS', async () => {
  const port = await listening(createHttpServer((_, response) => response.writeHead(404).end()))
  const at = kind => `/ip4/127.0.0.1/tcp/${port}/${kind}/p2p/${overWs.id}`
  await expect(open(designer, at('ws'))).rejects.toThrow('passes no WebSocket on (HTTP 404)')
  await expect(open(designer, at('tls/ws'))).rejects.toThrow('does not speak TLS')
})

it('hangs up on a stranger over WebSockets, and outlives rubbish', async () => {
  const stranger = await testNode('stranger', { circuits: true })
  await expect(open(stranger, overWs.address)).rejects.toMatchObject({ fault: 'turned-away' })
  const sends = [
    socket => socket._socket.write('\xff\xff\xff\xff'),
    socket => socket.send(Buffer.alloc(2 ** 21, 255))
  ]
  for (const send of sends) {
    const socket = new WebSocket(`ws://127.0.0.1:${portOf(overWs)}`).on('error', () => {})
    await once(socket, 'open')
    send(socket)
    await new Promise(resolve => socket.once('close', resolve))
  }
  overWs.settings = { ...NO_SETTINGS, peers: [peer(stranger, 'manufacturer')] }
  ;(await open(stranger, overWs.address)).close()
})

it('stops though a socket has said nothing', async () => {
  const quiet = await testNode('quiet', WS)
  const socket = connect(portOf(quiet), '127.0.0.1').on('error', () => {})
  await once(socket.resume(), 'connect')
  const closed = new Promise(resolve => socket.once('close', resolve))
  await quiet.node.stop()
  await closed
  expect(socket.destroyed).toBe(true)
})

it('asks for the family that /dns4 and /dns6 name', async () => {
  const lookup = vi
    .spyOn(dns, 'lookup')
    .mockImplementation((_, __, done) => done(Object.assign(new Error(), { code: 'ENOTFOUND' })))
  for (const kind of [
    'dns4/a.invalid/tcp/1',
    'dns6/a.invalid/tcp/1',
    'dns6/a.invalid/tcp/1/ws',
    'dns/a.invalid/tcp/1'
  ])
    await expect(open(designer, `/${kind}/p2p/${overTcp.id}`)).rejects.toThrow(
      'host name is not known'
    )
  expect(lookup.mock.calls.map(([, { family }]) => family ?? 0)).toEqual([4, 6, 6, 0])
})

it('says which address it does not listen on, where libp2p passes over it', async () => {
  const listen = ['/ip4/127.0.0.1/tcp/0', '/ip4/127.0.0.1/udp/1', '/ip4/127.0.0.1/tcp/0/tls/ws']
  const { node } = await testNode('partly', { circuits: true, listen })
  expect(node.network.problems).toEqual([
    expect.stringContaining('/udp/1: it is not an IP address and a TCP port'),
    expect.stringContaining('/tls/ws: TLS must end at a reverse proxy')
  ])
})

it('opens a hundred links at once, directly and through two relays', async () => {
  const relays = await Promise.all(['one', 'two'].map(name => testNode(name, { circuits: true })))
  const caller = await testNode('caller', { circuits: true })
  const many = await Promise.all(
    Array.from({ length: 2 }, () =>
      testNode('hidden', {
        circuits: true,
        listen: relays.map(({ address }) => `${address}/p2p-circuit`)
      })
    )
  )
  const peers = [caller, ...many].map(party => peer(party, 'manufacturer'))
  for (const party of [...relays, ...many]) party.settings = { ...NO_SETTINGS, relay: true, peers }
  await expect
    .poll(() => many.flatMap(({ node }) => node.network.problems), { timeout: 30_000 })
    .toEqual([])
  const addresses = [
    relays[0].address,
    many[0].node.network.addresses[0],
    many[1].node.network.addresses[1]
  ]
  const links = await Promise.all(
    addresses.flatMap(address => Array.from({ length: 100 }, () => open(caller, address)))
  )
  // One after another, each has a circuit of its own.
  while (links.length < 340) links.push(await open(caller, addresses[1]))
  expect(links.filter(link => link.signal.aborted)).toEqual([])
  for (const link of links) link.close()
})

it('says why a relay will not serve, and only then that it lacks "relay: true"', async () => {
  const relay = await testNode('relay')
  const hidden = await testNode('hidden', {
    circuits: true,
    listen: [`${relay.address}/p2p-circuit`]
  })
  const problem = () => hidden.node.network.problems.join()
  expect(problem()).toContain('a node that it does not list')
  relay.settings = { ...NO_SETTINGS, relay: true, peers: [peer(hidden, 'manufacturer')] }
  await expect.poll(problem, { timeout: 30_000 }).toContain('not a node that can relay')
  await relay.node.stop()
  await expect.poll(problem, { timeout: 30_000 }).toContain('nothing listens')
})

it("leaves no stream open for a refused reservation, and keeps libp2p's services from the unlisted", async () => {
  const relay = await testNode('relay', { circuits: true })
  const hidden = await testNode('hidden', {
    circuits: true,
    listen: [`${relay.address}/p2p-circuit`]
  })
  const connections = vi.spyOn(Dialler.prototype, 'connectionsTo')
  relay.settings = { ...NO_SETTINGS, peers: [peer(hidden, 'manufacturer')] }
  await expect
    .poll(() => hidden.node.network.problems.join(), { timeout: 30_000 })
    .toContain('"relay: true"')
  await expect.poll(() => relay.node.network.isConnectedTo(hidden.id)).toBe(true)
  const made = connections.mock.results.flatMap(({ value }) => value)
  const [outward, back] = ['outbound', 'inbound'].map(way =>
    made.findLast(({ direction }) => direction === way)
  )
  await expect.poll(() => outward.streams.length + back.streams.length, { timeout: 10_000 }).toBe(0)

  // The hidden node lists nobody, though its relay has a connection to it.
  for (const protocol of ['/ipfs/id/1.0.0', '/libp2p/circuit/relay/0.2.0/hop']) {
    const heard = back.newStream(protocol).then(stream => {
      stream.send(Uint8Array.of(2, 8, 0))
      return Array.fromAsync(stream)
    })
    expect(await heard.catch(() => [])).toEqual([])
  }
})

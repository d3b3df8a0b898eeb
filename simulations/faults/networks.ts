/** Runs that must succeed, though the network or a party is slow. Each gives a line of figures. */
import { once } from 'node:events'
import { type AddressInfo, connect, createServer, type Socket } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Size } from '../workloads.ts'
import { Rig, SABOTEUR, SMALL } from './rig.ts'

const BYTES_A_SECOND = 1e6
const DELAY_MS = 300

/** One direction of a line, which all its connections share. */
function slowLine(): (from: Socket, to: Socket) => void {
  let freeAt = 0
  const carry = async (from: Socket, to: Socket): Promise<void> => {
    for await (const chunk of from as AsyncIterable<Buffer>) {
      freeAt = Math.max(freeAt, performance.now()) + (1000 * chunk.length) / BYTES_A_SECOND
      await sleep(Math.max(0, freeAt - performance.now()))
      setTimeout(() => to.write(chunk), DELAY_MS)
    }
  }
  return (from, to) => {
    from.on('error', () => {})
    carry(from, to)
      .catch(() => {})
      .finally(() => setTimeout(() => to.destroy(), DELAY_MS))
  }
}

/** The same address, by way of a line of 1 MB/s with 300 ms each way. */
async function slowWayTo(address: string, cleanup: DisposableStack): Promise<string> {
  const port = Number(/tcp\/(\d+)/.exec(address)?.[1])
  const [there, back] = [slowLine(), slowLine()]
  const server = createServer(near => {
    const far = connect(port, '127.0.0.1')
    there(near, far)
    back(far, near)
  }).unref()
  cleanup.defer(() => server.close())
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return address.replace(`tcp/${port}`, `tcp/${(server.address() as AddressInfo).port}`)
}

const rightCurveAfter = (seconds: number): string => `the right curve after ${seconds.toFixed(0)} s`

export async function slowLink(): Promise<string> {
  await using rig = await Rig.prepare({ manufacturers: 3, components: 5, times: 1000 })
  await rig.daemons.start()
  const addresses = rig.daemons.manufacturers.map(daemon => daemon.address)
  using cleanup = new DisposableStack()
  const { seconds, hops } = await rig.run(addresses.with(1, await slowWayTo(addresses[1], cleanup)))
  const carried = `${(hops[1].bytes / 1e6).toFixed(1)} MB`
  return `a link of 1 MB/s and 300 ms each way carried ${carried}; ${rightCurveAfter(seconds)}`
}

/**
 * Twenty runs at once, with the second manufacturer behind the slow line. None may need a retry.
 */
export async function crowd(
  route: 'direct' | 'relayed',
  size: Size = { ...SMALL, times: 100, precision: 6 }
): Promise<string> {
  await using rig = await Rig.prepare(size)
  using cleanup = new DisposableStack()
  const { designer, manufacturers } = rig.daemons
  const [, slow] = manufacturers
  for (const daemon of manufacturers) daemon.settings.policy = { runsAtOnce: 20 }
  designer.settings.relay = true
  await designer.start()
  if (route === 'relayed')
    slow.settings.listen = [`${await slowWayTo(designer.address, cleanup)}/p2p-circuit`]
  await Promise.all(manufacturers.map(async daemon => daemon.start()))
  const way =
    route === 'relayed'
      ? `${designer.address}/p2p-circuit/p2p/${slow.id}`
      : await slowWayTo(slow.address, cleanup)
  const addresses = manufacturers.map(daemon => daemon.address).with(1, way)
  const results = await Promise.all(Array.from({ length: 20 }, async () => rig.run(addresses)))
  if (/ failed /.test(designer.stderr)) throw new Error(`a run failed at first: ${designer.stderr}`)
  const carried = results.reduce((sum, { hops }) => sum + hops[1].bytes, 0) / 1e6
  const slowest = Math.max(...results.map(({ seconds }) => seconds))
  return `20 runs at once sent ${carried.toFixed(0)} MB down the slow line, ${route}: all ${rightCurveAfter(slowest)}`
}

export async function busyHop(): Promise<string> {
  await using rig = await Rig.prepare(SMALL)
  await rig.daemons.start([SABOTEUR])
  await rig.order(rig.daemons.manufacturers[1], { stallSeconds: 200 })
  const { seconds } = await rig.run()
  return `a hop whose threads were held up for 200 s; ${rightCurveAfter(seconds)}`
}

export async function throughRelay(size: Size): Promise<string> {
  await using rig = await Rig.prepare(size)
  const { designer, manufacturers } = rig.daemons
  designer.settings.relay = true
  await designer.start()
  for (const hidden of manufacturers.slice(0, 2))
    hidden.settings.listen = [`${designer.address}/p2p-circuit`]
  await Promise.all(manufacturers.map(async daemon => daemon.start()))
  const { seconds, bytes, hops } = await rig.run()
  const [relayed, all] = [hops[1].bytes, bytes].map(count => `${(count / 1e6).toFixed(0)} MB`)
  const sent = `sent ${relayed} through the designer's relay, of ${all}`
  return `two neighbours with no port ${sent}; ${rightCurveAfter(seconds)}`
}

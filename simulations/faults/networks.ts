/** Runs that must succeed, though the network or a party is slow. Each gives a line of figures. */
import { once } from 'node:events'
import { type AddressInfo, connect, createServer, type Server, type Socket } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { Rig, SABOTEUR, SMALL } from './rig.ts'

/** Carries one direction at a fixed rate, each chunk arriving after a fixed delay. */
async function carry(
  from: Socket,
  to: Socket,
  bytesASecond: number,
  delayMs: number
): Promise<void> {
  for await (const chunk of from as AsyncIterable<Buffer>) {
    await sleep((1000 * chunk.length) / bytesASecond)
    setTimeout(() => to.write(chunk), delayMs)
  }
}

/** A way to a local port at 1 MB/s, with 300 ms each way. */
async function slowProxy(port: number): Promise<Server> {
  const forward = (from: Socket, to: Socket): void => {
    from.on('error', () => {})
    carry(from, to, 1e6, 300)
      .catch(() => {})
      .finally(() => to.destroy())
  }
  const proxy = createServer(near => {
    const far = connect(port, '127.0.0.1')
    forward(near, far)
    forward(far, near)
  }).unref()
  await once(proxy.listen(0, '127.0.0.1'), 'listening')
  return proxy
}

const rightCurveAfter = (seconds: number): string => `the right curve after ${seconds.toFixed(0)} s`

export async function slowLink(): Promise<string> {
  await using rig = await Rig.prepare({ manufacturers: 3, components: 5, times: 1000 })
  await rig.daemons.start()
  const addresses = rig.daemons.manufacturers.map(daemon => daemon.address)
  const port = Number(/tcp\/(\d+)/.exec(addresses[1])?.[1])
  const proxy = await slowProxy(port)
  const proxyPort = (proxy.address() as AddressInfo).port
  const throughProxy = addresses[1].replace(`tcp/${port}`, `tcp/${proxyPort}`)
  const { seconds, hops } = await rig.run(addresses.with(1, throughProxy))
  proxy.close()
  const carried = `${(hops[1].bytes / 1e6).toFixed(1)} MB`
  return `a link of 1 MB/s and 300 ms each way carried ${carried}; ${rightCurveAfter(seconds)}`
}

export async function busyHop(): Promise<string> {
  await using rig = await Rig.prepare(SMALL)
  await rig.daemons.start([SABOTEUR])
  await rig.order(rig.daemons.manufacturers[1], { stallSeconds: 200 })
  const { seconds } = await rig.run()
  return `a hop whose threads were held up for 200 s; ${rightCurveAfter(seconds)}`
}

export async function throughRelay(): Promise<string> {
  await using rig = await Rig.prepare({ manufacturers: 6, components: 5, times: 100 })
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

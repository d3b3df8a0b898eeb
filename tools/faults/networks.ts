/** Runs that must succeed, though the network or a party is slow. Each gives a line of figures. */
import type { Size } from '../workloads.ts'
import { type Line, slowWayTo } from './line.ts'
import { Rig, SABOTEUR, SMALL } from './rig.ts'

const LINE: Line = { up: 1e6, down: 1e6, delayMs: 300 }

const rightCurveAfter = (seconds: number): string => `the right curve after ${seconds.toFixed(0)} s`

export async function slowLink(): Promise<string> {
  await using rig = await Rig.prepare({ manufacturers: 3, components: 5, times: 1000 })
  await rig.daemons.start()
  const addresses = rig.daemons.manufacturers.map(daemon => daemon.address)
  using cleanup = new DisposableStack()
  const { seconds, hops } = await rig.run(
    addresses.with(1, await slowWayTo(addresses[1], LINE, cleanup))
  )
  const carried = `${(hops[1].bytes / 1e6).toFixed(1)} MB`
  return `a link of 1 MB/s and 300 ms each way carried ${carried}; ${rightCurveAfter(seconds)}`
}

/** Every manufacturer has a slow line of its own. */
export async function slowLayers(): Promise<string> {
  await using rig = await Rig.prepare({
    manufacturers: 5,
    components: 3,
    times: 100,
    mode: 'layers'
  })
  await rig.start('direct', [], { line: { ...LINE, delayMs: 100 }, parties: [1, 2, 3, 4, 5] })
  const { seconds, bytes } = await rig.run()
  if (/ failed /.test(rig.daemons.designer.stderr)) throw new Error('it failed at first')
  return `five lines of 1 MB/s and 100 ms each way carried ${(bytes / 1e6).toFixed(0)} MB; ${rightCurveAfter(seconds)}`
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
    slow.settings.listen = [`${await slowWayTo(designer.address, LINE, cleanup)}/p2p-circuit`]
  await Promise.all(manufacturers.map(async daemon => daemon.start()))
  const way =
    route === 'relayed'
      ? `${designer.address}/p2p-circuit/p2p/${slow.id}`
      : await slowWayTo(slow.address, LINE, cleanup)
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

/** Relayed runs over very slow lines. None may need a second try. */
import type { Size } from '../workloads.ts'
import type { Line } from './line.ts'
import { Rig, type Route, SABOTEUR, SMALL, type Throttle } from './rig.ts'

const FAST = 1e8
const SLOWEST: Line = { up: 50e3, down: 50e3, delayMs: 300 }
/** The first manufacturer sends the second more than a link's 4 MiB of credit. */
const BULKY: Size = { manufacturers: 3, components: 5, times: 1000 }
/** The second manufacturer sends that much too, while it is still taking its own table in. */
const LONG: Size = { manufacturers: 4, components: 5, times: 700 }

const ofSender = (line: Line): Throttle => ({ line, parties: [1] })
const ofReceiver = (line: Line): Throttle => ({ line, parties: [2] })
const ofRelay = (line: Line): Throttle => ({ line, parties: [1, 2, 3] })

async function atFirstTry(route: Route, throttle: Throttle, size: Size, runs = 1): Promise<string> {
  await using rig = await Rig.prepare(size)
  for (const daemon of rig.daemons.manufacturers) daemon.settings.policy = { runsAtOnce: runs }
  await rig.start(route, [], throttle)
  const results = await Promise.all(Array.from({ length: runs }, async () => rig.run()))
  const troubled = rig.daemons.all.find(({ stderr }) => / failed |cannot use/.test(stderr))
  if (troubled !== undefined) throw new Error(`not at the first try: ${troubled.stderr}`)
  const sent = results[0].hops.map(({ bytes }) => ((runs * bytes) / 1e6).toFixed(1)).join(', ')
  const seconds = Math.max(...results.map(result => result.seconds)).toFixed(0)
  return `the hops carried ${sent} MB; right at the first try, after ${seconds} s`
}

/** The second manufacturer freezes in the middle of sending its table. */
async function frozen(route: Route, throttle: Throttle): Promise<string> {
  await using rig = await Rig.prepare({ ...SMALL, times: 100, precision: 6 })
  await rig.start(route, [SABOTEUR], throttle)
  const victim = rig.daemons.all[2]
  await rig.order(victim, { arm: { fault: 'freeze', stage: ['data', 20] } })
  let frozenAt = NaN
  victim.child?.stderr?.on('data', (text: Buffer) => {
    if (text.includes('SABOTAGED')) frozenAt = performance.now()
  })
  const verdict = await rig.run().then(() => 'the run succeeded', String)
  const seconds = (performance.now() - frozenAt) / 1000
  const when = `${route}, ${seconds.toFixed(0)} s after it froze`
  if (!(verdict.includes(victim.name) && seconds < 60)) throw new Error(`${when}: ${verdict}`)
  return `named ${when}`
}

export const SLOW_LINES: Record<string, () => Promise<string>> = {
  uplink: async () => atFirstTry('relayed', ofSender({ up: 125e3, down: FAST, delayMs: 0 }), BULKY),
  'uplink-midway': async () =>
    atFirstTry('relayed', ofReceiver({ up: 125e3, down: FAST, delayMs: 0 }), LONG),
  downlink: async () =>
    atFirstTry('relayed', ofReceiver({ up: FAST, down: 125e3, delayMs: 0 }), BULKY),
  trickle: async () => atFirstTry('relayed', ofSender(SLOWEST), BULKY),
  'trickle-websockets': async () => atFirstTry('relayed-websockets', ofSender(SLOWEST), BULKY),
  'trickle-relay': async () => atFirstTry('relayed', ofRelay(SLOWEST), SMALL, 2),
  'trickle-crowd': async () => atFirstTry('relayed', ofSender(SLOWEST), SMALL, 8),
  'trickle-frozen': async () => {
    const verdicts = await Promise.all([
      frozen('relayed', ofReceiver(SLOWEST)),
      frozen('relayed-websockets', ofReceiver(SLOWEST)),
      frozen('relayed', ofRelay(SLOWEST)),
      frozen('direct', ofReceiver(SLOWEST))
    ])
    return verdicts.join('; ')
  }
}

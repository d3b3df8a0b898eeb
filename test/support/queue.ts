// Real daemons on loopback, each of which keeps its address when it is restarted.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { vi } from 'vitest'
import { Daemons } from '../../tools/daemons.ts'
import { freePort } from '../../tools/free-port.ts'
import { scratch } from './scratch.ts'

export const until = check => vi.waitFor(check, { timeout: 60_000, interval: 100 })

export const logOf = ({ home }) =>
  readFileSync(home.logFile, 'utf8')
    .trim()
    .split('\n')
    .map(line => JSON.parse(line))

/** Three manufacturers. Nothing is started. When `isRelayed`, all are behind the designer. */
export async function parties({ policy = {}, isRelayed = false } = {}) {
  const types = ['A', 'B', 'C']
  const design = { types: { A: 'a', B: 'b', C: 'c' }, blocks: { series: ['a', 'b', 'c'] } }
  const chain = {
    design: 'design.yaml',
    times: [1, 2],
    precision: 4,
    chain: types.map(type => ({ name: `maker${type}`, types: [type] })),
    components: Object.fromEntries(
      types.map(type => [type, { distribution: 'exponential', rate: 0.1 }])
    )
  }
  const folder = scratch({
    'design.yaml': JSON.stringify(design),
    'chain.yaml': JSON.stringify(chain)
  })
  const daemons = await Daemons.prepare(join(folder, 'chain.yaml'))
  const { designer, manufacturers, all } = daemons
  for (const daemon of all) {
    const isDirect = !isRelayed || daemon === designer
    const listen = isDirect
      ? `/ip4/127.0.0.1/tcp/${await freePort()}`
      : `${designer.address}/p2p-circuit`
    Object.assign(daemon.settings, { listen: [listen], policy, relay: isRelayed && isDirect })
    daemon.address = `${listen}/p2p/${daemon.id}`
    daemon.writeSettings()
  }
  const [, chainFile] = daemons.runArguments()
  return Object.assign(daemons, { chainFile, study: folder, makers: manufacturers })
}

/** Three parts in series, each failing at the rate 0.1. */
export const TRUE_SURVIVAL = [1, 2].map(time => Math.exp(-0.3 * time))

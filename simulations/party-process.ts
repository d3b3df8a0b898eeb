/** One simulated manufacturer: a real node on loopback with a throw-away identity. It ends when its parent does. */
import type { ComponentEntry } from '../config/component-entry.ts'
import { type Component, loadComponent } from '../config/component.ts'
import type { Settings } from '../node/admission.ts'
import { newIdentity } from '../node/identity.ts'
import { startNode } from '../node/node.ts'
import { type PortableError, toPortable } from '../node/portable-error.ts'

export interface Briefing {
  readonly peers: Settings['peers']
  readonly entries: readonly (readonly [string, ComponentEntry])[]
}

export type PartyMessage = { readonly id: string, readonly address: string } | { readonly ready: true } | { readonly error: PortableError }

const say = (message: PartyMessage): void => { process.send?.(message, () => {}) }

process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'))
// Ctrl-C reaches the whole process group. The parent decides what ends, and in which order.
process.on('SIGINT', () => {})
if (!process.connected) process.exit()

let settings: Settings = { peers: [], components: new Map() }
const node = await startNode({ key: await newIdentity(), listen: ['/ip4/127.0.0.1/tcp/0'], settings: () => settings })

async function takeBriefing ({ peers, entries }: Briefing): Promise<void> {
  const components = new Map<string, Component>()
  for (const [type, entry] of entries) components.set(type, await loadComponent(entry))
  settings = { peers, components }
}

process.once('message', (briefing: Briefing) => {
  takeBriefing(briefing).then(() => { say({ ready: true }) }, (error: unknown) => { say({ error: toPortable(error) }) })
})
say({ id: node.id, address: node.addresses[0] })

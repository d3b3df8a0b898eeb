/**
 * One simulated manufacturer: a real node on loopback with a throw-away identity. It ends when its
 * parent does.
 */
import { mkdirSync } from 'node:fs'
import type { ComponentEntry } from '../config/components/component-entry.ts'
import { loadComponent } from '../config/components/component.ts'
import { newIdentity } from '../node/home/identity.ts'
import { Proofs } from '../node/home/proofs.ts'
import { Records } from '../node/home/records.ts'
import { startNode } from '../node/node.ts'
import { type Offer, offerOf } from '../node/manufacturer/offer.ts'
import { type PortableError, toPortable } from '../node/portable-error.ts'
import { NO_SETTINGS, type Settings } from '../node/settings.ts'

export interface Briefing {
  readonly peers: Settings['peers']
  readonly entries: readonly (readonly [string, ComponentEntry])[]
  readonly proofFolder?: string
}

export type PartyMessage =
  | { readonly id: string; readonly address: string }
  | { readonly ready: true }
  | { readonly error: PortableError }

const say = (message: PartyMessage): void => {
  process.send?.(message, () => {})
}

process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'))
// Ctrl-C reaches the whole process group. The parent decides what ends, and in which order.
process.on('SIGINT', () => {})
if (!process.connected) process.exit()

let settings = NO_SETTINGS
const records = new Records()
const node = await startNode({
  records,
  key: await newIdentity(),
  listen: ['/ip4/127.0.0.1/tcp/0'],
  settings: () => settings
})

async function takeBriefing({ peers, entries, proofFolder }: Briefing): Promise<void> {
  if (proofFolder !== undefined) {
    mkdirSync(proofFolder, { recursive: true, mode: 0o700 })
    records.proofs = new Proofs(proofFolder)
  }
  const offers = new Map<string, Offer>()
  for (const [type, entry] of entries) offers.set(type, offerOf(await loadComponent(entry)))
  // The user is every party here, so no policy stands between them.
  settings = {
    ...NO_SETTINGS,
    peers,
    offers,
    policy: {
      ...NO_SETTINGS.policy,
      bounds: true,
      layers: true,
      keepProofs: proofFolder === undefined ? 0 : 1,
      maxTimes: Infinity,
      maxComponents: Infinity,
      maxBytes: Infinity
    }
  }
}

process.once('message', (briefing: Briefing) => {
  takeBriefing(briefing).then(
    () => {
      say({ ready: true })
    },
    (error: unknown) => {
      say({ error: toPortable(error) })
    }
  )
})
say({ id: node.id, address: node.network.addresses[0] })

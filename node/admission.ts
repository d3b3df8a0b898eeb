/** Whether a manufacturer takes part in a run that it is invited to. */
import type { Component } from '../config/component.ts'
import type { Peer } from '../config/node-config.ts'
import { convertTimes } from '../config/units.ts'
import type { Invitation, Method, Refusal } from '../protocol/messages.ts'
import { isSoundPlan } from '../protocol/plan-check.ts'
import { checkedCounts, type SurvivorCounts } from '../reliability/component.ts'
import { InputError } from '../reliability/input-error.ts'
import { rowCount } from '../reliability/signature.ts'
import { type Destination, parseDestination } from './address.ts'

/** A block's weights and a type's probabilities are held whole, at 8 bytes each. */
const MAX_NUMBERS = 2 ** 25

export interface Settings {
  readonly peers: readonly Omit<Peer, 'place'>[]
  readonly components: ReadonlyMap<string, Component>
}

export interface Admission {
  readonly kind: 'accept'
  readonly methods: Method[]
  readonly survivors: SurvivorCounts[]
  readonly next: Destination | undefined
}

export const peerIn = (settings: Settings, id: string, role: Peer['role']): Settings['peers'][number] | undefined =>
  settings.peers.find(peer => peer.id === id && peer.role === role)

const refuse = (reason: Refusal['reason'], type?: number): Refusal => ({ kind: 'refuse', reason, type })

export function admit (settings: Settings, designer: string, invitation: Invitation): Admission | Refusal {
  const { previous, next, plan, times, types } = invitation
  if (peerIn(settings, designer, 'designer') === undefined) return refuse('designer')
  // The designer holds the key, so it may never sit between two manufacturers, whatever else it is listed as.
  if (previous === designer || next?.id === designer) return refuse('designer-in-chain')
  if (previous !== null && peerIn(settings, previous, 'manufacturer') === undefined) return refuse('previous')
  let destination: Destination | undefined
  if (next !== null) {
    const listed = peerIn(settings, next.id, 'manufacturer')
    if (listed === undefined) return refuse('next')
    destination = parseDestination(listed.address ?? next.address, next.id)
    if (destination === undefined) return refuse('address')
  }
  if (!isConsistent(invitation) || !isSoundPlan(plan)) return refuse('parameters')
  if (Math.max(plan.axis.size * plan.layout.timesPerBlock, ...types.map(type => (type.count + 1) * times.length)) > MAX_NUMBERS) return refuse('size')

  const admission: Admission = { kind: 'accept', methods: [], survivors: [], next: destination }
  for (const [index, { name, count }] of types.entries()) {
    const component = settings.components.get(name)
    if (component === undefined) return refuse('type', index)
    let stage: Refusal['reason'] = 'unit'
    try {
      const ownTimes = convertTimes(times, invitation.unit ?? undefined, component.unit)
      stage = 'data'
      admission.survivors.push(checkedCounts(component.model, count, ownTimes))
    } catch (error) {
      if (error instanceof InputError) return refuse(stage, index)
      throw error
    }
    admission.methods.push({ method: component.method, smoothing: component.smoothing })
  }
  return admission
}

/** The plan must be the one for these types, times and neighbours. Above all, whoever answers the designer must blind the result. */
function isConsistent ({ plan, types, times, previous, next }: Invitation): boolean {
  return (next === null) === (plan.drownedDigits !== null) &&
    (previous === null) === (plan.source !== 'manufacturer') &&
    plan.axis.size === rowCount(types.map(type => type.count)) &&
    new Set(types.map(type => type.name)).size === types.length &&
    plan.layout.timeCount === times.length &&
    times.every((time, index) => index === 0 || time > times[index - 1])
}

import type { TypeCount } from '../../config/study.ts'
import type { Invitation } from '../../protocol/wire/messages.ts'
import { shortFingerprint } from '../evidence/fingerprint.ts'
import type { Listed } from '../settings.ts'

/** What a manufacturer agrees to. An approval holds for these exactly. Parties are ids. */
export interface Terms {
  readonly designer: string
  readonly types: readonly TypeCount[]
  readonly times: readonly number[]
  readonly unit: string | null
  readonly precision: number
  readonly previous: string | null
  readonly next: string | null
  /** Of a bound, if one is asked for. */
  readonly confidence?: number
  /** Of the design. Protocol 1 has none. */
  readonly fingerprint?: string
}

export function termsOf(
  designer: string,
  { types, times, unit, plan, previous, next, confidence, fingerprint }: Invitation
): Terms {
  return {
    designer,
    types: types.map(({ name, count }) => ({ name, count })),
    times,
    unit,
    precision: plan.precision,
    previous,
    next: next?.id ?? null,
    confidence,
    fingerprint
  }
}

export function timesText(times: readonly number[], unit: string | null | undefined): string {
  const inUnit = unit ? ` ${unit}` : ''
  if (times.length === 1) return `the time ${times[0]}${inUnit}`
  return `${times.length} times from ${times[0]} to ${times[times.length - 1]}${inUnit}`
}

export function termsText(terms: Terms, peers: readonly Listed[]): string {
  const nameOf = (id: string | null): string =>
    id === null ? 'the designer' : (peers.find(peer => peer.id === id)?.name ?? id)
  const types = terms.types.map(({ name, count }) => `${count} × ${JSON.stringify(name)}`)
  const asked = `${types.join(' and ')} at ${timesText(terms.times, terms.unit)}`
  const route = `the table comes from ${nameOf(terms.previous)} and goes to ${nameOf(terms.next)}`
  const detail = `precision ${terms.precision}${boundText(terms.confidence)}`
  const { fingerprint } = terms
  const design =
    fingerprint === undefined ? 'any design' : `the design ${shortFingerprint(fingerprint)}`
  return `${nameOf(terms.designer)} asks for ${asked}, ${detail}, for ${design}; ${route}`
}

export function boundText(confidence: number | undefined): string {
  return confidence === undefined ? '' : `, with a bound at confidence ${confidence}`
}

import { plural } from '../../config/formats/wording.ts'
import type { TypeCount } from '../../config/study-axes.ts'
import type { Service } from '../../reliability/service/service.ts'
import type { Invitation } from '../../protocol/wire/invitations.ts'
import { shortFingerprint } from '../evidence/fingerprint.ts'
import { type Listed, peerIn } from '../settings.ts'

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
  readonly proofs?: true
  /** In layers: the other manufacturers, with whom this one shares the run's key. */
  readonly keyHolders?: readonly string[]
}

export function termsOf(designer: string, invitation: Invitation): Terms {
  const { types, times, unit, plan, previous, next, confidence, fingerprint, proofs } = invitation
  return {
    designer,
    types,
    times,
    unit,
    precision: plan.precision,
    previous,
    next: next?.id ?? null,
    confidence,
    fingerprint,
    ...(proofs && { proofs }),
    ...('place' in invitation && {
      keyHolders: invitation.plan.manufacturers.toSpliced(invitation.place, 1)
    })
  }
}

export function timesText(times: readonly number[], unit: string | null | undefined): string {
  const inUnit = unit ? ` ${unit}` : ''
  if (times.length === 1) return `the time ${times[0]}${inUnit}`
  return `${times.length} times from ${times[0]} to ${times[times.length - 1]}${inUnit}`
}

/** Completes "2 × pump". */
export function serviceText(service: Service, unit: string | null | undefined): string {
  const { duty, exposure, proofTest, firstTest, repair, spares, dormancy } = service
  const time = (value: number): string => {
    const word = value === 1 ? unit?.replace(/(?<=[a-z]{3})s$/, '') : unit
    return word ? `${value} ${word}` : String(value)
  }
  const first = firstTest ? `, first at ${time(firstTest)}` : ''
  const waiting = dormancy
    ? `failing at ${dormancy} of the working rate while waiting`
    : 'cold while waiting'
  const phrases = [
    exposure && `run for ${time(exposure)}, whatever the time`,
    proofTest && `proof-tested every ${time(proofTest)}${first}, and then as good as new`,
    repair && `repaired on failure, in ${time(repair)} on average`,
    spares && `backed by ${plural(spares, 'spare')}, ${waiting}`,
    duty && `ageing at ${duty} times the calendar`
  ]
  return phrases.filter(Boolean).join('; ')
}

export function typeText(
  { name, count, service, independent }: TypeCount,
  unit: string | null | undefined
): string {
  const details = [service && serviceText(service, unit), independent && 'taken as independent']
  const detail = details.filter(Boolean).join('; ')
  return `${count} × ${JSON.stringify(name)}${detail && ` (${detail})`}`
}

export function termsText(terms: Terms, peers: readonly Listed[]): string {
  const designer = peerIn({ peers }, terms.designer)?.name ?? terms.designer
  const nameOf = (id: string | null): string => {
    if (id === null) return 'the designer'
    const name = peerIn({ peers }, id, 'manufacturer')?.name
    return name ?? `${id} (you have only the designer's word that this is another manufacturer)`
  }
  const types = terms.types.map(type => typeText(type, terms.unit))
  const asked = `${types.join(' and ')} at ${timesText(terms.times, terms.unit)}`
  const holders = terms.keyHolders?.map(nameOf)
  const route =
    holders === undefined
      ? `the encrypted table comes from ${nameOf(terms.previous)} and goes to ${nameOf(terms.next)}`
      : `it runs in layers, under a key shared with ${holders.join(', ') || 'no other manufacturer'}`
  const detail = `precision ${terms.precision}${boundText(terms.confidence)}${terms.proofs ? ', with a proof' : ''}`
  const { fingerprint } = terms
  const design =
    fingerprint === undefined ? 'any design' : `the design marked ${shortFingerprint(fingerprint)}`
  return `${designer} asks for ${asked}, ${detail}, for ${design}; ${route}`
}

export function boundText(confidence: number | undefined): string {
  return confidence === undefined ? '' : `, with a bound at confidence ${confidence}`
}

/** Whether what the manufacturers were told is what the chain file and the design say. */
import { isDeepStrictEqual } from 'node:util'
import { designHash } from '../../config/design-hash.ts'
import { plural, quote } from '../../config/formats/wording.ts'
import type { Study } from '../../config/study.ts'
import type { TypeCount } from '../../config/study-axes.ts'
import { fingerprintOf, shortFingerprint } from '../../node/evidence/fingerprint.ts'
import { boundText, timesText, typeText } from '../../node/manufacturer/terms.ts'
import { parseDestination } from '../../node/network/address.ts'
import { canonicalHash } from '../../node/evidence/signing.ts'
import type { Evidence } from './evidence.ts'
import { AuditFailure } from './failure.ts'

export function checkTerms(
  { manifest, terms }: Evidence,
  { chain, made, columns, mode }: Study
): void {
  const typesText = (types: readonly TypeCount[]): string =>
    types.map(type => typeText(type, chain.unit)).join(' and ')
  const differ = (ofRun: string, ofChain: string): AuditFailure =>
    new AuditFailure(
      `the run was not of this design and chain: ${ofRun}, and ${chain.file} gives ${ofChain}`
    )
  const { manufacturers } = manifest
  if (manufacturers.length !== made.length)
    throw differ(`it had ${plural(manufacturers.length, 'manufacturer')}`, String(made.length))
  const modeOfRun = 'manufacturers' in manifest.plan ? 'layers' : 'table'
  if (modeOfRun !== mode) throw differ(`its mode was "${modeOfRun}"`, `"${mode}"`)
  manufacturers.forEach(({ name, attestation: { terms: told } }, hop) => {
    if (!isDeepStrictEqual(told.types, made[hop]))
      throw differ(`${name} was asked for ${typesText(told.types)}`, typesText(made[hop]))
  })
  if (
    chain.proofs &&
    !manifest.simulated &&
    manufacturers.some(({ attestation }) => !attestation.terms.proofs)
  )
    throw differ('not every manufacturer was asked to keep a proof', '"proofs: true"')
  const [asRun, asWritten] = [terms, { ...chain, ...columns }].map(
    ({ times, unit, precision, confidence }) => ({
      values: JSON.stringify([times, unit ?? null, precision, confidence ?? null]),
      text: `${timesText(times, unit)}, precision ${precision}${boundText(confidence ?? undefined)}`
    })
  )
  if (asRun.values !== asWritten.values)
    throw differ(
      `it was for ${asRun.text}`,
      asRun.text === asWritten.text ? 'other times between those' : asWritten.text
    )
}

/** The names are the designer's word, and it could give its own node that of a real manufacturer. */
export function checkNames({ manifest }: Evidence, { chain }: Study): void {
  const names = manifest.manufacturers.map(({ name }) => name)
  const odd = names.findIndex((name, hop) => name !== (chain.manufacturers.at(hop)?.name ?? name))
  if (odd >= 0)
    throw new AuditFailure(
      `the evidence calls the manufacturer in place ${odd + 1} ${quote(names[odd])}, and ${chain.file} calls it ${quote(chain.manufacturers[odd].name)}`
    )
}

/** Gives whether the chain file states them all. */
export function checkIds({ manifest }: Evidence, { chain }: Study): boolean {
  const ids = chain.manufacturers.map(({ address }) => parseDestination(address ?? '')?.id)
  const stated = manifest.manufacturers.map(({ name, attestation: { terms } }, hop) => {
    const id = ids.at(hop)
    if (id === undefined || id === terms.manufacturer) return id !== undefined
    if (ids.includes(terms.manufacturer))
      throw new AuditFailure(`${name} had another place in the chain than ${chain.file} gives it`)
    throw new AuditFailure(
      `the node that took part as ${name} was ${terms.manufacturer}, and ${chain.file} has ${id}`
    )
  })
  return stated.every(Boolean)
}

export function checkFingerprints({ manifest }: Evidence, study: Study): void {
  const hash = designHash(study)
  const misled = manifest.manufacturers.filter(
    ({ fingerprintKey, attestation }) =>
      fingerprintOf(fingerprintKey, hash) !== attestation.terms.fingerprint
  )
  if (misled.length === 0) return
  const told = misled.map(
    ({ name, attestation }) => `${name} (${shortFingerprint(attestation.terms.fingerprint)})`
  )
  throw new AuditFailure(`the design mark given to ${told.join(', ')} is not that of this design`)
}

/** Each manufacturer signed for its own part of the plan. */
export function checkPlansSigned({ manifest }: Evidence, planOf: (hop: number) => object): void {
  manifest.manufacturers.forEach(({ name, attestation }, hop) => {
    if (canonicalHash('plan', planOf(hop)) !== attestation.part.plan)
      throw new AuditFailure(
        `${name} was given other encryption parameters than those in the evidence`
      )
  })
}

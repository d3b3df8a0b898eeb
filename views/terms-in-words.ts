/** What a designer has asked of a manufacturer, as labelled lines with names in place of ids. */
import { shortFingerprint } from '../node/evidence/fingerprint.ts'
import { type Terms, timesText, typeText } from '../node/manufacturer/terms.ts'
import type { Listed } from '../node/settings.ts'
import { percentText } from './number-text.ts'

export interface TermsInWords {
  readonly designer: string
  readonly parts: string
  readonly rows: ReadonlyArray<readonly [label: string, text: string]>
}

export function termsInWords(
  terms: Terms,
  peers: ReadonlyArray<Pick<Listed, 'id' | 'name'>>
): TermsInWords {
  const { types, times, unit, precision, confidence, fingerprint } = terms
  const nameOf = (id: string): string | undefined => peers.find(peer => peer.id === id)?.name
  const designer = nameOf(terms.designer) ?? 'A designer that you no longer list'
  const neighbour = (id: string | null): string =>
    id === null
      ? designer
      : (nameOf(id) ?? `Another manufacturer, on the designer's word alone (…${id.slice(-6)})`)
  const parts = types.map(type => typeText(type, unit)).join(', ')
  const design =
    fingerprint === undefined
      ? 'Any design'
      : `One design, marked ${shortFingerprint(fingerprint)}. A changed design gets another mark.`
  const rows = [
    ['Parts', parts],
    ['Times', `${timesText(times, unit)}, to ${precision} decimal places`],
    ['Lower bound', confidence ? `Yes, at ${percentText(confidence)} confidence` : 'Not asked for'],
    ['For', design],
    ['Before you', neighbour(terms.previous)],
    ['After you', neighbour(terms.next)]
  ] as const
  return { designer, parts, rows }
}

/** What a designer has asked of a manufacturer, as labelled lines with names in place of ids. */
import { shortFingerprint } from '../node/evidence/fingerprint.ts'
import { type Terms, timesText, typeText } from '../node/manufacturer/terms.ts'
import type { Listed } from '../node/settings.ts'
import { percentText } from './number-text.ts'

export const PROOF_SHOWS =
  'A proof stays with you, and only you can hand it over. It shows an auditor that you used your ' +
  'data as you stated, and so it shows those data and your key for the run. It shows no other ' +
  "manufacturer's numbers while two others withhold their proofs; the curve gives away a last one."

export const LAYERS_MEAN =
  "Your part's chances go to the designer under a key that all the manufacturers share, and your " +
  "node then helps with each round of the work. The other manufacturers see your node's id, and none of your numbers."

export interface TermsInWords {
  readonly designer: string
  readonly parts: string
  readonly rows: ReadonlyArray<readonly [label: string, text: string]>
}

export function termsInWords(
  terms: Terms,
  peers: ReadonlyArray<Pick<Listed, 'id' | 'name' | 'role'>>
): TermsInWords {
  const { types, times, unit, precision, confidence, fingerprint, keyHolders } = terms
  const nameOf = (id: string, role: string): string | undefined =>
    peers.find(peer => peer.id === id && peer.role === role)?.name
  const designer = nameOf(terms.designer, 'designer') ?? 'A designer that you no longer list'
  const neighbour = (id: string | null): string =>
    id === null
      ? designer
      : (nameOf(id, 'manufacturer') ??
        `A computer that you do not know. You have only the designer's word that it is another manufacturer's. Its id ends in ${id.slice(-6)}.`)
  const parts = types.map(type => typeText(type, unit)).join(', ')
  const design =
    fingerprint === undefined
      ? 'Any design'
      : `One design, marked ${shortFingerprint(fingerprint)}. A changed design gets another mark.`
  const others: TermsInWords['rows'] = keyHolders
    ? [
        ['How', `In layers. ${LAYERS_MEAN}`],
        [
          'Key shared with',
          keyHolders.map(neighbour).join('; ') || 'Nobody: you are the only manufacturer'
        ]
      ]
    : [
        ['Before you', neighbour(terms.previous)],
        ['After you', neighbour(terms.next)]
      ]
  const rows = [
    ['Parts', parts],
    ['Times', `${timesText(times, unit)}, to ${precision} decimal places`],
    ['Lower bound', confidence ? `Yes, at ${percentText(confidence)} confidence` : 'Not asked for'],
    [
      'Proof',
      terms.proofs ? 'You are to keep one, which you may later show an auditor' : 'Not asked for'
    ],
    ['For', design],
    ...others
  ] as const
  return { designer, parts, rows }
}

/** An invitation in plain words: for the page, and for the note that is sent with the file. */
import { existsSync, readFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { plural } from '../../config/formats/wording.ts'
import { serviceText, timesText } from '../../node/manufacturer/terms.ts'
import { percentText } from '../../views/number-text.ts'
import { printable } from '../../views/printable.ts'
import { freeName } from '../drafts.ts'
import { StagedFile } from '../editing/staged-file.ts'
import { type Invitation, spokenFingerprint } from './documents.ts'
import { LAYERS_MEAN } from '../../views/terms-in-words.ts'

const FIRST_LINE = 'An invitation to take part in a survseal study'

export interface InvitationWords {
  readonly designer: string
  readonly manufacturer: string
  readonly fingerprint: string
  readonly asked: readonly string[]
  readonly secret: readonly string[]
  readonly shown: readonly string[]
}

export function invitationWords(invitation: Invitation): InvitationWords {
  const { designer, manufacturer, terms } = invitation
  const { types, times, unit, precision, confidence } = terms
  const ofTypes = types.map(({ name, count, service, independent }) => {
    const use = service === undefined ? '' : `: ${serviceText(service, unit)}`
    return `Its system has ${plural(count, 'part')} of the type "${name}"${use}.${independent ? ' They are taken to fail independently.' : ''}`
  })
  const asked = [
    ...ofTypes,
    `It asks how likely they are to be working at ${timesText(times, unit)}, to ${precision} decimal places.`
  ]
  if (confidence !== undefined)
    asked.push(`It also asks for a ${percentText(confidence)} lower bound, which you may decline.`)
  if (terms.layers)
    asked.push(
      `It asks you to take part in layers, as its design has many secret types. ${LAYERS_MEAN}`
    )
  if (terms.proofs)
    asked.push(
      'It asks you to keep a proof of each run, which holds your data. Only you can hand that to an auditor.'
    )
  const shown = [
    `${designer.name} gets the curve of its whole system. From that it may be able to work out the curve of your part.`,
    'It is told your method, how many of its times your test covers, and whether a warning about your data stands.'
  ]
  if (types.some(({ service }) => service?.proofTest))
    shown.push(
      "The system's curve drops at a proof test, which can show your part's curve by itself."
    )
  return {
    designer: designer.name,
    manufacturer,
    fingerprint: spokenFingerprint(invitation),
    asked,
    secret: [
      "Your test data stay on your computer. Your part's chances of survival leave it only in encrypted form.",
      'Other manufacturers see neither your data nor your curve, and you do not see the design.',
      'You are shown the most that could be learned of your data before you agree.'
    ],
    shown
  }
}

export function noteText(invitation: Invitation, file: string): string {
  const { designer, manufacturer, fingerprint, asked, secret, shown } = invitationWords(invitation)
  const list = (lines: readonly string[]): string => lines.map(line => `- ${line}`).join('\n')
  const text = `${FIRST_LINE}

To ${manufacturer}: ${designer} would like to work out how long its system will last, with your
life data, and without seeing them.

WHAT IS ASKED
${list(asked)}

WHAT STAYS SECRET
${list(secret)}

WHAT DOES NOT
${list(shown)}

THE FIRST STEP
1. Unzip the survseal download, and double-click "survseal" in it. It needs no installing.
   If survseal is installed already, run "survseal open".
2. A page opens in your browser. Drop the file ${basename(file)} on it, and then your spreadsheet.
3. Anyone can write an invitation. Telephone ${designer}, and have it read out the fingerprint,
   which is a code that differs for every invitation. The page must show the same: ${fingerprint}.

For your IT and legal staff, the download has one page: app/docs/start/it-and-legal.md.
`
  // Notepad of older Windows needs both marks.
  return `\ufeff${printable(text).replaceAll('\n', '\r\n')}`
}

/** Beside the invitation. It replaces an earlier note, and no other file. */
export function stageNote(invitation: Invitation, file: string): StagedFile {
  const wanted = file.replace(/json$/, 'txt')
  const isFree = !existsSync(wanted) || readFileSync(wanted, 'utf8').includes(FIRST_LINE)
  const folder = dirname(file)
  const note = isFree ? wanted : join(folder, freeName(folder, basename(wanted)))
  return new StagedFile(note, noteText(invitation, file))
}

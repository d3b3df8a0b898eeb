/** Invitations and replies on disk. One that is read has come from outside, perhaps by mail. */
import { accessSync, constants, existsSync } from 'node:fs'
import { dirname } from 'node:path'
import * as z from 'zod'
import { StagedFile } from '../editing/staged-file.ts'
import { causeOf } from '../../config/formats/file-cause.ts'
import { misplaced, nounOf } from '../../config/formats/own-files.ts'
import { MEBIBYTE, readTextFile } from '../../config/formats/text-file.ts'
import { quote } from '../../config/formats/wording.ts'
import { InputError } from '../../reliability/input-error.ts'
import {
  type Invitation,
  invitationSchema,
  isIntact,
  type Kind,
  type Reply,
  replySchema,
  VERSION
} from './documents.ts'

/** Holds the most times that a chain may have, even in UTF-16. */
export const MAX_BYTES = MEBIBYTE

const MAKERS = { invitation: 'invite', reply: 'join' }

const headSchema = z.object({
  format: z.enum(['survseal invitation', 'survseal reply']),
  version: z.unknown().optional()
})

export const readInvitation = async (file: string): Promise<Invitation> =>
  read(file, 'invitation', invitationSchema)

export const readReply = async (file: string): Promise<Reply> => read(file, 'reply', replySchema)

/** Mail may fold long lines, and indent with no-break spaces. We write neither inside a value. */
function parsed(text: string): unknown {
  try {
    return JSON.parse(text.replaceAll('\n', '').replaceAll('\u00a0', ' '))
  } catch {
    return undefined
  }
}

async function read<Document extends Invitation | Reply>(
  file: string,
  kind: Kind,
  schema: z.ZodType<Document>
): Promise<Document> {
  const noun = nounOf(kind)
  const askAgain = `Ask for the file that "survseal ${MAKERS[kind]}" wrote, as an attachment.`
  const text = readTextFile(file, MAX_BYTES)
  const value = parsed(text)
  const head = headSchema.safeParse(value).data
  if (head?.format !== `survseal ${kind}`)
    throw (
      misplaced(text, noun, file) ??
      new InputError(`this is not ${noun}, or not the whole of one`, askAgain, { file })
    )
  if (typeof head.version === 'number' && head.version > VERSION)
    throw new InputError(
      `this ${kind} was written by a newer survseal`,
      `Upgrade survseal: this one reads version ${VERSION}.`,
      { file }
    )
  const { data, error } = schema.safeParse(value)
  if (data === undefined) {
    const path = error?.issues[0].path.join('.') ?? ''
    const fault = path === '' ? 'it has an unknown key' : `${quote(path)} is missing or unusable`
    throw new InputError(`this ${kind} is damaged: ${fault}`, askAgain, { file })
  }
  if (await isIntact(data)) return data
  throw new InputError(`this ${kind} has been changed since it was signed`, askAgain, { file })
}

/** Only an earlier file of the same kind is written over, so that a slip costs no data or key. */
export function checkWritable(file: string, kind: Kind): void {
  const hint = `Choose another ${kind === 'reply' ? 'file with --reply' : 'folder with --out'}.`
  if (existsSync(file) && !isReplaceable(file, kind))
    throw new InputError(`this is already there, and is not ${nounOf(kind)}`, hint, { file })
  try {
    accessSync(dirname(file), constants.W_OK)
  } catch (error) {
    throw new InputError(`cannot write the file (${causeOf(error)})`, hint, { file })
  }
}

function isReplaceable(file: string, kind: Kind): boolean {
  try {
    const text = readTextFile(file, MAX_BYTES)
    return text === '' || headSchema.safeParse(parsed(text)).data?.format === `survseal ${kind}`
  } catch (error) {
    if (error instanceof InputError) return false
    throw error
  }
}

/** In ASCII, which no change of code page can harm. */
export function stageDocument(file: string, document: Invitation | Reply): StagedFile {
  const text = JSON.stringify(document, null, 2).replace(
    /[\u007f-\uffff]/g,
    character => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`
  )
  return new StagedFile(file, `${text}\n`)
}

/** A component's entry while its owner edits it. The browser names an upload, and never a path. */
import { constants, copyFileSync, existsSync, mkdirSync, rmSync } from 'node:fs'
import { basename, join } from 'node:path'
import * as z from 'zod'
import { unusedName } from '../../library/drafts.ts'
import { type EntryKeys, writtenEntries } from '../../library/entry-keys.ts'
import { refusal } from '../../reliability/diagnostic.ts'
import type { Session } from '../session.ts'
import { text } from './call.ts'

const FILE_KEYS = ['data', 'curve'] as const

export const draftSchema = z.object({
  /** The owner's name for the type. */
  type: text,
  /** A life test, a table of survival, or a data sheet's figures. */
  source: z.enum([...FILE_KEYS, 'figures']),
  /** Without one, the sheet is the one that the type has in node.yaml. */
  upload: text.optional(),
  keys: z.record(z.string(), z.unknown())
})
export type EntryDraft = z.infer<typeof draftSchema>

const withoutFiles = (keys: EntryKeys): EntryKeys =>
  Object.fromEntries(Object.entries(keys).filter(([key]) => !FILE_KEYS.some(one => one === key)))

const fileIn = ({ data, curve }: EntryKeys = {}): string | undefined =>
  [data, curve].find(file => typeof file === 'string')

export function draftOf(type: string, keys: EntryKeys): EntryDraft & { file?: string } {
  const source = FILE_KEYS.find(key => key in keys) ?? 'figures'
  return { type, source, keys: withoutFiles(keys), file: fileIn(keys) }
}

/** With `undo`, an upload is copied into the home for good, unless that stack is disposed. */
export function keysOf(
  { type, source, upload, keys }: EntryDraft,
  { home, uploads }: Session,
  undo?: DisposableStack
): EntryKeys {
  if (source === 'figures') return withoutFiles(keys)
  let file = upload === undefined ? undefined : uploads.pathOf(upload)
  if (file !== undefined && undo !== undefined) {
    mkdirSync(home.dataFolder, { recursive: true, mode: 0o700 })
    const name = unusedName(home.dataFolder, basename(file))
    copyFileSync(file, join(home.dataFolder, name), constants.COPYFILE_EXCL)
    undo.defer(() => rmSync(join(home.dataFolder, name)))
    file = `${basename(home.dataFolder)}/${name}`
  }
  if (existsSync(home.configFile)) file ??= fileIn(writtenEntries(home).get(type))
  if (file !== undefined) return { [source]: file, ...withoutFiles(keys) }
  throw refusal('missing-file', 'this type has no sheet yet', 'Drop one on the page.')
}

/** Writes the reading of a component's sheet into its entry. */
import { isDeepStrictEqual } from 'node:util'
import type { ComponentEntry } from '../config/components/component-entry.ts'
import { declarationFor } from '../config/components/sheet-declaration.ts'
import { quote } from '../config/formats/wording.ts'
import { refusal } from '../reliability/diagnostic.ts'
import { InputError } from '../reliability/input-error.ts'
import { loaderFor } from './component.ts'
import { type Edit, YamlDraft } from './editing/yaml-draft.ts'
import type { ComponentOptions } from './public/types.ts'

/** Plain data. Each is all the edits for one answer, and may be none. */
export interface DeclarationEdits {
  /** Leave every warning standing. */
  readonly quiet: readonly Edit[]
  /** For an owner who says that a doubtful reading is right. Absent if there is no such doubt. */
  readonly confirmed?: readonly Edit[]
}

export async function declarationEdits(
  type: string,
  entry: ComponentEntry
): Promise<DeclarationEdits> {
  const { quiet = {}, confirmed } = (await declarationFor(entry)) ?? {}
  const editsFor = (keys: object): Edit[] => additions(['components', type], entry, keys)
  return { quiet: editsFor(quiet), confirmed: confirmed && editsFor(confirmed) }
}

/** Adds to what is written already, and so keeps the comments among it. */
function additions(path: readonly string[], written: unknown, wanted: unknown): Edit[] {
  if (isDeepStrictEqual(written, wanted)) return []
  if (typeof written !== 'object' || written === null) return [{ path, set: wanted }]
  if (Array.isArray(written))
    return (wanted as unknown[]).filter(item => !written.includes(item)).map(add => ({ path, add }))
  return Object.entries(wanted as object).flatMap(([key, value]) =>
    additions([...path, key], (written as Record<string, unknown>)[key], value)
  )
}

export interface PendingDeclaration extends DeclarationEdits {
  /** Refuses if the file has changed since the edits were worked out. */
  readonly write: (edits: readonly Edit[]) => void
}

export async function prepareDeclaration(
  type: string,
  entry: ComponentEntry,
  options: ComponentOptions
): Promise<PendingDeclaration> {
  if (!('data' in entry || 'curve' in entry)) {
    const problem = `the component ${quote(type)} reads no sheet, so there is nothing to declare`
    throw refusal('no-sheet', problem, 'Leave out --declare.', entry.place)
  }
  const draft = YamlDraft.of(entry.place.file)
  const load = await loaderFor(options)
  const write = (edits: readonly Edit[]): void => {
    for (const edit of edits) draft.apply(edit)
    if (!draft.isChanged) return
    using staged = draft.stage(load)
    staged.commit()
  }
  return { ...(await declarationEdits(type, entry)), write }
}

/** An entry that shares its keys with another through an anchor cannot be changed alone. */
export function canApply(file: string, edits: readonly Edit[]): boolean {
  try {
    const draft = YamlDraft.of(file)
    for (const edit of edits) draft.apply(edit)
    return true
  } catch (error) {
    if (error instanceof InputError) return false
    throw error
  }
}

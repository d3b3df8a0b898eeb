/** Edits a user's YAML file whole or not at all, and keeps its comments and its layout. */
import { createHash } from 'node:crypto'
import { realpathSync, statSync } from 'node:fs'
import { isDeepStrictEqual } from 'node:util'
import { isMap, isScalar, isSeq, parseDocument, type ParsedNode } from 'yaml'
import { refusal } from '../../reliability/diagnostic.ts'
import { InputError } from '../../reliability/input-error.ts'
import { decodeText, readBytes } from '../../config/formats/text-file.ts'
import { quote } from '../../config/formats/wording.ts'
import { MAX_YAML_BYTES } from '../../config/formats/yaml/yaml-file.ts'
import type { Path } from '../../config/formats/yaml/yaml-problem.ts'
import { parseYaml, withPlainSpaces } from '../../config/formats/yaml/yaml-tree.ts'
import { StagedFile } from './staged-file.ts'
import { addItem, inline, removeItem, replaceNode, replaceValue } from './yaml-splice.ts'

/** Sets a key, adds to the end of a list, or removes the item at an index. */
export type Edit = { readonly path: Path } & (
  { readonly set: unknown } | { readonly add: unknown } | { readonly remove: number }
)

export class YamlDraft {
  readonly #file: string
  readonly #original: string
  readonly #lineEnd: string
  #text: string

  /** Of a file that holds `text`, or will by the time that the draft is staged. */
  constructor(file: string, text: string, lineEnd = '\n') {
    this.#file = file
    this.#original = text
    this.#text = text
    this.#lineEnd = lineEnd
  }

  static of(file: string): YamlDraft {
    const bytes = readBytes(file, MAX_YAML_BYTES)
    return new YamlDraft(file, decodeText(bytes, file), bytes.includes('\r') ? '\r\n' : '\n')
  }

  get isChanged(): boolean {
    return this.#text !== this.#original
  }

  /** Tells whether a later draft starts from the same text. */
  get originalHash(): string {
    return createHash('sha256').update(this.#original).digest('hex')
  }

  apply(edit: Edit): void {
    const wanted = edited(parseYaml(this.#text, this.#file).value, edit, 0)
    const root = parseDocument(withPlainSpaces(this.#text), { schema: 'failsafe' }).contents
    const write = isJson(this.#text) ? JSON.stringify : inline
    const text = root && rewrite({ text: this.#text, edit, write }, root, wanted, 0)
    // An anchor can carry a change to other places, so the outcome is read back.
    if (text === null || !this.#means(text, wanted)) {
      const problem =
        `${quote(String(edit.path[0]))} cannot be changed ` + `without changing something else`
      const hint = 'Write it out plainly, with no anchor (&) that is used elsewhere, and try again.'
      throw refusal('shared-anchor', problem, hint, { file: this.#file })
    }
    this.#text = text
  }

  /** `check` reads the new file as its user would, and throws if it is unusable. */
  stage(check: (file: string) => unknown): StagedFile {
    const place = { file: this.#file }
    if (YamlDraft.of(this.#file).#original !== this.#original) {
      const hint = 'Run the command again.'
      throw refusal('file-changed', 'the file has changed since it was read', hint, place)
    }
    const target = realpathSync(this.#file)
    const text = this.#text.replaceAll('\n', this.#lineEnd)
    const staged = new StagedFile(target, text, statSync(target))
    try {
      check(staged.draft)
      return staged
    } catch (error) {
      staged[Symbol.dispose]()
      if (!(error instanceof InputError)) throw error
      throw error.with({ problem: `with this change, ${error.problem}`, place })
    }
  }

  #means(text: string, wanted: unknown): boolean {
    try {
      return isDeepStrictEqual(asRead(parseYaml(text, this.#file).value), asRead(wanted))
    } catch (error) {
      if (error instanceof InputError) return false
      throw error
    }
  }
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text)
    return true
  } catch {
    return false
  }
}

/** The reader gives every scalar as text, and a block that has lost its last item as nothing. */
function asRead(value: unknown): unknown {
  if (Array.isArray(value)) return value.length === 0 ? undefined : value.map(asRead)
  if (typeof value === 'number' || typeof value === 'boolean') return String(value)
  if (typeof value !== 'object' || value === null) return value
  return new Map(Object.entries(value).map(([key, held]) => [key, asRead(held)]))
}

function childOf(value: unknown, step: string | number): unknown {
  const isHeld = typeof value === 'object' && value !== null && Object.hasOwn(value, step)
  return isHeld ? (value as Record<string, unknown>)[step] : undefined
}

/** What the value at `depth` of the edit's path is to become. */
function edited(value: unknown, edit: Edit, depth: number): unknown {
  const step = edit.path.at(depth)
  // A single value may stand for a list of one.
  const items: unknown[] = value === undefined ? [] : [value].flat()
  if (step === undefined) {
    if ('set' in edit) return edit.set
    return 'add' in edit ? [...items, edit.add] : items.toSpliced(edit.remove, 1)
  }
  const child = edited(childOf(value, step), edit, depth + 1)
  if (typeof step === 'string') return { ...(value as object), [step]: child }
  return Array.isArray(value) ? items.with(step, child) : child
}

interface Rewriting {
  readonly text: string
  readonly edit: Edit
  readonly write: (value: unknown) => string
}

/** Follows the path as far as the file spells it out, and writes there what is `wanted`. */
function rewrite(rewriting: Rewriting, node: ParsedNode, wanted: unknown, depth: number): string {
  const { text, edit, write } = rewriting
  const step = edit.path.at(depth)
  if (isSeq(node) && typeof step === 'number')
    return rewrite(rewriting, node.items[step], childOf(wanted, step), depth + 1)
  if (isSeq(node) && step === undefined) {
    if ('add' in edit) return addItem(text, node, write(edit.add))
    if ('remove' in edit) return removeItem(text, node, edit.remove)
  }
  if (!isMap(node) || step === undefined) return replaceNode(text, node, write(wanted))
  const value = childOf(wanted, step)
  const entry = node.items.find(({ key }) => isScalar(key) && key.source === step)
  if (entry === undefined) return addItem(text, node, `${write(step)}: ${write(value)}`)
  return isMap(entry.value) || isSeq(entry.value)
    ? rewrite(rewriting, entry.value, value, depth + 1)
    : replaceValue(text, node, entry, value, write)
}

import { isAlias, isMap, isScalar, LineCounter, parseAllDocuments } from 'yaml'
import type { ErrorCode, ParsedNode, Scalar, YAMLMap, YAMLSeq } from 'yaml'
import { refusal } from '../../../reliability/diagnostic.ts'
import type { InputError, Place } from '../../../reliability/input-error.ts'
import { quote } from '../wording.ts'
import { spellingOf, swallowedSyntax, type Spelling } from './yaml-spelling.ts'

const MAX_DEPTH = 200
/** In values, once every alias is written out. */
const MAX_SIZE = 1_000_000
const STANDARD_TAG = /^tag:yaml\.org,2002:(str|int|float|bool|null|seq|map)$/

/** A YAML value that remembers where each of its parts was written. */
export interface YamlTree {
  /** Text, an array, an object, or undefined where nothing was written. */
  readonly value: unknown
  /** For the value of a key, the line of that key. */
  readonly line: number
  /** By key or by index, in file order. */
  readonly children?: ReadonlyMap<string, YamlTree>
  /** For a single value that was written with more than its text. */
  readonly spelling?: Spelling
  readonly size: number
  readonly depth: number
}

const SYNTAX_ERRORS: Partial<Record<ErrorCode, [problem: string, hint: string]>> = {
  TAB_AS_INDENT: [
    'this line is indented with a tab',
    'YAML indents with spaces only. Replace the tab.'
  ],
  BAD_DQ_ESCAPE: [
    'a backslash between double quotes starts an escape',
    'Use single quotes, or write paths with /.'
  ],
  BLOCK_AS_IMPLICIT_KEY: [
    'a key stands inside the value of another',
    'Line up keys that belong together, and put quotes around a value that contains ": ".'
  ],
  MULTILINE_IMPLICIT_KEY: [
    'this line is not of the form "key: value"',
    'Put a colon and a space after the key, and check the indentation.'
  ]
}

/** Text copied from a web page has no-break spaces, which YAML takes for letters. */
export const withPlainSpaces = (text: string): string => text.replace(/[\u00a0\u202f]/g, ' ')

export function parseYaml(written: string, file: string): YamlTree {
  const text = withPlainSpaces(written)
  const lines = new LineCounter()
  const placeAt = (offset: number): Required<Place> => ({ file, line: lines.linePos(offset).line })
  // The failsafe schema leaves every scalar as text. The library's check for repeated keys is
  // quadratic.
  const documents = parseAllDocuments(text, {
    schema: 'failsafe',
    uniqueKeys: false,
    prettyErrors: false,
    lineCounter: lines
  })
  const [error] = documents.flatMap(document => document.errors)
  if (error !== undefined) {
    const place = placeAt(Math.min(error.pos[0], text.trimEnd().length))
    refuseSwallowedSyntax(text, place)
    if (error.code === 'RESOURCE_EXHAUSTION') throw tooDeep(place)
    const [problem, hint] = SYNTAX_ERRORS[error.code] ?? [
      `this is not valid YAML: ${error.message.slice(0, 120).replace(/\p{Cc}/gu, ' ')}`,
      'Check the indentation, colons, brackets and quotes on this line and the one before.'
    ]
    throw refusal('bad-yaml', problem, hint, place)
  }
  const [first, second] = documents.filter(document => !isBlank(document.contents))
  if (second !== undefined) {
    const hint = 'Remove the "---" line, or move what follows to its own file.'
    throw refusal('bad-yaml', 'a second YAML document starts here', hint, placeAt(second.range[0]))
  }
  if (first === undefined) {
    const hint = 'Check that it was saved, and that not every line starts with #.'
    throw refusal('empty-file', 'the file is empty', hint, { file })
  }
  return new TreeBuilder(text, placeAt).build(first.contents, 1, 0)
}

/** The parser stumbles only at the next thing written, so the cause may be on the line before. */
function refuseSwallowedSyntax(text: string, { file, line }: Required<Place>): void {
  const lines = text.split('\n', line)
  const previous = lines.slice(0, -1).findLastIndex(written => /^\s*[^\s#]/.test(written))
  for (const index of [previous, line - 1]) {
    const comment = swallowedSyntax(lines[index] ?? '')
    if (comment === undefined) continue
    const problem = `this is not valid YAML, which takes ${quote(comment)} for a comment`
    const hint =
      'Put quotes around a name with # in it. Otherwise check the brackets and indentation.'
    throw refusal('bad-yaml', problem, hint, { file, line: index + 1 })
  }
}

export function isBlank(node: ParsedNode | null): boolean {
  return node === null || (isScalar(node) && node.type === 'PLAIN' && node.source === '')
}

function isPlain(node: ParsedNode | null, spelling: RegExp): boolean {
  return (
    isScalar(node) && node.type === 'PLAIN' && node.tag === undefined && spelling.test(node.source)
  )
}

class TreeBuilder {
  readonly #text: string
  readonly #placeAt: (offset: number) => Required<Place>
  readonly #anchors = new Map<string, YamlTree>()

  constructor(text: string, placeAt: (offset: number) => Required<Place>) {
    this.#text = text
    this.#placeAt = placeAt
  }

  build(node: ParsedNode | null, parentLine: number, level: number): YamlTree {
    if (node === null) return leaf(undefined, parentLine)
    const place = this.#placeAt(node.range[0])
    if (isAlias(node)) {
      const target = this.#anchors.get(node.source)
      if (target?.spelling !== undefined) target.spelling.idleAnchor = undefined
      if (target !== undefined) return { ...target, line: place.line }
      const problem = `${quote(`*${node.source}`)} refers to no anchor that is complete before it`
      throw refusal('bad-yaml', problem, 'Put quotes around text that starts with *.', place)
    }
    if (node.tag !== undefined && !STANDARD_TAG.test(node.tag)) {
      const hint = 'Remove it, or put quotes around text that starts with !.'
      throw refusal('bad-yaml', `the YAML tag ${quote(node.tag)} has no meaning here`, hint, place)
    }
    if (level > MAX_DEPTH) throw tooDeep(place)
    // An alias inside the value must not find an earlier anchor of the same name.
    if (node.anchor !== undefined) this.#anchors.delete(node.anchor)
    let tree: YamlTree
    if (isScalar(node)) tree = this.#scalar(node, place.line)
    else if (isMap(node)) tree = this.#mapping(node, place.line, level)
    else tree = this.#list(node, place.line, level)
    if (tree.depth > MAX_DEPTH) throw tooDeep(place)
    if (tree.size > MAX_SIZE) {
      const problem = 'with its aliases written out, the file holds more than a million values'
      throw refusal('too-large', problem, 'Use fewer aliases inside other aliases.', place)
    }
    if (node.anchor !== undefined) this.#anchors.set(node.anchor, tree)
    return tree
  }

  #scalar(node: Scalar.Parsed, line: number): YamlTree {
    const tree = leaf(isBlank(node) ? undefined : node.source, line)
    const spelling = spellingOf(node, this.#text, line)
    return spelling === undefined ? tree : { ...tree, spelling }
  }

  #list(node: YAMLSeq.Parsed, line: number, level: number): YamlTree {
    const items = node.items.map(item => this.build(item, line, level + 1))
    const values = items.map(item => item.value)
    const children = new Map(items.map((item, index) => [String(index), item]))
    return branch(values, line, children)
  }

  #mapping(node: YAMLMap.Parsed, line: number, level: number): YamlTree {
    const children = new Map<string, YamlTree>()
    const written = new Map<string, number>()
    for (const pair of node.items) {
      const place = this.#placeAt((pair.key ?? node).range[0])
      const key = this.build(pair.key, line, level + 1).value
      if (typeof key !== 'string') {
        const hint = 'Write a name before the colon, in quotes if it has brackets.'
        throw refusal('bad-yaml', 'a key must be plain text', hint, place)
      }
      // JavaScript objects, and so the schemas, would drop this key without a word.
      if (key === '__proto__') {
        const hint = 'Choose another name.'
        throw refusal('reserved-name', '"__proto__" cannot be used as a key', hint, place)
      }
      if (written.has(key)) {
        const problem = `the key ${quote(key)} is already given on line ${written.get(key)}`
        throw refusal('listed-twice', problem, 'Keep only one of the two.', place)
      }
      written.set(key, place.line)
      const child = this.build(pair.value, place.line, level + 1)
      const isNull = isPlain(pair.value, /^(~|null|Null|NULL)$/)
      if (isPlain(pair.key, /^<<$/)) merge(child, children, place)
      else if (isNull) children.set(key, leaf(undefined, place.line))
      else children.set(key, { ...child, line: place.line })
    }
    const value = Object.fromEntries([...children].map(([key, child]) => [key, child.value]))
    return branch(value, line, children)
  }
}

/** YAML's `<<: *defaults`: a key written in the mapping itself wins, then the earliest source. */
function merge(sources: YamlTree, into: Map<string, YamlTree>, place: Place): void {
  const mappings = Array.isArray(sources.value) ? sources.children?.values() : [sources]
  for (const source of mappings ?? []) {
    if (source.children === undefined || Array.isArray(source.value)) {
      const hint = 'Follow it with the alias of a mapping, as in "<<: *defaults".'
      throw refusal('bad-yaml', '"<<" can only merge keys with values', hint, place)
    }
    for (const [key, child] of source.children) if (!into.has(key)) into.set(key, child)
  }
}

function leaf(value: string | undefined, line: number): YamlTree {
  // Long text weighs more, or aliases of it would get past the limit on size.
  return { value, line, size: 1 + Math.floor((value?.length ?? 0) / 32), depth: 0 }
}

function branch(value: unknown, line: number, children: ReadonlyMap<string, YamlTree>): YamlTree {
  let size = 1
  let depth = 1
  for (const child of children.values()) {
    size += child.size
    depth = Math.max(depth, child.depth + 1)
  }
  return { value, line, children, size, depth }
}

function tooDeep(place: Place): InputError {
  const hint = `Use at most ${MAX_DEPTH} levels.`
  return refusal('too-large', 'the file is nested too deeply', hint, place)
}

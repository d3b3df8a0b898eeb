/**
 * Changes YAML as text, at the offsets that the parser reports. Printing a parsed document anew
 * would move comments, and change spacing and quotes all over the file.
 */
import { isMap, isSeq, type ParsedNode, type YAMLMap, type YAMLSeq } from 'yaml'
import { isBlank } from '../../config/formats/yaml/yaml-tree.ts'

type Collection = YAMLMap.Parsed | YAMLSeq.Parsed
export type Entry = YAMLMap.Parsed['items'][number]

const PLAIN = /^(?!(null|true|false)$)[a-z/][\w./-]*$/i

/** On one line, and safe inside brackets. */
export function inline(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inline).join(', ')}]`
  if (typeof value === 'object' && value !== null) return `{ ${entryTexts(value).join(', ')} }`
  if (typeof value === 'string' && PLAIN.test(value)) return value
  // The reader takes a no-break space for a plain one, unless it is escaped.
  return JSON.stringify(value ?? null).replace(
    /[\u00a0\u202f]/g,
    space => `\\u${space.charCodeAt(0).toString(16).padStart(4, '0')}`
  )
}

const entryTexts = (mapping: object): string[] =>
  Object.entries(mapping).map(([key, value]) => `${inline(key)}: ${inline(value)}`)

const splice = (text: string, from: number, to: number, added: string): string =>
  text.slice(0, from) + added + text.slice(to)

const lineStart = (text: string, at: number): number => text.lastIndexOf('\n', at - 1) + 1
const columnOf = (text: string, at: number): number => at - lineStart(text, at)

function lineEnd(text: string, at: number): number {
  const end = text.indexOf('\n', at)
  return end === -1 ? text.length : end
}

/** Just after the last character. A block's own range takes in the comments below it. */
function endOf(text: string, node: ParsedNode): number {
  if ((isMap(node) || isSeq(node)) && node.flow !== true) return endOfItems(text, node)
  return text.slice(0, node.range[1]).trimEnd().length
}

function endOfItems(text: string, node: Collection): number {
  if (isSeq(node)) return endOf(text, node.items[node.items.length - 1])
  const { key, value } = node.items[node.items.length - 1]
  return value === null || isBlank(value) ? afterColon(text, key) : endOf(text, value)
}

const afterColon = (text: string, key: ParsedNode): number => text.indexOf(':', key.range[1]) + 1

/** Adds lines after that of `at`, and after the comments that are indented under `column`. */
function addLines(text: string, at: number, column: number, lines: readonly string[]): string {
  const end = lineEnd(text, at)
  const comments = new RegExp(`^(\n {${column + 1},}#.*)*`).exec(text.slice(end))?.[0] ?? ''
  const place = end + comments.length
  return splice(text, place, place, lines.map(line => `\n${line}`).join(''))
}

export function replaceNode(text: string, node: ParsedNode, written: string): string {
  return splice(text, node.range[0], endOf(text, node), written)
}

/**
 * Gives a key its value. Under a bare key in a block, a list or a mapping gets lines of its own.
 */
export function replaceValue(
  text: string,
  parent: YAMLMap.Parsed,
  { key, value: old }: Entry,
  value: unknown,
  write: (value: unknown) => string
): string {
  if (old !== null && !isBlank(old)) return replaceNode(text, old, write(value))
  const at = afterColon(text, key)
  if (parent.flow === true || typeof value !== 'object' || value === null)
    return splice(text, at, at, ` ${write(value)}`)
  const column = columnOf(text, key.range[0])
  const lines = Array.isArray(value) ? value.map(item => `- ${inline(item)}`) : entryTexts(value)
  const indented = lines.map(line => ' '.repeat(column + 2) + line)
  return addLines(text, at, column, indented)
}

/** `written` is a list's item, or a key with its value. */
export function addItem(text: string, node: Collection, written: string): string {
  if (node.flow === true) {
    const isEmpty = node.items.length === 0
    const at = isEmpty ? node.range[0] + 1 : endOfItems(text, node)
    return splice(text, at, at, isEmpty ? written : `, ${written}`)
  }
  const column = columnOf(text, node.range[0])
  const line = ' '.repeat(column) + (isSeq(node) ? `- ${written}` : written)
  return addLines(text, endOfItems(text, node), column, [line])
}

export function removeItem(text: string, list: YAMLSeq.Parsed, index: number): string {
  const item = list.items[index]
  const end = endOf(text, item)
  const before = text.slice(0, item.range[0])
  if (list.flow !== true) {
    const dashes = before.matchAll(new RegExp(`^ {${columnOf(text, list.range[0])}}-`, 'gm'))
    const start = [...dashes].at(-1)?.index ?? item.range[0]
    return splice(text, start, lineEnd(text, end) + 1, '')
  }
  // One comma goes with it: the one after it, or else the one before.
  const after = /^(\s|#.*\n)*, */.exec(text.slice(end))?.[0]
  if (after !== undefined) return splice(text, item.range[0], end + after.length, '')
  const start = index === 0 ? item.range[0] : endOf(text, list.items[index - 1])
  return splice(text, start, end, '')
}

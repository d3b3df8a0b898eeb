// What YAML drops from a value as it reads it, so that a reader can tell when that was not meant.
import type { Scalar } from 'yaml'

/** A line break that YAML turned into a space. */
export interface Fold {
  /** Of that space, in the value. */
  readonly offset: number
  /** The line that follows it. */
  readonly line: number
}

export interface Spelling {
  /** Where the value starts, which may be below its key. */
  readonly line: number
  /** What follows an unquoted value on its last line, from the spaces before the #. */
  readonly comment?: string
  readonly folds: readonly Fold[]
  /** An anchor on the value that no alias refers to. */
  idleAnchor?: string
}

const COMMENT = /[ \t]*#[^\r\n]*/y

/** Undefined if the value is all that was written. */
export function spellingOf(node: Scalar.Parsed, text: string, line: number): Spelling | undefined {
  const [start, end] = node.range
  COMMENT.lastIndex = end
  const comment = node.type === 'PLAIN' ? COMMENT.exec(text)?.[0].trimEnd() : undefined
  const folds = foldsOf(node, text.slice(start, end), line)
  if (comment === undefined && folds.length === 0 && node.anchor === undefined) return undefined
  return { line, comment, folds, idleAnchor: node.anchor }
}

function foldsOf(node: Scalar.Parsed, written: string, firstLine: number): Fold[] {
  if (node.type === 'BLOCK_LITERAL' || !written.includes('\n')) return []
  const isQuoted = node.type === 'QUOTE_DOUBLE' || node.type === 'QUOTE_SINGLE'
  const lines = (isQuoted ? written.slice(1, -1) : written).split('\n')
  if (node.type === 'BLOCK_FOLDED') lines[0] = ''
  // Folding keeps the words, so counting them finds each line's start in the value.
  const words = [...node.source.matchAll(/\S+/g)]
  const folds: Fold[] = []
  let wordsBefore = 0
  for (const [index, line] of lines.entries()) {
    const count = line.match(/\S+/g)?.length ?? 0
    const offset = (words[wordsBefore]?.index ?? 0) - 1
    const isFolded = node.source[offset] === ' ' && /\S/.test(node.source[offset - 1] ?? '')
    if (count > 0 && wordsBefore > 0 && isFolded) folds.push({ offset, line: firstLine + index })
    wordsBefore += count
  }
  // Only an escape between double quotes changes the count.
  return wordsBefore === words.length ? folds : []
}

/** A comment such as `#1, Fan #2]`, which took a bracket, a comma or a key's colon with it. */
export function swallowedSyntax(line: string): string | undefined {
  const unquoted = line.replace(/"[^"]*"|'[^']*'/g, '_')
  const start = unquoted.search(/(?<=[\s[{,])#/)
  if (start < 0 || unquoted.slice(0, start).trim() === '') return undefined
  const comment = unquoted.slice(start).trimEnd()
  return /^#(\w| \d)[\w .-]*([,\]}]|:( |$))/.test(comment) ? comment : undefined
}

/** A Galileo file as statements, each of which is a list of words up to a semicolon. */
import { refusal } from '../../../reliability/diagnostic.ts'
import type { InputError, Place } from '../../../reliability/input-error.ts'
import { MAX_TREE_BYTES } from '../../formats/design-formats.ts'
import { readTextFile } from '../../formats/text-file.ts'
import { quote } from '../../formats/wording.ts'

export interface Word {
  readonly text: string
  /** The text in lower case, unless it is in quotes, and so can only be a name. */
  readonly keyword?: string
  /** What follows its "=". */
  readonly value?: string
  readonly place: Place
}

const SKIPPED = /\s+|(?:\/\/|#).*|\/\*[^]*?\*\//
const WORD = /"(?<quoted>[^"\n]+)"|(?<bare>[^\s";=/]+)(?:\s*=\s*(?<value>[^\s";]*))?/
const TOKEN = new RegExp(`${SKIPPED.source}|${WORD.source}|(?<end>;)|(?<stray>.+)`, 'gy')

export const malformed = (problem: string, hint: string, { place }: Word): InputError =>
  refusal('bad-galileo', problem, hint, place)

export const lacksSemicolon = (first: Word): InputError =>
  malformed(
    `the statement that starts with ${quote(first.text)} lacks its semicolon`,
    'End each statement with ";", and check that the file is complete.',
    first
  )

export function* statementsIn(file: string): Generator<Word[]> {
  let words: Word[] = []
  let line = 1
  for (const match of readTextFile(file, MAX_TREE_BYTES).matchAll(TOKEN)) {
    const { quoted, bare, value, end, stray }: Partial<Record<string, string>> = match.groups ?? {}
    const place = { file, line }
    line += match[0].split('\n').length - 1
    if (stray !== undefined) {
      const hint = 'Close each quote and comment, and put quotes around a name with / or = in it.'
      throw malformed(`${quote(stray)} cannot be read`, hint, { text: stray, place })
    }
    const text = quoted ?? bare
    if (text !== undefined) words.push({ text, keyword: bare?.toLowerCase(), value, place })
    if (end === undefined || words.length === 0) continue
    yield words
    words = []
  }
  if (words.length > 0) throw lacksSemicolon(words[0])
}

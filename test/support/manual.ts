import { globSync, readFileSync } from 'node:fs'
import { join } from 'node:path'

export const ROOT = join(import.meta.dirname, '../..')
export const read = path => readFileSync(join(ROOT, path), 'utf8')
export const PAGES = ['README.md', ...globSync('docs/**/*.md', { cwd: ROOT })]

const FENCE = /^ *```(\w*)\n([^]*?)^ *```$/gm

export const proseOf = page => read(page).replace(FENCE, '')

/** Each block of code, with the paragraph before it. */
export function blocksOf(page) {
  const text = read(page)
  return [...text.matchAll(FENCE)].map(({ 1: language, 2: code, index }) => ({
    language,
    code,
    lead: text.slice(0, index).trimEnd().split('\n\n').at(-1)
  }))
}

import { SaxesParser } from 'saxes'
import { refusal } from '../../reliability/diagnostic.ts'
import type { Place } from '../../reliability/input-error.ts'
import { MAX_TREE_BYTES } from './design-formats.ts'
import { decodeText, readBytes } from './text-file.ts'
import { quote } from './wording.ts'

export interface XmlElement {
  /** Without its namespace prefix. */
  readonly tag: string
  /** Trimmed, and without those that belong to XML itself or to another namespace. */
  readonly attributes: ReadonlyMap<string, string>
  readonly children: XmlElement[]
  readonly place: Place
  hasText: boolean
}

/**
 * The root element. Nothing but the file is ever read: no DTD is fetched, and no entity expanded
 * but XML's own five.
 */
export function readXmlFile(file: string): XmlElement {
  const whole = readDeclaredText(file)
  // XML forbids blank lines before its declaration, but pasting leaves them and they mean nothing.
  const text = whole.trimStart()
  if (text === '')
    throw refusal('empty-file', 'the file is empty', 'Check that it was saved.', { file })
  const skippedLines = whole.slice(0, whole.length - text.length).split('\n').length - 1
  const parser = new SaxesParser()
  const here = (): Place => ({ file, line: parser.line + skippedLines })

  const roots: XmlElement[] = []
  const open: XmlElement[] = []
  let start = here()
  const noteText = (content: string): void => {
    if (open.length > 0 && content.trim() !== '') open[open.length - 1].hasText = true
  }
  parser.on('error', ({ message }) => {
    const cause = message.replace(/^\d+:\d+: |\.$/g, '')
    const hint = /entity/.test(cause)
      ? 'Write & as &amp;, and other characters as themselves.'
      : 'Check the tags, quotes and any & on this line and before it, and that the file is complete.'
    throw refusal('bad-xml', `this is not well-formed XML: ${quote(cause)}`, hint, here())
  })
  parser.on('doctype', doctype => {
    if (/<!(ENTITY|ATTLIST)/.test(doctype)) {
      const problem = 'the DOCTYPE declares entities or default attributes, which are not expanded'
      throw refusal('bad-xml', problem, 'Write them out in full, and remove the DOCTYPE.', here())
    }
  })
  parser.on('opentagstart', () => {
    start = here()
  })
  parser.on('opentag', ({ name, attributes }) => {
    const prefix = name.slice(0, name.indexOf(':') + 1)
    const own = new Map<string, string>()
    for (const [written, value] of Object.entries(attributes)) {
      const key = written.startsWith(prefix) ? written.slice(prefix.length) : written
      if (key !== 'xmlns' && !key.includes(':')) own.set(key, value.trim())
    }
    const element = {
      tag: name.slice(prefix.length),
      attributes: own,
      children: [],
      place: start,
      hasText: false
    }
    const siblings = open.at(-1)?.children ?? roots
    siblings.push(element)
    open.push(element)
  })
  parser.on('closetag', () => open.pop())
  parser.on('text', noteText)
  parser.on('cdata', noteText)
  parser.write(text).close()
  return roots[0]
}

/** Unicode is told from the bytes. A code page cannot be, so there the declaration decides. */
function readDeclaredText(file: string): string {
  const bytes = readBytes(file, MAX_TREE_BYTES)
  // A byte order mark or UTF-16 fails this match, and so wins over a declaration that an editor
  // left behind.
  const opening = bytes.toString('latin1', 0, 1024)
  const encoding = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)["']/.exec(opening)?.[1]
  if (encoding === undefined || /^(utf|(us-)?ascii)/i.test(encoding)) return decodeText(bytes, file)
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/\r\n?/g, '\n')
  } catch {
    const problem = `the file cannot be read in the encoding that it declares, ${quote(encoding)}`
    const hint = 'Save it in UTF-8, and declare encoding="UTF-8".'
    throw refusal('bad-encoding', problem, hint, { file, line: 1 })
  }
}

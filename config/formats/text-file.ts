import { isUtf8 } from 'node:buffer'
import { readFileSync, statSync } from 'node:fs'
import { refusal } from '../../reliability/diagnostic.ts'
import { InputError } from '../../reliability/input-error.ts'
import { checkConfinement } from './confinement.ts'
import { either } from './patterns.ts'

export const MEBIBYTE = 2 ** 20
/** Comes along when a file is copied from Markdown. */
const CODE_FENCE = /^```\w*(\n[^]*\n)```\s*$/
const NOT_WESTERN = either(
  /[\x80-\xff]{4}/i,
  /(^|[^a-z\x80-\xff])[\x80-\xff]{2,}($|[^a-z\x80-\xff])/,
  /[\x81-\x83\x86-\x89\x8d\x8f\x90]/,
  /[\xc2\xc3][\x80-\xbf]/
)

/** A user's text file, whatever it was saved with: no byte order mark, and every line end is \n. */
export function readTextFile(file: string, maxBytes = 64 * MEBIBYTE): string {
  return decodeText(readBytes(file, maxBytes), file)
}

export function decodeText(bytes: Buffer, file: string): string {
  // Two marks come of saving a marked file again, and Ctrl-Z ends a file that DOS tools have
  // copied.
  const decoded = decode(bytes, file).replace(/^\ufeff+/, '')
  const text = decoded.endsWith('\x1a') ? decoded.slice(0, -1) : decoded
  if (text.includes('\0') || text.startsWith('PK\x03\x04')) {
    const hint = 'Save it as plain text in UTF-8; from a spreadsheet, choose CSV.'
    throw refusal('wrong-format', 'this is not a text file', hint, { file })
  }
  return text.replace(/\r\r\n|\r\n?/g, '\n').replace(CODE_FENCE, '$1')
}

export function readBytes(file: string, maxBytes: number): Buffer {
  const unreadable = (problem: string, hint: string): InputError =>
    refusal('unreadable-file', problem, hint, { file })
  checkConfinement(file)
  try {
    const stats = statSync(file)
    if (stats.isDirectory())
      throw unreadable('this is a folder, not a file', 'Name a file inside it.')
    // A pipe or a device has no size to check, and may never end.
    if (!stats.isFile())
      throw unreadable(
        'this is not an ordinary file',
        'Save its contents to a file, and name that.'
      )
    if (stats.size <= maxBytes) return readFileSync(file)
  } catch (error) {
    if (error instanceof InputError) throw error
    const { code } = error as NodeJS.ErrnoException
    if (code === 'ENOENT' || code === 'ENOTDIR') {
      const hint =
        'Check the spelling. A path written in a YAML file starts from the folder of that file.'
      throw refusal('missing-file', 'there is no such file', hint, { file })
    }
    if (code === 'EACCES' || code === 'EPERM') {
      const hint = 'Change its permissions, or run as its owner.'
      throw unreadable('you are not allowed to read this file', hint)
    }
    const hint = 'Check the path, and that no other program has locked the file.'
    throw unreadable(`the file cannot be read (${code})`, hint)
  }
  const problem = `the file is larger than the limit of ${maxBytes / MEBIBYTE} MiB`
  throw refusal('too-large', problem, 'Check that it is the file you meant.', { file })
}

function decode(bytes: Buffer, file: string): string {
  const encoding = unicodeEncoding(bytes)
  try {
    return new TextDecoder(encoding ?? 'utf-8', { fatal: true }).decode(bytes)
  } catch {
    if (encoding === undefined) return decodeByLine(bytes)
    const problem = `the file starts as ${encoding.toUpperCase()} text but is damaged`
    throw refusal('bad-encoding', problem, 'Save it again in UTF-8.', { file })
  }
}

/**
 * Windows-1252 is what Windows programs write when not asked for Unicode. One may have added lines
 * to a UTF-8 file.
 */
function decodeByLine(bytes: Buffer): string {
  const windows = new TextDecoder('windows-1252')
  return bytes.toString('latin1').replace(/[^\r\n]+/g, line => {
    if (!/[\x80-\xff]/.test(line)) return line
    const lineBytes = Buffer.from(line, 'latin1')
    return isUtf8(lineBytes) ? lineBytes.toString() : windows.decode(lineBytes)
  })
}

/**
 * Refuses a line that would be garbled as Windows-1252, outside its # comment. Western words have
 * an accent here and there, where other alphabets' code pages give runs of high bytes.
 */
export function refuseOtherCodePages(bytes: Buffer, file: string): void {
  if (isUtf8(bytes) || unicodeEncoding(bytes) !== undefined) return
  const lines = bytes.toString('latin1').split(/\r\n?|\n/)
  const index = lines.findIndex(line => {
    const content = line.replace(/(^|\s)#.*/, '').replace(/(?<!\xc2|\xc3)\xa0/g, ' ')
    return NOT_WESTERN.test(content) && !isUtf8(Buffer.from(content, 'latin1'))
  })
  if (index !== -1) {
    const problem = 'this line is in a code page that the file does not name'
    throw refusal('bad-encoding', problem, 'Save the file in UTF-8.', { file, line: index + 1 })
  }
}

/**
 * Told by the byte order mark, or by the zero byte that UTF-16 puts beside a first ASCII character.
 */
function unicodeEncoding([first, second, third]: Buffer): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8'
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le'
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be'
  return undefined
}

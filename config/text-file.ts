import { readFileSync, statSync } from 'node:fs'
import { InputError } from '../reliability/input-error.ts'

export const MEBIBYTE = 2 ** 20

/** A user's text file, whatever it was saved with: no byte order mark, and every line end is \n. */
export function readTextFile (file: string, maxBytes = 64 * MEBIBYTE): string {
  return decodeText(readBytes(file, maxBytes), file)
}

export function decodeText (bytes: Buffer, file: string): string {
  // Two marks come of saving a marked file again, and Ctrl-Z ends a file that DOS tools have copied.
  const decoded = decode(bytes, file).replace(/^\ufeff+/, '')
  const text = decoded.endsWith('\x1a') ? decoded.slice(0, -1) : decoded
  if (text.includes('\0') || text.startsWith('PK\x03\x04')) {
    throw new InputError('this is not a text file', 'Save it as plain text in UTF-8; from a spreadsheet, choose CSV.', { file })
  }
  return text.replace(/\r\r\n|\r\n?/g, '\n')
}

export function readBytes (file: string, maxBytes: number): Buffer {
  try {
    const stats = statSync(file)
    if (stats.isDirectory()) throw new InputError('this is a folder, not a file', 'Name a file inside it.', { file })
    // A pipe or a device has no size to check, and may never end.
    if (!stats.isFile()) throw new InputError('this is not an ordinary file', 'Save its contents to a file, and name that.', { file })
    if (stats.size > maxBytes) {
      throw new InputError(`the file is larger than the limit of ${maxBytes / MEBIBYTE} MiB`, 'Check that it is the file you meant.', { file })
    }
    return readFileSync(file)
  } catch (error) {
    throw error instanceof InputError ? error : unreadable(file, (error as NodeJS.ErrnoException).code)
  }
}

function unreadable (file: string, code: string | undefined): InputError {
  if (code === 'ENOENT' || code === 'ENOTDIR') {
    return new InputError('there is no such file', 'Check the spelling. A path written in a YAML file starts from the folder of that file.', { file })
  }
  if (code === 'EACCES' || code === 'EPERM') {
    return new InputError('you are not allowed to read this file', 'Change its permissions, or run as its owner.', { file })
  }
  return new InputError(`the file cannot be read (${code})`, 'Check the path, and that no other program has locked the file.', { file })
}

function decode (bytes: Buffer, file: string): string {
  const encoding = unicodeEncoding(bytes)
  try {
    return new TextDecoder(encoding ?? 'utf-8', { fatal: true }).decode(bytes)
  } catch {
    // What Windows programs write when they are not asked for Unicode.
    if (encoding === undefined) return new TextDecoder('windows-1252').decode(bytes)
    throw new InputError(`the file starts as ${encoding.toUpperCase()} text but is damaged`, 'Save it again in UTF-8.', { file })
  }
}

/** Told by the byte order mark, or by the zero byte that UTF-16 puts beside a first ASCII character. */
function unicodeEncoding ([first, second, third]: Buffer): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8'
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le'
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be'
  return undefined
}

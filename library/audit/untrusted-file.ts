/** Files that the audited party made. Nothing is read before its kind and size are known. */
import { createHash } from 'node:crypto'
import { closeSync, constants, fstatSync, openSync, readFileSync, readSync } from 'node:fs'
import { decodeText } from '../../config/formats/text-file.ts'
import { errorCode } from '../../node/home/home.ts'
import { InputError } from '../../reliability/input-error.ts'
import { AuditFailure } from './failure.ts'

const MAX_DOCUMENT_BYTES = 16 * 2 ** 20
const PIECE_BYTES = 2 ** 22

function open(file: string, cleanup: DisposableStack): { descriptor: number; size: number } {
  let descriptor: number
  try {
    // Opening a named pipe would otherwise wait for ever.
    descriptor = cleanup.adopt(openSync(file, constants.O_RDONLY | constants.O_NONBLOCK), closeSync)
  } catch (error) {
    if (errorCode(error) === 'ENOENT') throw new AuditFailure(`${file} is missing`)
    if (errorCode(error) !== 'EACCES')
      throw new AuditFailure(`${file} cannot be opened (${errorCode(error)})`)
    throw new InputError('you may not read this', 'Ask for a copy that you own.', { file })
  }
  const found = fstatSync(descriptor)
  if (!found.isFile()) throw new AuditFailure(`${file} is not an ordinary file`)
  return { descriptor, size: found.size }
}

export function documentBytes(file: string, most = MAX_DOCUMENT_BYTES): Buffer {
  using cleanup = new DisposableStack()
  const { descriptor, size } = open(file, cleanup)
  if (size > most)
    throw new AuditFailure(
      `${file} is larger than ${most / 2 ** 20} MiB, which survseal never writes`
    )
  return readFileSync(descriptor)
}

/** Mail and editors may change a file's encoding and line ends, and nothing that it says. */
export function jsonIn(file: string, bytes = documentBytes(file)): unknown {
  try {
    return parseStrictly(decodeText(bytes, file))
  } catch {
    throw new AuditFailure(
      `${file} is not JSON with each key once, so it has been altered or is another file`
    )
  }
}

/** Of a key that is written twice, a person would read the first and the parser keep the last. */
function parseStrictly(text: string): unknown {
  let keys = 0
  const value: unknown = JSON.parse(text, function (this: unknown, key, held: unknown) {
    // A schema passes over this key, and so over whatever it holds.
    if (key === '__proto__') throw new SyntaxError()
    if (!Array.isArray(this)) keys++
    return held
  })
  const written = text.replace(/"[^"\\]*(\\.[^"\\]*)*"/g, '').split(':').length - 1
  // The parser counts the whole as one more.
  if (keys !== written + 1) throw new SyntaxError()
  return value
}

/**
 * One at a time, from a file that must hold exactly `count` records of `each` bytes. The hash is
 * checked on every reading, before the last record, as the file could be swapped between two.
 */
export function* recordsIn(
  file: string,
  { count, each }: { count: number; each: number },
  sha256: string | undefined
): Generator<Uint8Array, undefined> {
  using cleanup = new DisposableStack()
  const { descriptor, size } = open(file, cleanup)
  if (size !== count * each)
    throw new AuditFailure(
      `${file} has been altered: it has ${size} bytes, and the run's had ${count * each}`
    )
  const hash = createHash('sha256')
  for (let index = 0; index < count; index++) {
    const record = new Uint8Array(each)
    if (readSync(descriptor, record, 0, each, index * each) < each)
      throw new AuditFailure(`${file} changed while it was being read`)
    hash.update(record)
    if (index === count - 1 && hash.digest('hex') !== sha256)
      throw new AuditFailure(
        `${file} has been altered: it is not the file that the designer signed for`
      )
    yield record
  }
}

/** A file that is read piece by piece, and hashed as it goes. */
export class HashedFile implements Disposable {
  readonly #cleanup = new DisposableStack()
  readonly #hash = createHash('sha256')
  readonly #descriptor: number
  readonly size: number

  constructor(file: string) {
    const { descriptor, size } = open(file, this.#cleanup)
    this.#descriptor = descriptor
    this.size = size
  }

  [Symbol.dispose](): void {
    this.#cleanup.dispose()
  }

  /** Gives less at the file's end. */
  readonly read = (length: number): Uint8Array => {
    const bytes = new Uint8Array(length)
    const piece = bytes.subarray(0, readSync(this.#descriptor, bytes))
    this.#hash.update(piece)
    return piece
  }

  /** Of the whole file, as far as it went when it was opened. */
  finalHash(): string {
    for (let read = 0; read <= this.size && this.read(PIECE_BYTES).length > 0;) read += PIECE_BYTES
    return this.#hash.digest('hex')
  }
}

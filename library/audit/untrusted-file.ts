/** Files that the audited party made. Nothing is read before its kind and size are known. */
import { closeSync, constants, fstatSync, openSync, readFileSync, readSync } from 'node:fs'
import { decodeText } from '../../config/formats/text-file.ts'
import { errorCode } from '../../node/home/home.ts'
import { InputError } from '../../reliability/input-error.ts'
import { AuditFailure } from './failure.ts'

const MAX_DOCUMENT_BYTES = 16 * 2 ** 20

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

export function documentBytes(file: string): Buffer {
  using cleanup = new DisposableStack()
  const { descriptor, size } = open(file, cleanup)
  if (size > MAX_DOCUMENT_BYTES)
    throw new AuditFailure(`${file} is larger than 16 MiB, which survseal never writes`)
  return readFileSync(descriptor)
}

/**
 * Mail and editors may change a file's encoding and line ends, which changes nothing that it says.
 */
export function jsonIn(file: string, bytes = documentBytes(file)): unknown {
  try {
    return JSON.parse(decodeText(bytes, file))
  } catch {
    throw new AuditFailure(`${file} is not JSON, so it has been altered or is another file`)
  }
}

/** One at a time, from a file that must hold exactly `count` records of `each` bytes. */
export function* recordsIn(
  file: string,
  { count, each }: { count: number; each: number }
): Generator<Uint8Array, undefined> {
  using cleanup = new DisposableStack()
  const { descriptor, size } = open(file, cleanup)
  if (size !== count * each)
    throw new AuditFailure(
      `${file} has been altered: it has ${size} bytes, and the run's had ${count * each}`
    )
  for (let index = 0; index < count; index++) {
    const record = new Uint8Array(each)
    if (readSync(descriptor, record, 0, each, index * each) < each)
      throw new AuditFailure(`${file} changed while it was being read`)
    yield record
  }
}

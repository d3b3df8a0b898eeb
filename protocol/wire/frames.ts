/** A stream is frames: a kind, a sequence number and a length, then the payload. */
import { Uint8ArrayList } from 'uint8arraylist'
import { viewOf } from './bit-packing.ts'
import { MAX_MESSAGE_BYTES } from './messages.ts'
import { ProtocolError } from './protocol-error.ts'

const HEADER_BYTES = 9
/** With its headers, one such frame fits in one Noise message. */
export const MAX_DATA_BYTES = 63 * 1024

const KINDS = [
  { kind: 'message', least: 1, most: MAX_MESSAGE_BYTES },
  { kind: 'data', least: 1, most: MAX_DATA_BYTES },
  /** Leave to send this many more bytes of data. */
  { kind: 'credit', least: 4, most: 4 },
  { kind: 'heartbeat', least: 0, most: 0 }
] as const

export interface Frame {
  readonly kind: (typeof KINDS)[number]['kind']
  readonly payload: Uint8Array
}

export function encodeFrame({ kind, payload }: Frame, sequence: number): Uint8Array {
  const bytes = Buffer.allocUnsafe(HEADER_BYTES + payload.length)
  const kindNumber = KINDS.findIndex(known => known.kind === kind)
  bytes.writeUInt8(kindNumber, 0)
  bytes.writeUInt32BE(sequence >>> 0, 1)
  bytes.writeUInt32BE(payload.length, 5)
  bytes.set(payload, HEADER_BYTES)
  return bytes
}

/** Judges each frame by its header, so that it never holds more than one frame's worth. */
export class FrameDecoder {
  readonly #buffer = new Uint8ArrayList()
  #sequence = 0;

  *push(chunk: Uint8Array | Uint8ArrayList): Generator<Frame> {
    this.#buffer.append(chunk)
    while (this.#buffer.byteLength >= HEADER_BYTES) {
      const header = viewOf(this.#buffer.subarray(0, HEADER_BYTES))
      const known = KINDS.at(header.getUint8(0))
      const length = header.getUint32(5)
      if (known === undefined || length < known.least || length > known.most)
        throw new ProtocolError('a frame is of no known kind and size')
      if (header.getUint32(1) !== this.#sequence >>> 0)
        throw new ProtocolError('a frame is out of order')
      const end = HEADER_BYTES + length
      if (this.#buffer.byteLength < end) return
      const payload = length === 0 ? new Uint8Array() : this.#buffer.subarray(HEADER_BYTES, end)
      this.#buffer.consume(end)
      this.#sequence++
      yield { kind: known.kind, payload }
    }
  }
}

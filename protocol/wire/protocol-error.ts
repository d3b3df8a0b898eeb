/** A peer's bytes broke the protocol. The message is our own text, and never quotes them. */
export class ProtocolError extends Error {
  override readonly name = 'ProtocolError'
}

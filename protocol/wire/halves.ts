/** On the wire a ciphertext (c0, c1) is c0 and then c1, and the polynomial 0 is all zero bytes. */

export const firstHalf = (wire: Uint8Array): Uint8Array => wire.slice(0, wire.length / 2)
export const secondHalf = (wire: Uint8Array): Uint8Array => wire.slice(wire.length / 2)

export function joined(first: Uint8Array, second: Uint8Array): Uint8Array {
  const wire = new Uint8Array(first.length + second.length)
  wire.set(first)
  wire.set(second, first.length)
  return wire
}

/** SEAL computes only with pairs, so a lone polynomial p goes in as (p, 0). */
export const asPair = (polynomial: Uint8Array): Uint8Array =>
  joined(polynomial, new Uint8Array(polynomial.length))

/**
 * The paper's method as written, on node-seal: a ciphertext for each cell, and ciphertext times
 * ciphertext at every hop. One cell is taken through the whole chain, and the rest is extrapolated.
 */
import { resultModulus } from '../../protocol/planning/scale.ts'
import type { Shape } from '../../protocol/planning/plan.ts'
import { bitLength, MAX_PRIME_BITS, SECURE_BITS } from '../../protocol/planning/primes.ts'
import { seal } from '../../protocol/seal/seal.ts'
import { rowCount } from '../../reliability/signature.ts'

export interface Extrapolation {
  readonly cpuSeconds: number
  readonly bytes: number
}

/** SEAL's plaintext modulus cannot hold the paper's integer, so even this method needs residues. */
export function literalMethod(shape: Shape): Extrapolation {
  const resultBits = bitLength(resultModulus(shape))
  const residues = Math.ceil(resultBits / (MAX_PRIME_BITS - 2))
  const plainBits = Math.ceil(resultBits / residues) + 1
  const hops = shape.counts.length
  for (const [degree, secureBits] of SECURE_BITS) {
    // A product of ciphertexts costs about log2(t × degree) bits of noise.
    const modulusBits = plainBits + 10 + hops * (plainBits + Math.log2(degree))
    // One more prime serves for relinearising.
    const primes = Math.ceil(modulusBits / MAX_PRIME_BITS) + 1
    if (primes * MAX_PRIME_BITS > secureBits) continue
    const cell = sampleCell(degree, primes, plainBits, hops)
    const cells = residues * rowCount(shape.counts.flat()) * shape.timeCount
    return { cpuSeconds: cells * cell.cpuSeconds, bytes: cells * hops * cell.bytes }
  }
  throw new Error("no secure parameters carry the paper's method for this shape")
}

function sampleCell(
  degree: number,
  primes: number,
  plainBits: number,
  hops: number
): Extrapolation {
  using parameters = new seal.EncryptionParameters(seal.SchemeType.bfv)
  using moduli = seal.CoeffModulus.Create(degree, new Int32Array(primes).fill(MAX_PRIME_BITS))
  using plainModulus = seal.PlainModulus.Batching(degree, plainBits)
  parameters.setPolyModulusDegree(degree)
  parameters.setCoeffModulus(moduli)
  parameters.setPlainModulus(plainModulus)
  using context = new seal.SEALContext(parameters, false, seal.SecLevelType.tc128)
  using generator = new seal.KeyGenerator(context)
  using publicKey = generator.createPublicKey()
  using secretKey = generator.secretKey()
  using relinearisation = generator.createRelinKeys()
  using encryptor = new seal.Encryptor(context, publicKey)
  using decryptor = new seal.Decryptor(context, secretKey)
  using evaluator = new seal.Evaluator(context)
  using encoder = new seal.BatchEncoder(context)
  using plaintext = new seal.Plaintext()
  using cell = new seal.Ciphertext()
  using factor = new seal.Ciphertext()
  encoder.encode(new BigUint64Array(degree).fill(3n), plaintext)
  const timeOneCell = (): number => {
    const began = performance.now()
    encryptor.encrypt(plaintext, cell)
    for (let hop = 0; hop < hops; hop++) {
      encryptor.encrypt(plaintext, factor)
      evaluator.multiplyInplace(cell, factor)
      evaluator.relinearizeInplace(cell, relinearisation)
    }
    return (performance.now() - began) / 1000
  }
  const cpuSeconds = Math.min(timeOneCell(), timeOneCell())
  decryptor.decrypt(cell, plaintext)
  if ((encoder.decodeBigUint64(plaintext) as BigUint64Array)[0] !== 3n ** BigInt(hops + 1))
    throw new Error('the sampled cell did not decrypt')
  return { cpuSeconds, bytes: (cell.saveToArray(seal.ComprModeType.none) as Uint8Array).length }
}

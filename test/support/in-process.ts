import { toFixedPoint, toWeights } from '../../protocol/fixed-point.ts'
import { Manufacturer } from '../../protocol/manufacturer.ts'
import { addsLock } from '../../protocol/planning/plan.ts'
import { drawSecrets } from '../../protocol/run-secrets.ts'
import { unpackRows } from '../../protocol/wire/bit-packing.ts'
import { jointCounts } from '../../reliability/component.ts'
import { rowCount } from '../../reliability/signature.ts'
import { multiplyAll } from '../../protocol/replay.ts'
import { LocalRun } from '../../tools/steps.ts'

/** One hop by a new manufacturer, with secrets of its own. */
export function passThrough(hop, types, publicKey, inputs) {
  using manufacturer = new Manufacturer(hop, types, drawSecrets(hop))
  manufacturer.takePublicKey(publicKey)
  if (addsLock(hop)) manufacturer.makeLock()
  return [...multiplyAll(hop, manufacturer, inputs)]
}

/**
 * A whole run, keeping all that is sent and every key. `streams[k]` is what hop k receives, and the
 * last is the result.
 */
export function runSteps(plan, { table, manufacturers }) {
  using run = new LocalRun(plan, table, manufacturers)
  const { hops, keys, secrets } = run
  const streams = [[...run.encrypt()]]
  hops.forEach((_, hop) => streams.push([...run.multiply(hop, streams[hop])]))
  const locks = hops
    .filter(addsLock)
    .map((_, hop) => structuredClone(run.manufacturers[hop].lockSecret()))
  const shares = run.unlock(streams.at(-1))
  return {
    hops,
    keys,
    streams,
    secret: structuredClone(run.designer.secretKey()),
    locks,
    noises: secrets.map(({ noise }) => noise),
    shares,
    integers: run.decrypt(streams.at(-1), shares)
  }
}

/** The one key that opens what is under all of these. */
export function sumOfKeys([first, ...others]) {
  const rowOfSum = (prime, row) => {
    const sum = new BigUint64Array(row.slice().buffer)
    for (const other of others) {
      const term = new BigUint64Array(other.get(prime).buffer)
      for (let at = 0; at < sum.length; at++) sum[at] = (sum[at] + term[at]) % prime
    }
    return new Uint8Array(sum.buffer)
  }
  const isShared = ([prime]) => others.every(other => other.has(prime))
  return new Map([...first].filter(isShared).map(([prime, row]) => [prime, rowOfSum(prime, row)]))
}

/** The first polynomial on the wire, as a row of coefficients for each prime. */
export function firstPolynomial(wire, degree, primes) {
  const wide = new BigUint64Array(degree * primes.length)
  unpackRows(wire, degree, primes, new Uint8Array(wide.buffer))
  return primes.map((_, row) => wide.subarray(row * degree, (row + 1) * degree))
}

/** The residue that is nearest to zero. */
export function centred(value, modulus) {
  const residue = ((value % modulus) + modulus) % modulus
  return Number(2n * residue > modulus ? residue - modulus : residue)
}

/** The paper's sum, row by row in BigInt. */
export function exactSums(shape, { table, manufacturers }) {
  return Array.from({ length: shape.timeCount }, (_, time) => {
    const own = jointCounts(table.inHouse, time)
    const weights = manufacturers.map(types => toWeights(jointCounts(types, time), shape.precision))
    let sum = 0n
    for (let row = 0; row < table.signature.length / own.length; row++) {
      let term = BigInt(
        toFixedPoint(
          Math.min(
            1,
            own.reduce(
              (value, p, index) => value + table.signature[row * own.length + index] * p,
              0
            )
          ),
          shape.precision
        )
      )
      for (
        let hop = weights.length - 1, rest = row;
        hop >= 0;
        rest = Math.floor(rest / weights[hop--].length)
      )
        term *= BigInt(weights[hop][rest % weights[hop].length])
      sum += term
    }
    return sum
  })
}

/** A table and probabilities for a shape, with many that are exactly 0 or 1. */
export function randomInputs(shape, random) {
  const counts = count =>
    Array.from({ length: shape.timeCount }, () => {
      const certain = random() < 0.25 ? Math.floor(random() * (count + 1)) : -1
      const row = Float64Array.from({ length: count + 1 }, (_, index) =>
        certain < 0 ? random() : Number(index === certain)
      )
      const total = row.reduce((sum, value) => sum + value)
      return row.map(value => value / total)
    })
  const own = shape.inHouse ? [2] : []
  const signature = Float64Array.from({ length: rowCount([...shape.counts.flat(), ...own]) }, () =>
    Math.min(1, Math.max(0, 2 * random() - 0.5))
  )
  return {
    table: { signature, inHouse: own.map(counts) },
    manufacturers: shape.counts.map(types => types.map(counts))
  }
}

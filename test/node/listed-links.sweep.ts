// The designer runs the node at one end of the chain, beside a manufacturer that takes its word.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { loadStudy } from '../../config/study.ts'
import { makeChallenge, splitResult } from '../../protocol/challenge.ts'
import { Designer } from '../../protocol/designer.ts'
import { Manufacturer } from '../../protocol/manufacturer.ts'
import { product, SPECIAL_PRIME } from '../../protocol/planning/primes.ts'
import { leaseRing } from '../../protocol/seal/ring-cache.ts'
import { packed } from '../../protocol/wire/bit-packing.ts'
import { joined } from '../../protocol/wire/halves.ts'
import { auditOf, HONEST, site } from '../support/audited.ts'
import { centred, firstPolynomial } from '../support/in-process.ts'
import { makeLiar, setPolicy } from '../support/liars.ts'
import { logOf } from '../support/queue.ts'

/** The victim is at the far end from the designer's node, and lists its own neighbour. */
async function chainWith(own, neighbours) {
  const here = await site()
  const [middle, victim] = [here.makers[1], here.makers[2 - own]]
  setPolicy(middle, { neighbours: 'any' })
  middle.settings.peers = middle.settings.peers.filter(({ id }) => id !== here.makers[own].id)
  setPolicy(victim, { neighbours })
  return { ...here, victim, chain: here.chainOf(HONEST) }
}

const warningsOf = party => logOf(party).filter(({ event }) => event === 'warning')

/** First in the chain, it takes in the true table and passes on one of the last part alone. */
async function swapTable(here) {
  const onlyC = { parallel: ['c', { series: ['a1', 'a2', 'b', 'c'] }] }
  const [{ working }] = (await loadStudy(here.chainOf(onlyC))).table.signatures
  const multiply = async (honest, [position, part], { seen }) => {
    const table = { signature: working, inHouse: [] }
    using designer = new Designer(seen.plan, table, await seen.designer.call('secretKey'))
    return honest(position, part, designer.encrypt(position, part))
  }
  return makeLiar(0, { multiply })
}

/** Last, it signs a c1 that is a quarter of a plaintext's unit, so that a share shows s beside the masks. */
function signOwnC1() {
  const multiply = (honest, args, { plan, secrets }) => {
    const result = honest(...args)
    if (result === undefined) return undefined
    const quarter = product(plan.primes) / (4n * BigInt(plan.plainPrimes[args[0].residue]))
    const rows = plan.primes.map(prime => new BigUint64Array(plan.degree).fill(quarter % prime))
    const challenge = makeChallenge(secrets.signingKey, args[0], packed(rows, plan.primes))
    return joined(splitResult(plan, result).c0, challenge)
  }
  return makeLiar(2, { multiply })
}

function lockKeyOf({ plan, types, secrets }) {
  const { degree, primes, plainPrimes } = plan
  using party = new Manufacturer(plan, types, secrets)
  const spec = { degree, primes: [primes[0], SPECIAL_PRIME], plainPrime: plainPrimes[0] }
  using lease = leaseRing({ ...spec, switching: false })
  const points = new BigUint64Array(party.lockSecret().get(primes[0]).buffer)
  using key = lease.ring.loadAlone(packed([points], [primes[0]]), 1)
  lease.ring.transformBack(key)
  const [row] = firstPolynomial(lease.ring.toWire(key), degree, [primes[0]])
  return Array.from(row, value => centred(value, primes[0]))
}

test('against "listed", a swapped table gives the last curve away, with a warning in its log', async () => {
  const here = await chainWith(0, 'listed')
  await swapTable(here)
  const { record, evidence, receipts } = await here.run(here.chain)
  expect(record.survival).toEqual([1, 2, 3].map(time => expect.closeTo(Math.exp(-0.4 * time), 3)))
  expect(warningsOf(here.victim)[0].text).toMatch(/could be running one.*all-listed/)
  const audit = await auditOf(evidence, { chain: here.chain, receipt: receipts.slice(1) })
  expect(audit.passed).toBe(true)
  expect(audit.unchecked[0]).toMatch(/ids of alpha:.*swap the table/)

  await here.resign(evidence, content => (content.manufacturers[0].name = 'beta'))
  const renamed = await auditOf(evidence, { chain: here.chain, receipt: receipts.slice(1) })
  expect(renamed.failures.join()).toMatch(/place 1 "beta".*"alpha"/)
})

test('against "listed", a made-up c1 gives the first key away, with a warning in its log', async () => {
  const here = await chainWith(2, 'listed')
  const seen = signOwnC1()
  const { evidence } = await here.run(here.chain).catch(error => error)
  const { degree, primes, plainPrimes } = seen.plan
  const shares = readFileSync(join(evidence, 'shares-1.bin'))
  const [share] = firstPolynomial(shares, degree, [primes[0]])
  const inQuarters = value =>
    centred(value * BigInt(plainPrimes[0]), primes[0]) / Number(primes[0] / 4n)
  const guess = Array.from(share, value => Math.round(inQuarters(value)) + 0)
  expect(guess).toEqual(lockKeyOf(seen.parties[0]))
  expect(warningsOf(here.victim)).toHaveLength(1)
})

test.each([
  [0, swapTable],
  [2, signOwnC1]
])('against "all-listed", a node in place %i gets nothing of the victim', async (own, attack) => {
  const here = await chainWith(own, 'all-listed')
  const seen = await attack(here)
  await expect(here.run(here.chain)).rejects.toThrow(`${here.victim.name} stopped the run`)
  expect(seen.calls.filter(call => call.startsWith(`${2 - own}`))).toEqual([])
})

test('where all list each other, "all-listed" runs and "listed" has nothing to log', async () => {
  const { makers, chainOf, run } = await site()
  setPolicy(makers[1], { neighbours: 'all-listed' })
  expect((await run(chainOf(HONEST))).record.survival).toHaveLength(3)
  expect(makers.flatMap(warningsOf)).toEqual([])
})

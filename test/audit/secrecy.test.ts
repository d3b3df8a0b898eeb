import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it, vi } from 'vitest'
import { designHash } from '../../config/design-hash.ts'
import { loadStudy, shapeOf } from '../../config/study.ts'
import { keyPrimesOf } from '../../node/evidence/files.ts'
import { Link } from '../../node/network/link.ts'
import { Thread } from '../../node/threads/thread.ts'
import { hopPlans } from '../../protocol/planning/plan.ts'
import { planRun } from '../../protocol/planning/planner.ts'
import { SPECIAL_PRIME } from '../../protocol/planning/primes.ts'
import { leaseRing } from '../../protocol/seal/ring-cache.ts'
import { unpacked } from '../../protocol/wire/bit-packing.ts'
import { HONEST, site } from '../support/audited.ts'
import { sumOfKeys } from '../support/in-process.ts'

const { designer, chainOf, run } = await site()
const chain = chainOf(HONEST)
const study = await loadStudy(chain)
const plan = planRun(shapeOf(study))

// A recording of each link between manufacturers and, as a control, each lock's key.
const write = vi.spyOn(Link.prototype, 'write')
const locks = []
const { ask } = Thread.prototype
vi.spyOn(Thread.prototype, 'ask').mockImplementation(async function (request) {
  const value = await ask.call(this, request)
  if (request.call === 'makeLock')
    locks.push(await ask.call(this, { ...request, call: 'lockSecret' }))
  return value
})
const { evidence, receipts } = await run(chain)
const written = write.mock.calls.map(([bytes], call) => ({
  bytes,
  link: write.mock.contexts[call]
}))
const between = [
  ...Map.groupBy(
    written.filter(({ link }) => link.protocol.includes('table')),
    ({ link }) => link
  ).values()
]
vi.restoreAllMocks()

it('the evidence and a recording of the links between manufacturers do not open those tables', () => {
  const rows = unpacked(
    readFileSync(join(evidence, 'secret-key.bin')),
    plan.degree,
    keyPrimesOf(plan)
  )
  const secret = new Map(
    keyPrimesOf(plan).map((prime, row) => [prime, new Uint8Array(rows[row].slice().buffer)])
  )
  expect(between).toHaveLength(2)
  between.forEach(([, firstCiphertext], index) => {
    const { degree, primes, plainPrimes } = hopPlans(plan)[index + 1]
    using lease = leaseRing({
      degree,
      primes: [...primes, SPECIAL_PRIME],
      plainPrime: plainPrimes[0],
      switching: false
    })
    using ciphertext = lease.ring.loadTransformed(firstCiphertext.bytes, 'transformed')
    lease.ring.transformBack(ciphertext)
    const slotsUnder = keys => lease.ring.decrypt(sumOfKeys(keys), lease.ring.toWire(ciphertext))
    const truth = slotsUnder([secret, ...locks.slice(0, index + 1)])
    expect(truth.filter(slot => slot === 0).length).toBeGreaterThan(0.99 * degree)

    const seen = slotsUnder([secret])
    expect(seen.filter((slot, at) => slot === truth[at]).length).toBeLessThan(5)
    const bins = Map.groupBy(seen, slot => Math.floor((16 * slot) / plainPrimes[0]))
    const chiSquared = [...bins.values()].reduce(
      (sum, bin) => sum + (bin.length - degree / 16) ** 2 / (degree / 16),
      0
    )
    expect([bins.size, chiSquared < 70]).toEqual([16, true])
  })
})

it("no lock's key and no identity key is in the evidence, and nothing of the design in a receipt", () => {
  const kept = Buffer.concat(readdirSync(evidence).map(file => readFileSync(join(evidence, file))))
  const secrets = [
    designer.key.raw.subarray(0, 32),
    ...locks.map(lock => lock.get(SPECIAL_PRIME).subarray(0, 64))
  ]
  for (const secret of secrets.map(bytes => Buffer.from(bytes)))
    expect([secret, secret.toString('hex')].filter(form => kept.includes(form))).toEqual([])
  const { manufacturers } = JSON.parse(readFileSync(join(evidence, 'evidence.json'), 'utf8'))
  const ofDesign = [
    Buffer.from(designHash(study)).toString('hex'),
    manufacturers[0].fingerprintKey,
    '"a1"',
    '"B"'
  ]
  expect(ofDesign.filter(text => readFileSync(receipts[0], 'utf8').includes(text))).toEqual([])
})

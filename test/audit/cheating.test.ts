// Real runs by a designer that cheats. The manufacturers notice nothing, and the audit must.
import { hash } from 'node:crypto'
import { copyFileSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterEach, expect, it, vi } from 'vitest'
import { loadStudy, shapeOf } from '../../config/study.ts'
import { makeJob } from '../../node/job.ts'
import { Link } from '../../node/network/link.ts'
import { Thread } from '../../node/threads/thread.ts'
import { Designer } from '../../protocol/designer.ts'
import { Inspector } from '../../protocol/inspection.ts'
import { isSoundChain } from '../../protocol/planning/chain-check.ts'
import { isSoundPlan } from '../../protocol/planning/plan-check.ts'
import { hopPlans, shapeUnder } from '../../protocol/planning/plan.ts'
import { planRun } from '../../protocol/planning/planner.ts'
import { SPECIAL_PRIME } from '../../protocol/planning/primes.ts'
import { leaseRing } from '../../protocol/seal/ring-cache.ts'
import { packed, unpacked } from '../../protocol/wire/bit-packing.ts'
import { joined } from '../../protocol/wire/halves.ts'
import { auditOf, copyOf, HONEST, ISOLATING, saved, site } from '../support/audited.ts'
import { SHAPES } from '../support/shapes.ts'

const { chainOf, run, resign } = await site()
const chain = chainOf(HONEST)
const plan = planRun(shapeOf(await loadStudy(chain)))
const [honest, other] = [await run(chain), await run(chain)]
afterEach(() => vi.restoreAllMocks())

const failuresOf = async (folder, options) =>
  (await auditOf(folder, { chain, ...options })).failures
const one = pattern => [expect.stringMatching(pattern)]

/** Changes what the designer's thread makes, before it is sent and kept. */
function tamper(call, change) {
  const { ask } = Thread.prototype
  vi.spyOn(Thread.prototype, 'ask').mockImplementation(async function (request) {
    const value = await ask.call(this, request)
    return request.call === call ? change(value, ...request.args) : value
  })
}

/** Adds to the first polynomial of a seeded object, alike for every prime. */
function withAdded(wire, primes, amountAt) {
  const rows = unpacked(wire, plan.degree, primes).map((row, index) =>
    row.map((value, at) => (value + amountAt(at, primes[index]) + primes[index]) % primes[index])
  )
  return joined(packed(rows, primes), wire.subarray(-64))
}

it('passes an honest run, with every receipt and its result', async () => {
  const outcome = await auditOf(honest.evidence, {
    chain,
    receipt: honest.receipts,
    result: saved(honest.record)
  })
  expect(outcome).toMatchObject({ passed: true, failures: [], findings: [] })
  expect(outcome.unchecked.join()).not.toContain('who is behind')
  expect(outcome.manufacturers.map(({ name, methods }) => `${name} ${methods[0].method}`)).toEqual([
    'alpha data sheet',
    'beta data sheet',
    'gamma data sheet'
  ])
  expect(new Set(outcome.manufacturers.map(({ fingerprint }) => fingerprint)).size).toBe(3)
})

it("fails a result of today's version whose warnings were edited", async () => {
  const result = saved({ ...honest.record, warnings: [...honest.record.warnings, 'added'] })
  expect(await failuresOf(honest.evidence, { result })).toEqual(one('differs in "warnings"'))
})

it('fails an isolating design, and points it out when it is owned up to', async () => {
  const isolating = chainOf(ISOLATING)
  const { evidence } = await run(isolating)
  expect(await failuresOf(evidence)).toEqual([
    expect.stringMatching(/design mark given to alpha .* is not that of this design/),
    expect.stringContaining("the table that was sent is not this design's")
  ])
  expect((await auditOf(evidence, { chain: isolating })).findings).toEqual([
    expect.stringContaining('beta alone decides the curve, through "B"'),
    'The type "A" from alpha never matters.',
    'The type "C" from gamma never matters.'
  ])
})

it("fails an isolating design under the honest one's fingerprint", async () => {
  const { table } = makeJob(await loadStudy(chainOf(ISOLATING)))
  const { evidence } = await run(chain, job => ({ ...job, table }))
  expect(await failuresOf(evidence)).toEqual(one(/table that was sent is not this design's/))
})

it('points out a manufacturer that decides the curve only once an own part has failed', async () => {
  const own = { distribution: 'weibull', shape: 60, scale: 2.5 }
  const blocks = { parallel: ['b', { series: ['own', 'a1', 'a2', 'c'] }] }
  const switching = chainOf(blocks, { times: [0, 1, 3], components: { O: own } }, { O: ['own'] })
  const { findings } = await auditOf((await run(switching)).evidence, { chain: switching })
  expect(findings).toEqual([
    expect.stringContaining('beta alone decides the curve in 1 of its 2 values, the first at 3')
  ])
})

it('fails a false fingerprint', async () => {
  const { evidence } = await run(chain, job => ({ ...job, designHash: new Uint8Array(32) }))
  expect(await failuresOf(evidence)).toEqual(one(/design mark .* is not that of this design/))
})

it('fails a table that is hidden in unused slots', async () => {
  const { degree, primes, plainPrimes, layout } = plan
  tamper('encrypt', (wire, { residue }) => {
    if (residue < plainPrimes.length - 1) return wire
    const spec = { degree, plainPrime: plainPrimes[residue], switching: false }
    using top = leaseRing({ ...spec, primes: [...primes, SPECIAL_PRIME] })
    const hidden = new Float64Array(degree).with(layout.timeCount * layout.packedRows, 1)
    return top.ring.addMessage(wire, hidden, top.ring)
  })
  expect(await failuresOf((await run(chain)).evidence)).toEqual(one(/hidden in its unused slots/))
})

it.each([
  ['in one coefficient', at => (at === 7 ? 50n : 0n)],
  ['a little in all', at => (at % 2 === 0 ? 3n : -3n)]
])('fails noise that is oversized %s', async (_, amountAt) => {
  tamper('encrypt', wire => withAdded(wire, plan.primes, amountAt))
  expect(await failuresOf((await run(chain)).evidence)).toEqual(one(/oversized noise/))
})

it('fails a public key with a large error', async () => {
  tamper('publicKey', wire => withAdded(wire, [...plan.primes, SPECIAL_PRIME], () => 1000n))
  expect(await failuresOf((await run(chain)).evidence)).toEqual(one(/public key is dishonest/))
})

it('finds a public key that is dishonest for the special prime alone', () => {
  using designer = new Designer(plan, {})
  using inspector = new Inspector(plan, designer.secretKey())
  const key = designer.publicKey(0)
  const bent = withAdded(key, [...plan.primes, SPECIAL_PRIME], (_, prime) =>
    BigInt(prime === SPECIAL_PRIME)
  )
  expect([key, bent].map(wire => inspector.publicKeyIsHonest(wire))).toEqual([true, false])
})

it("fails a secret key that is not ternary, and another run's", async () => {
  tamper('secretKey', secret => {
    for (const [prime, row] of secret) {
      const points = new BigUint64Array(row.buffer)
      points.set(points.map(point => (2n * point) % prime))
    }
    return secret
  })
  expect(await failuresOf((await run(chain)).evidence)).toEqual(one(/secret key is dishonest/))
  expect(await failuresOf(await withFileOfOther('secret-key.bin'))).toEqual(
    one(/public key is dishonest/)
  )
})

async function withFileOfOther(file) {
  const copy = copyOf(honest.evidence)
  copyFileSync(join(other.evidence, file), join(copy, file))
  await resign(copy, ({ files }) => (files[file] = hash('sha256', readFileSync(join(copy, file)))))
  return copy
}

it.each([
  ['shares-2.bin', /shares-2.bin is not what beta returned in this run/],
  ['results.bin', /sent to alpha is not what it received/],
  ['table.bin', /sent to alpha is not what it received/]
])("fails another run's %s, though the designer signs for it", async (file, cause) => {
  expect(await failuresOf(await withFileOfOther(file))).toEqual(one(cause))
})

it.each([
  [
    "another run's statement",
    (own, others) => (own.manufacturers[1] = others.manufacturers[1]),
    /different runs/
  ],
  [
    'a better method',
    own => (own.manufacturers[0].attestation.part.methods[0].method = 'weibull'),
    /alpha did not sign/
  ],
  [
    'a key that no schema sees',
    own => Object.defineProperty(own.files, '__proto__', { value: [1], enumerable: true }),
    /is not JSON/
  ],
  ['a manufacturer left out', own => own.manufacturers.pop(), /chain that beta was told of/],
  [
    'another plan',
    own => (own.plan.repeated = !own.plan.repeated),
    /alpha was given other encryption/
  ],
  ['an unsafe plan', own => own.plan.levels.fill(2, 1), /would not have hidden/]
])('fails %s, though the designer signs for it', async (_, change, cause) => {
  const copy = copyOf(honest.evidence)
  const others = JSON.parse(readFileSync(join(other.evidence, 'evidence.json'), 'utf8'))
  await resign(copy, own => change(own, others))
  expect(await failuresOf(copy)).toEqual(one(cause))
})

it("fails another run's receipt and result, other terms, and other nodes", async () => {
  expect(
    await failuresOf(honest.evidence, { receipt: other.receipts[1], result: saved(other.record) })
  ).toEqual([
    expect.stringContaining('is the receipt of another run'),
    expect.stringContaining('is not the result of this run')
  ])
  for (const changes of [
    { times: [1, 2.5, 3] },
    { precision: 5 },
    { pad: { B: 2 } },
    { confidence: 0.9 }
  ])
    expect(await failuresOf(honest.evidence, { chain: chainOf(HONEST, changes) })).toEqual(
      one(/not of this design and chain/)
    )
  const elsewhere = (await site()).chainOf(HONEST)
  expect(await failuresOf(honest.evidence, { chain: elsewhere })).toEqual(one(/took part as alpha/))
})

it('fails the run, and not its audit, when a manufacturer signs for other bytes', async () => {
  const { get } = Object.getOwnPropertyDescriptor(Link.prototype, 'hashes')
  vi.spyOn(Link.prototype, 'hashes', 'get').mockImplementation(function () {
    const hashes = get.call(this)
    return this.protocol.includes('table') ? { ...hashes, read: '0'.repeat(64) } : hashes
  })
  await expect(run(chain)).rejects.toThrow('the signed accounts of alpha and beta do not agree')
})

it("accepts the planner's plans, and not one that is safe only hop by hop", () => {
  for (const shape of Object.values(SHAPES))
    expect(isSoundChain(planRun(shapeUnder(2, shape)))).toBe(true)
  const long = planRun(shapeUnder(2, { ...SHAPES.braking, counts: Array(6).fill([5]) }))
  const level = long.levels.at(-1) + 1
  const short = {
    ...long,
    primes: long.primes.slice(0, level),
    levels: long.levels.map(own => Math.min(own, level))
  }
  expect(hopPlans(short).every(isSoundPlan)).toBe(true)
  expect(isSoundChain(short)).toBe(false)
})

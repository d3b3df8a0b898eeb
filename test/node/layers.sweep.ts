// What the manufacturers see of a run in layers, and parties that lie in one.
import { hash } from 'node:crypto'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { loadStudy } from '../../config/study.ts'
import { RoundClock } from '../../node/designer/round-clock.ts'
import { makeJob } from '../../node/job.ts'
import { Link } from '../../node/network/link.ts'
import { Workers } from '../../node/threads/workers.ts'
import { bytesAt, KEY_SHARE_BYTES, LEVEL } from '../../protocol/layers/plan.ts'
import { auditOf, copyOf, HONEST, ISOLATING, site } from '../support/audited.ts'
import { proofsOf, setPolicy } from '../support/liars.ts'

const here = await site()
const { makers } = here
for (const maker of makers) setPolicy(maker, { layers: true, keepProofs: 1 })
const chainOf = blocks => here.chainOf(blocks, { mode: 'layers' })
const chain = chainOf(HONEST)
const ROUND_BYTES = bytesAt(LEVEL.opened)

function restoredLater(spy) {
  onTestFinished(() => spy.mockRestore())
  return spy
}

/** `change` is given each answer of a role's thread, with the call and what the thread was made from. */
function tamperWith(role, change) {
  const { create } = Workers.prototype
  restoredLater(vi.spyOn(Workers.prototype, 'create')).mockImplementation(function (made, ...args) {
    const remote = create.call(this, made, ...args)
    const call = async (...asked) => change(await remote.call(...asked), asked, args)
    return made === role ? { ...remote, call } : remote
  })
}

const runOrFail = async alter => here.run(chain, alter).catch(error => error)
const withLowBitsCleared = bytes => bytes.fill(0, 0, 64)

test('two designs with one plan give each manufacturer the same sizes, and no round leaves before its tick', async () => {
  const { read } = Link.prototype
  let reads
  restoredLater(vi.spyOn(Link.prototype, 'read')).mockImplementation(async function (length) {
    const began = performance.now()
    const bytes = await read.call(this, length)
    reads.push({ length, waited: performance.now() - began })
    return bytes
  })
  const tickMs = 900
  restoredLater(vi.spyOn(RoundClock, 'setBy')).mockImplementation(
    async () => new RoundClock(tickMs)
  )
  const sizes = []
  for (const blocks of [HONEST, { parallel: ['c', 'b', { series: ['a1', 'a2'] }] }]) {
    reads = []
    await here.run(chainOf(blocks))
    sizes.push(reads.map(({ length }) => length).sort())
    const rounds = reads.filter(({ length }) => length === ROUND_BYTES)
    expect(rounds).toHaveLength(4 * makers.length)
    expect(Math.min(...rounds.map(({ waited }) => waited))).toBeGreaterThan(0.9 * tickMs)
  }
  expect(sizes[0]).toEqual(sizes[1])
})

test('the designer closes its links before it decodes, and a retry has new keys', async () => {
  const events = []
  const { close } = Link.prototype
  restoredLater(vi.spyOn(Link.prototype, 'close')).mockImplementation(function () {
    events.push('close')
    close.call(this)
  })
  const writes = restoredLater(vi.spyOn(Link.prototype, 'write'))
  const shares = []
  tamperWith('layersDesigner', (answer, [name, , turn, written]) => {
    if (name === 'failure') events.push('decode')
    if (turn?.step === 'key share') shares.push(hash('sha256', written))
    if (turn?.step === 'relinearisation key' && shares.length === makers.length)
      writes.mock.contexts.at(-1).close()
    if (turn?.step === 'finish') events.length = 0
    return answer
  })
  await here.run(chain)
  expect(events.slice(0, events.indexOf('decode')).length).toBeGreaterThanOrEqual(makers.length)
  expect(new Set(shares).size).toBe(2 * makers.length)
})

test("a designer that swaps a manufacturer's share of the key is given no weight", async () => {
  const steps = []
  tamperWith('layersDesigner', (answer, [name, first, turn]) => {
    if (name === 'take') steps.push(turn.step)
    if (name !== 'ask' || first.step !== 'relinearisation key') return answer
    return answer.copyWithin(2 * KEY_SHARE_BYTES, KEY_SHARE_BYTES, 2 * KEY_SHARE_BYTES)
  })
  await expect(here.run(chain)).rejects.toThrow('got a malformed key')
  await new Promise(resolve => setTimeout(resolve, 1000))
  expect(new Set(steps)).toEqual(new Set(['key share']))
  for (const { home } of makers.slice(0, 2))
    expect(readFileSync(home.logFile, 'utf8')).toContain('not as its manufacturer signed it')
})

test('a designer that evaluates another diagram fails the audit, whichever layers it records', async () => {
  const honest = await here.run(chain)
  const { program } = makeJob(await loadStudy(chainOf(ISOLATING)))
  const { evidence } = await runOrFail(job => ({ ...job, program }))
  const audit = await auditOf(evidence, { chain, proof: proofsOf(makers, evidence) })
  expect(audit).toMatchObject({
    accused: [],
    failures: [expect.stringContaining("not this design's")]
  })

  const layers = readFileSync(join(honest.evidence, 'layers.bin'))
  writeFileSync(join(evidence, 'layers.bin'), layers)
  await here.resign(evidence, ({ files }) => (files['layers.bin'] = hash('sha256', layers)))
  const { failures } = await auditOf(evidence, { chain })
  expect(failures).toEqual([expect.stringContaining('it evaluated other layers')])

  for (const file of readdirSync(honest.evidence).filter(name => name.endsWith('.bin'))) {
    const copy = copyOf(honest.evidence)
    const bytes = readFileSync(join(copy, file))
    bytes[bytes.length >> 1] ^= 1
    writeFileSync(join(copy, file), bytes)
    expect((await auditOf(copy, { chain })).failures).toEqual([expect.stringContaining(file)])
  }
  const asTable = await auditOf(honest.evidence, { chain: here.chainOf(HONEST) })
  expect(asTable.failures).toEqual([expect.stringContaining('its mode was "layers"')])
})

test('a designer that sends a made-up c1 fails the audit, and no manufacturer is named', async () => {
  tamperWith('layersDesigner', (answer, [name, turn]) =>
    name === 'askEvenly' && turn.round === 2 ? withLowBitsCleared(answer) : answer
  )
  const { evidence } = await runOrFail()
  const audit = await auditOf(evidence, { chain, proof: proofsOf(makers, evidence) })
  expect(audit).toMatchObject({
    accused: [],
    failures: [expect.stringContaining('made a round up')]
  })
})

test('a designer that encrypts under another joint key fails the audit', async () => {
  const { create } = Workers.prototype
  restoredLater(vi.spyOn(Workers.prototype, 'create')).mockImplementation(function (role, ...args) {
    const remote = create.call(this, role, ...args)
    if (role !== 'layersDesigner') return remote
    const shares = []
    const call = async (name, first, turn, written) => {
      if (name === 'ask' && first.step === 'relinearisation key')
        return remote.call(name, first).then(() => Buffer.concat(shares))
      if (turn?.step !== 'key share') return remote.call(name, first, turn, written)
      shares[first] = written
      return remote.call(name, first, turn, withLowBitsCleared(written.slice()))
    }
    return { ...remote, call }
  })
  const { evidence } = await runOrFail()
  expect((await auditOf(evidence, { chain })).failures).toEqual([
    expect.stringContaining('changed the joint key')
  ])
})

test.each([
  ['a false relinearisation key', 2],
  ['another weight', 3],
  ['a false share', 5]
])('a manufacturer that sends %s is named by its own proof alone', async (_, nth) => {
  let turns = 0
  tamperWith('layersManufacturer', (answer, _call, [, id]) => {
    const isDue = id === makers[1].id && ++turns === nth
    return isDue ? withLowBitsCleared(answer) : answer
  })
  const failed = await runOrFail()
  expect(failed.message).toContain('is no curve')
  const { accused } = await auditOf(failed.evidence, {
    chain,
    proof: proofsOf(makers, failed.evidence)
  })
  expect(accused).toEqual(['beta'])
})

test('a manufacturer whose weights are off by under a unit is named too, as the types would add that up', async () => {
  const [, maker] = makers
  const before = maker.settings
  onTestFinished(() => void (maker.settings = before))
  const [[type, offer]] = before.offers
  const contribute = async (...args) => {
    const given = await offer.contribute(...args)
    return {
      ...given,
      survivors: given.survivors.map(([down, up]) => Float64Array.of(down - 5e-5, up + 5e-5))
    }
  }
  maker.settings = { ...before, offers: new Map([[type, { ...offer, contribute }]]) }
  const { evidence } = await here.run(chain)
  expect(
    (await auditOf(evidence, { chain, proof: proofsOf(makers, evidence)[1] })).accused
  ).toEqual(['beta'])
})

import { hash } from 'node:crypto'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest'
import { loadStudy } from '../../config/study.ts'
import { documentText } from '../../node/evidence/documents.ts'
import { sign } from '../../node/evidence/signing.ts'
import { Workers } from '../../node/threads/workers.ts'
import { c1Of, makeChallenge, splitResult } from '../../protocol/challenge.ts'
import { Ring } from '../../protocol/seal/seal.ts'
import { joined } from '../../protocol/wire/halves.ts'
import { auditOf, copyOf, HONEST, ISOLATING, site } from '../support/audited.ts'
import { makeLiar, proofsOf, setPolicy } from '../support/liars.ts'
import { Proofs } from '../../node/home/proofs.ts'

let here, chain
beforeAll(async () => {
  here = await site()
  for (const maker of here.makers) setPolicy(maker, { keepProofs: 1 })
  chain = here.chainOf(HONEST, { proofs: true })
})

/** A liar may spoil the run altogether, and the evidence is kept even so. */
async function run(chainFile = chain, alter = undefined) {
  const { evidence } = await here.run(chainFile, alter).catch(error => {
    expect(error.hint).toContain('can show who spoilt the run')
    return error
  })
  return { evidence, proofs: proofsOf(here.makers, evidence) }
}

const reweighted = change => types => types.map(rows => rows.map(row => row.map(change)))
const withLowBitsCleared = bytes => bytes.map((byte, at) => (at < 64 ? 0 : byte))

function offerOtherWeights(maker, change, stated = {}) {
  const before = maker.settings
  const [[type, offer]] = before.offers
  const contribute = async (...args) => {
    const given = await offer.contribute(...args)
    return { ...given, ...stated, survivors: reweighted(change)([given.survivors])[0] }
  }
  maker.settings = { ...before, offers: new Map([[type, { ...offer, contribute }]]) }
  onTestFinished(() => void (maker.settings = before))
}

function byRow(honest, args) {
  const { transformedPlaintext } = Ring.prototype
  using _spy = vi.spyOn(Ring.prototype, 'transformedPlaintext').mockImplementation(function (
    slots,
    ...rest
  ) {
    return transformedPlaintext.call(this, slots.with(0, slots[0] + 1), ...rest)
  })
  return honest(...args)
}

const LIES = {
  'commits to other weights than its data give': [
    1,
    () => offerOtherWeights(here.makers[1], (value, working) => value + (working ? 3e-4 : -3e-4)),
    'are not what its data give'
  ],
  'commits to a negative weight': [
    2,
    () => offerOtherWeights(here.makers[2], (_, working) => (working ? 1.25 : -0.25)),
    'are not what its data give'
  ],
  'states another method than its data have': [
    0,
    () => offerOtherWeights(here.makers[0], value => value, { method: 'weibull' }),
    'another method'
  ],
  'multiplies by other weights than it committed to': [
    0,
    { weights: reweighted(() => 1 / 3) },
    'what it passed on'
  ],
  'has weights that differ between rows': [1, { multiply: byRow }, 'what it passed on'],
  'swaps the table': [
    1,
    { multiply: (honest, [at, part, wire]) => honest(at, part, new Uint8Array(wire.length)) },
    'what it passed on'
  ],
  'passes on a weak key': [
    0,
    { makeLock: honest => honest().fill(0, 0, -64) },
    'what it passed on'
  ],
  'gives a false share': [
    1,
    { unlock: (honest, args) => withLowBitsCleared(honest(...args)) },
    'what it returned'
  ],
  'signs a made-up c1': [
    2,
    {
      multiply: (honest, args, { plan, secrets }) => {
        const result = honest(...args)
        if (result === undefined) return undefined
        const { c0, challenge } = splitResult(plan, result)
        const c1 = withLowBitsCleared(c1Of(challenge))
        return joined(c0, makeChallenge(secrets.signingKey, args[0], c1))
      }
    },
    'what it returned'
  ]
}

test.each(Object.entries(LIES))(
  'one that %s is named by its own proof, and nobody else is',
  async (_, [hop, lie, words]) => {
    if (typeof lie === 'function') lie()
    else makeLiar(hop, lie)
    const { evidence, proofs } = await run()
    const own = await auditOf(evidence, { chain, proof: proofs[hop] })
    expect(own).toMatchObject({ passed: false, accused: [here.makers[hop].name] })
    expect(own.failures.at(-1)).toContain(words)
    const others = await auditOf(evidence, { chain, proof: proofs.toSpliced(hop, 1) })
    expect(others.accused).toEqual([])
    expect(
      others.checked.filter(line => line.includes('did exactly its stated step'))
    ).toHaveLength(2)
  }
)

test('a designer that lies has no manufacturer named', async () => {
  const isolating = await loadStudy(here.chainOf(ISOLATING))
  const table = { signature: isolating.table.signatures[0].working, inHouse: [] }
  const { evidence, proofs } = await run(chain, job => ({ ...job, table }))
  const audit = await auditOf(evidence, { chain, proof: proofs })
  expect(audit).toMatchObject({ passed: false, accused: [] })
  expect(audit.checked.join()).not.toContain('the curve follows')
})

test('steps on three threads are proved on one, and a changed proof accuses nobody', async () => {
  const lanes = vi.spyOn(Workers.prototype, 'lanesFor').mockReturnValue(3)
  const long = here.chainOf(HONEST, { proofs: true, times: { from: 1, to: 9, count: 4200 } })
  const { evidence, proofs } = await run(long)
  lanes.mockRestore()
  const audit = await auditOf(evidence, { chain: long, proof: proofs })
  expect(audit).toMatchObject({ passed: true, accused: [] })
  expect(audit.checked).toContain('the curve follows from these data and this design')
  expect(audit.unchecked).toContain("that the manufacturers' data are true")

  const other = await run()
  const spoilt = readdirSync(other.proofs[1]).map(file => {
    const copy = copyOf(other.proofs[1])
    const bytes = readFileSync(join(copy, file))
    bytes[bytes.length >> 1] ^= 1
    writeFileSync(join(copy, file), bytes)
    return copy
  })
  const refused = await auditOf(other.evidence, { chain, proof: [...spoilt, proofs[1]] })
  expect(refused.failures).toHaveLength(6)
  expect(refused.accused).toEqual([])
  expect(refused.failures.join()).not.toContain('beta')
})

test('a proof that its owner has rewritten names that owner, whatever the evidence calls it', async () => {
  const { evidence, proofs } = await run()
  const rewritten = async (file, change) => {
    const copy = copyOf(proofs[1])
    const bytes = change(readFileSync(join(copy, file)))
    writeFileSync(join(copy, file), bytes)
    const content = JSON.parse(readFileSync(join(copy, 'proof.json'), 'utf8'))
    delete content.signature
    content.files[file] = hash('sha256', bytes)
    const signature = await sign(here.makers[1].key, 'proof', content)
    writeFileSync(join(copy, 'proof.json'), documentText({ ...content, signature }))
    return copy
  }
  const proof = [
    await rewritten('data-1.json', bytes => `${bytes} `),
    await rewritten('from-previous.bin', withLowBitsCleared)
  ]
  await here.resign(evidence, ({ manufacturers: [first, second] }) => {
    ;[first.name, second.name] = [second.name, first.name]
  })
  const { accused, failures } = await auditOf(evidence, { chain, proof })
  expect(accused).toEqual(['beta'])
  expect(failures.join('\n')).toMatch(/than it committed to.*\n.*signed for receiving/)
})

test("a designer cannot put its own node's lie on a manufacturer by calling the run a simulation", async () => {
  makeLiar(1, LIES['gives a false share'][1])
  const { evidence, proofs } = await run()
  await here.resign(evidence, content => (content.simulated = true))
  const stops = JSON.parse(readFileSync(chain, 'utf8')).chain
  const accusedIf = async address => {
    const other = here.chainOf(HONEST, { chain: stops.with(1, { ...stops[1], address }) })
    return (await auditOf(evidence, { chain: other, proof: proofs[1] })).accused
  }
  expect(await accusedIf(here.designer.address)).toEqual(['the simulated beta'])
  await here.resign(evidence, content => (content.simulated = false))
  expect(await accusedIf(here.designer.address)).toEqual(['an unlisted node'])
  expect(await accusedIf(undefined)).toEqual(['the node that the evidence calls beta'])
})

test('a manufacturer whose disk has no room for its proof refuses', async () => {
  using _full = vi.spyOn(Proofs.prototype, 'hasRoomFor').mockReturnValue(false)
  await expect(here.run(chain)).rejects.toThrow('no room for the proof')
})

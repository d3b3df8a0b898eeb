import { hash } from 'node:crypto'
import { expect, test } from 'vitest'
import { signerOf } from '../../protocol/challenge.ts'
import { Manufacturer } from '../../protocol/manufacturer.ts'
import { hopPlans } from '../../protocol/planning/plan.ts'
import { planRun } from '../../protocol/planning/planner.ts'
import { newSeed, Randomness } from '../../protocol/randomness.ts'
import { multiplyAll } from '../../protocol/replay.ts'
import { secretsOf } from '../../protocol/run-secrets.ts'
import { secondHalf } from '../../protocol/wire/halves.ts'
import { commitmentOf } from '../../node/evidence/proof.ts'
import { Prover } from '../../node/manufacturer/prover.ts'
import { seededRandom } from '../../tools/seeded-random.ts'
import { LocalRun } from '../../tools/steps.ts'
import { randomInputs } from '../support/in-process.ts'

const shape = { counts: [[1], [2]], timeCount: 3, precision: 8, inHouse: false, locked: true }

test('a seed fixes every byte that is sent, and no two outputs or seeds share randomness', () => {
  const { table, manufacturers } = randomInputs(shape, seededRandom(1))
  using run = new LocalRun(planRun(shape), table, manufacturers)
  const [hop] = run.hops
  // With inputs of zero, an output is its randomness alone.
  const zeros = [...run.encrypt()].map(wire => wire.fill(0))
  const noWeights = manufacturers[0].map(rows => rows.map(() => Float64Array.of(1, 0)))
  const sentWith = seed => {
    using party = new Manufacturer(hop, noWeights, secretsOf(hop, seed))
    party.takePublicKey(run.keys[0])
    const sent = [party.makeLock(), ...multiplyAll(hop, party, zeros).map(secondHalf)]
    return sent.map(bytes => hash('sha256', bytes))
  }
  const seed = newSeed()
  const first = sentWith(seed)
  expect(first.length).toBeGreaterThan(2)
  expect(sentWith(seed)).toEqual(first)
  expect(new Set([...first, ...sentWith(newSeed())]).size).toBe(2 * first.length)
})

test("a seed, which a proof shows, does not give the last manufacturer's signing key", () => {
  const [last, seed] = [hopPlans(planRun(shape))[1], newSeed()]
  const [one, other] = [0, 1].map(() => signerOf(secretsOf(last, seed).signingKey))
  expect(one).not.toBe(other)
})

test('each purpose has a stream of its own, which serves once and is forgotten with the seed', () => {
  const randomness = new Randomness(newSeed())
  expect(randomness.take('one')(32)).not.toEqual(randomness.take('two')(32))
  expect(() => randomness.take('one')).toThrow('twice')
  randomness[Symbol.dispose]()
  expect(() => randomness.take('three')).toThrow('forgotten')
})

test("the system's own generator is back after any work, even work that fails", () => {
  const { getRandomValues } = crypto
  const fail = () => {
    expect(crypto.getRandomValues).not.toBe(getRandomValues)
    throw new Error('failed')
  }
  expect(() => new Randomness(newSeed()).drawing('work', fail)).toThrow('failed')
  expect(crypto.getRandomValues).toBe(getRandomValues)
})

test('a commitment binds the data and the weights, and two runs of the same ones look unrelated', () => {
  const seed = newSeed()
  const all = [
    commitmentOf(seed, ['data'], 'weights'),
    commitmentOf(seed, ['other'], 'weights'),
    commitmentOf(seed, ['data'], 'other')
  ]
  const admission = { data: [{ asReadHash: 'data' }], survivors: [[Float64Array.of(0.5, 0.5)]] }
  all.push(new Prover(admission).commitment, new Prover(admission).commitment)
  expect(new Set(all).size).toBe(5)
})

test('a run that has ended leaves no draft of a proof, however late its start is accepted', () => {
  const prover = new Prover({ data: [], survivors: [] })
  prover[Symbol.dispose]()
  prover.keepIn(() => expect.unreachable())
  expect(prover.seed.every(byte => byte === 0)).toBe(true)
})

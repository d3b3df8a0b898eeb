// The steps of a run in layers, and each protection that they rest on.
import { hash } from 'node:crypto'
import { describe, expect, test, vi } from 'vitest'
import { ckks } from '../../protocol/layers/ckks.ts'
import { LayersDesigner } from '../../protocol/layers/designer.ts'
import { layersErrorBound } from '../../protocol/layers/error-bound.ts'
import { OwnKeys } from '../../protocol/layers/keys.ts'
import { LayersManufacturer } from '../../protocol/layers/manufacturer.ts'
import {
  isSoundLayersPlan,
  KEY_SHARE_BYTES,
  LEVEL,
  PRIMES,
  SLOTS,
  turnsOf
} from '../../protocol/layers/plan.ts'
import { addTo, fromIntegers, toIntegers, WireReader } from '../../protocol/layers/polynomial.ts'
import { integersOf, largestShift, programOf, withIntegers } from '../../protocol/layers/program.ts'
import { drawMasks, freshHalves } from '../../protocol/layers/refresh.ts'
import { leadPhases } from '../../protocol/layers/replay.ts'
import { chancesIn } from '../../protocol/layers/result.ts'
import { decode, encode, usedCoefficients } from '../../protocol/layers/slots.ts'
import { newSeed, streamOf } from '../../protocol/randomness.ts'
import { failureOf } from '../../reliability/layered/diagram.ts'
import { decryptUnder, unmasked } from '../../tools/disclosure/layers-secrets.ts'
import { runLayers } from '../../tools/layers-steps.ts'
import { seededRandom } from '../../tools/seeded-random.ts'
import { largestDifference } from '../support/nodes.ts'
import { randomDiagram, randomWeights } from '../support/random-layers.ts'

const [COLUMNS, PRECISION] = [20, 8]
const random = seededRandom(1)
const diagram = randomDiagram([1, 2], 3, COLUMNS, random)
const types = [1, 2].map(count => randomWeights(count, COLUMNS, random))
const run = runLayers(
  diagram,
  types.map(type => [type]),
  PRECISION
)
const { plan, seeds, exchanges, opened } = run
const rounds = exchanges[0].filter(({ turn }) => 'round' in turn)
const bitsOf = integers => Math.log2(Math.max(...integers.map(value => Math.abs(Number(value)))))
const NOTHING = new Uint8Array()

/** The first manufacturer again, after so many of its turns. */
function replayed(turns) {
  const party = new LayersManufacturer(plan, plan.manufacturers[0], [types[0]], { seed: seeds[0] })
  for (const { input } of exchanges[0].slice(0, turns)) party.takeTurn(input)
  return party
}

test('the curve is within its bound, and the drowning noise is what parts it from the plain one', () => {
  const error = largestDifference(run.failure, failureOf(diagram, types, COLUMNS))
  expect(error).toBeLessThan(layersErrorBound(plan, 2, PRECISION))
  expect(error).toBeGreaterThan(0.1 * 10 ** -PRECISION)
})

test('the bound is under 20 units of the last digit, but for the widest plans at 12 digits', () => {
  for (let precision = 1; precision <= 11; precision++)
    expect(layersErrorBound({ width: 256, rounds: 200 }, 20, precision)).toBeLessThan(
      20 * 10 ** -precision
    )
  expect(layersErrorBound({ width: 96, rounds: 200 }, 20, 12)).toBeLessThan(20e-12)
})

describe('200 like layers', () => {
  const values = new Float64Array(100).fill(1 - 1e-9)
  const layers = new Array(200).fill({ entries: [{ working: 0, to: 0, from: 0, values }] })
  const program = programOf({ layers, width: 1 }, 200, 100)
  const scale = Number(PRIMES[5]) / 2

  test('do not round alike, so their errors stay within the bound', () => {
    const slots = program[0].map(({ entries }) =>
      decode(Array.from(entries[0].values, y => y / scale))
    )
    const drifts = Array.from(values, (value, slot) =>
      slots.reduce((sum, ofLayer) => sum + (ofLayer[slot] - value), 0)
    )
    expect(Math.max(...drifts.map(Math.abs))).toBeLessThan(
      layersErrorBound({ width: 1, rounds: 200 }, 0, 12)
    )
  })

  test('add up a small change to each of their integers, and an audit sees the sum', () => {
    const nudged = withIntegers(
      program,
      integersOf(program).map(integer => integer + 1)
    )
    expect(largestShift(program, program)).toBe(0)
    expect(largestShift(program, nudged) * scale).toBeGreaterThan(200 * 150)
  })
})

test('every message has the size that the plan gives, in the padding rounds too', () => {
  expect(plan.rounds).toBeGreaterThan(diagram.layers.length)
  for (const { turn, input, output } of exchanges.flat())
    expect([input.length, output.length]).toEqual([turn.reads, turn.writes])
  expect(new Set(rounds.map(({ input }) => input.length)).size).toBe(1)
})

test('unused slots hold zeros, and never a copy of a time', () => {
  const slots = decode([...encode([0.25, 0.5])])
  expect(largestDifference(slots, [0.25, 0.5, ...new Array(SLOTS - 2).fill(0)])).toBeLessThan(1e-15)
})

test('what the designer opens is 2^48 times a state, and needs every mask taken off', () => {
  for (const [round, { turn }] of rounds.slice(0, -1).entries()) {
    expect(bitsOf(unmasked(opened[round], seeds, plan, turn))).toBeLessThan(101)
    expect(bitsOf(unmasked(opened[round], seeds.slice(1), plan, turn))).toBeGreaterThan(149)
  }
})

test("21 manufacturers' masks cannot wrap", () => {
  const masks = drawMasks(streamOf(newSeed(), 'masks'), 10_000)
  const most = 3n << 149n
  expect(masks.every(mask => mask >= -most && mask <= most)).toBe(true)
  expect(21n * most + (1n << 102n)).toBeLessThan((PRIMES[0] * PRIMES[1] * PRIMES[2]) / 2n)
})

test("one manufacturer's share is padded, so that even its own key and masks do not explain it", () => {
  const leftOver = hop => {
    const { turn, input, output } = exchanges[hop].find(({ turn }) => turn.step === 'refresh')
    const [c1] = new WireReader(input).several(1, LEVEL.opened)
    const share = new WireReader(output).rows(LEVEL.opened, plan.width * SLOTS)
    const product = decryptUnder([seeds[hop]], [{ ...c1, values: c1.values.map(() => 0) }, c1])
    const rest = toIntegers(addTo(share, usedCoefficients([product], plan.width), -1))
    return fromIntegers(unmasked(rest, [seeds[hop]], plan, turn), LEVEL.opened)
  }
  expect(bitsOf(toIntegers(leftOver(0)))).toBeGreaterThan(150)
  expect(new Set(toIntegers(addTo(leftOver(0), leftOver(1))))).toEqual(new Set([0n]))
})

test("a refresh's second part has an error of its own, also where no mask lies", () => {
  const { turn, output } = rounds[0]
  const reader = new WireReader(output)
  reader.rows(LEVEL.opened, plan.width * SLOTS)
  const [c0] = ckks().transformed([reader.rows(LEVEL.state)])
  const coefficients = toIntegers(decryptUnder([seeds[0]], [c0, freshHalves(plan, turn)[0]]))
  const errors = coefficients.filter((_, at) => at % 64 >= 8).map(Number)
  expect(Math.hypot(...errors) / Math.sqrt(errors.length)).toBeCloseTo(3.2, 0)
})

test('no a′ is used twice, in one run or in two', () => {
  const wide = { ...plan, width: 32 }
  const all = [wide, { ...wide, seed: '00' }].flatMap(of =>
    [0, 1].flatMap(batch => [1, 2].flatMap(round => freshHalves(of, { batch, round })))
  )
  expect(new Set(all.map(({ values }) => hash('sha256', values))).size).toBe(16)
})

test('each c1 has a fresh Enc(0), so that it is no known function of the design', () => {
  const firstRoundOf = seed => {
    const program = programOf(diagram, plan.rounds, COLUMNS)
    using designer = new LayersDesigner(plan, [[1], [2]], program, { seed })
    const outputs = exchanges.map(all => all.map(({ output }) => output))
    const [, , c1] = leadPhases(designer, plan, [[1], [2]], hop => outputs[hop].shift())
    return hash('sha256', c1)
  }
  const seed = newSeed()
  expect(firstRoundOf(seed)).toBe(firstRoundOf(seed))
  expect(firstRoundOf(newSeed())).not.toBe(firstRoundOf(seed))
})

test('every round takes the same work, whatever its layer', () => {
  const program = programOf(diagram, plan.rounds, COLUMNS)
  using designer = new LayersDesigner(plan, [[1], [2]], program, { seed: newSeed() })
  using cleanup = new DisposableStack()
  const spies = [
    'multiplyPlain',
    'multiply',
    'multiplyInplace',
    'relinearizeInplace',
    'subInplace'
  ].map(name => cleanup.use(vi.spyOn(ckks().evaluator, name)))
  const { ask } = designer
  designer.ask = turn => ('round' in turn ? designer.askEvenly(turn) : ask.call(designer, turn))
  const outputs = exchanges.map(all => all.map(({ output }) => output))
  const works = leadPhases(designer, plan, [[1], [2]], hop => outputs[hop].shift()).map(() => {
    const [matrices, idle, real, ...rest] = spies.map(spy => spy.mock.calls.splice(0).length)
    return [matrices, idle + real, ...rest]
  })
  expect([...works].slice(2)).toEqual(new Array(4).fill([3, 3, 1, 2]))
})

describe('a manufacturer', () => {
  test('answers each round once, and nothing after the last', () => {
    using party = replayed(exchanges[0].length)
    expect(() => party.takeTurn(rounds[0].input)).toThrow('every round has been answered')
    expect(rounds.map(({ turn }) => turn.step)).toEqual(['refresh', 'refresh', 'refresh', 'finish'])
  })

  test('wipes its key with its last answer, and not before', () => {
    using wipe = vi.spyOn(OwnKeys.prototype, Symbol.dispose)
    using party = replayed(exchanges[0].length - 1)
    expect(wipe).not.toHaveBeenCalled()
    party.takeTurn(rounds.at(-1).input)
    expect(() => wipe.mock.contexts[0].factor(LEVEL.opened)).toThrow('forgotten')
  })

  test('masks the same c1 anew, if it is sent again as the next round', () => {
    using party = replayed(4)
    const shareIn = answer => new WireReader(answer).rows(LEVEL.opened, plan.width * SLOTS)
    const difference = addTo(
      shareIn(party.takeTurn(rounds[0].input)),
      shareIn(rounds[0].output),
      -1
    )
    expect(toIntegers(difference)).not.toContain(0n)
  })

  test('refuses a joint key without its own share', () => {
    using party = replayed(1)
    const shares = exchanges[0][1].input.slice().copyWithin(0, KEY_SHARE_BYTES)
    expect(() => party.takeTurn(shares)).toThrow('own key is not part')
  })

  test.each([
    ['out of range', input => input.slice().fill(255), 'out of range'],
    ['too short', input => input.subarray(1), 'wrong length']
  ])('refuses a c1 that is %s, and then answers nothing more', (_, spoil, words) => {
    using party = replayed(3)
    expect(() => party.takeTurn(spoil(rounds[0].input))).toThrow(words)
    expect(() => party.takeTurn(rounds[0].input)).toThrow('every round has been answered')
  })

  test('sends the same bytes from the same seed as ever, since old proofs must still be repeated', () => {
    const alone = { ...plan, seed: '01', manufacturers: ['only'] }
    const weights = [[Float64Array.of(0.25, 0.75)]]
    using party = new LayersManufacturer(alone, 'only', [weights[0]], { seed: new Uint8Array(32) })
    const share = party.takeTurn(NOTHING)
    const later = [...turnsOf(alone, [1])]
      .slice(1)
      .map(({ step, reads }) =>
        party.takeTurn(step === 'relinearisation key' ? share : new Uint8Array(reads))
      )
    expect(hash('sha256', Buffer.concat([share, ...later])).slice(0, 16)).toMatchInlineSnapshot(
      `"3ca1513f4c82ccde"`
    )
  })

  test.each([
    [{}, true],
    [{ width: 24 }, false],
    [{ width: 256, rounds: 200, columns: 513 }, false],
    [{ manufacturers: ['twice', 'twice'] }, false]
  ])('takes a plan with %j: %j', (changes, isSound) => {
    expect(isSoundLayersPlan({ ...plan, ...changes }, [1])).toBe(isSound)
  })
})

test('the designer checks a key or a weight when it comes, and never stops over what it opens', () => {
  using designer = new LayersDesigner(plan, [[1], [2]], programOf(diagram, plan.rounds, COLUMNS), {
    seed: newSeed()
  })
  const weight = exchanges[0][2]
  expect(() => designer.take(0, weight.turn, weight.output.slice().fill(255))).toThrow(
    'out of range'
  )
  const [share] = exchanges[0]
  expect(() => designer.take(0, share.turn, share.output.slice().fill(0, -32))).toThrow('X25519')
  // These answers are to another designer's rounds, so all that it opens is nonsense.
  const outputs = exchanges.map(all => all.map(({ output }) => output))
  expect([...leadPhases(designer, plan, [[1], [2]], hop => outputs[hop].shift())]).toHaveLength(6)
  expect(() => chancesIn(designer.failure(), 1e-6)).toThrow('not a probability')
})

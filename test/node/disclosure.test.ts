// What each party is sent.
import { join } from 'node:path'
import fc from 'fast-check'
import { afterEach, beforeAll, expect, it, vi } from 'vitest'
import { loadStudy } from '../../config/study.ts'
import { Link } from '../../node/network/link.ts'
import { encodeMessage } from '../../protocol/wire/messages.ts'
import { systemCurve } from '../../reliability/curve.ts'
import { padSignature } from '../../reliability/padding.ts'
import { isMonotone, rowCount, workingInRow } from '../../reliability/signature.ts'
import { makeJob } from '../../node/job.ts'
import { arrange, exponential, largestDifference, testNode } from '../support/nodes.ts'
import { scratch } from '../support/scratch.ts'
import { SHAPES } from '../support/shapes.ts'

let designer, makers
beforeAll(async () => {
  ;[designer, ...makers] = await Promise.all(
    ['carmaker', 'alpha', 'beta', 'gamma'].map(name => testNode(name))
  )
})
afterEach(() => vi.restoreAllMocks())

async function observe(job) {
  const [send, write] = [vi.spyOn(Link.prototype, 'send'), vi.spyOn(Link.prototype, 'write')]
  const result = await designer.node.run(job)
  const messages = send.mock.calls.map(([message]) => message)
  const sizes = [
    ...messages.map(message => `${message.kind} ${encodeMessage(message).length}`),
    ...write.mock.calls.map(([bytes]) => `data ${bytes.length}`)
  ].sort()
  vi.restoreAllMocks()
  const invitations = messages
    .filter(({ kind }) => kind === 'invite')
    .map(invitation => ({ ...invitation, run: '', fingerprint: '' }))
  return {
    result,
    messages,
    sizes,
    invitations: invitations.sort((one, other) =>
      one.types[0].name.localeCompare(other.types[0].name)
    )
  }
}

it('two designs with the same counts give the same message sizes, and invitations but for the fingerprint', async () => {
  const { job } = arrange(designer, makers, SHAPES.trio)
  const one = await observe(job)
  const other = await observe({
    ...job,
    table: { signature: job.table.signature.map(value => Number(value === 1)), inHouse: [] }
  })
  expect(largestDifference(one.result.survival, other.result.survival)).toBeGreaterThan(0.1)
  expect(one.invitations).toHaveLength(3)
  expect([other.invitations, other.sizes]).toEqual([one.invitations, one.sizes])
})

it("no message has a type name but its own maker's invitation, and the result has only what is stated", async () => {
  const { messages, result } = await observe(arrange(designer, makers, SHAPES.trio).job)
  const named = messages
    .map(message => [
      message.previous,
      Buffer.from(encodeMessage(message))
        .toString('latin1')
        .match(/(alpha|beta|gamma)(-type\d)?/g)
    ])
    .filter(([, names]) => names)
  expect(new Set(named)).toEqual(
    new Set([
      [null, ['alpha-type0']],
      [makers[0].id, ['beta-type0']],
      [makers[1].id, ['gamma-type0']]
    ])
  )
  expect(result.methods).toEqual(
    makers.map(({ name }) => ({
      manufacturer: name,
      type: `${name}-type0`,
      method: 'exponential',
      supportedUntil: 3,
      testedUntil: 3,
      unsettledWarnings: false,
      digest: expect.any(String)
    }))
  )
})

const studyWith = pad =>
  loadStudy(
    join(
      scratch({
        'design.yaml': 'types: { alpha-type0: [a], beta-type0: [b] }\nblocks: { parallel: [a, b] }',
        'chain.yaml': `design: design.yaml\ntimes: [0.5, 1, 2, 3, 4]\nprecision: 3\nchain: [{ name: alpha, types: [alpha-type0] }, { name: beta, types: [beta-type0] }]\npad: ${pad}`
      }),
      'chain.yaml'
    )
  )

it('padding states the larger count, and leaves the curve within its bound', async () => {
  arrange(designer, makers, SHAPES.pair)
  const { invitations, result } = await observe(
    makeJob(
      await studyWith('{ alpha-type0: 2 }'),
      makers.map(maker => maker.address)
    )
  )
  expect(invitations[0].types).toEqual([{ name: 'alpha-type0', count: 2 }])
  expect(
    largestDifference(
      result.survival,
      result.times.map(time => 1 - Math.expm1(-0.3 * time) * Math.expm1(-0.5 * time))
    )
  ).toBeLessThanOrEqual(result.errorBound)
})

it.each([
  ['{ alpha-type0: 500000 }', 'with "pad"'],
  ['{ alpha: 3 }', 'no type of the design'],
  ['{ alpha-type0: }', 'pad']
])('refuses the pad %s', async (pad, problem) => {
  await expect(studyWith(pad)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(problem)
  })
})

it('padding changes no curve, whatever the counts', () => {
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.integer({ min: 1, max: 4 }), fc.nat(4)), { minLength: 1, maxLength: 3 }),
      fc.integer({ min: 1, max: 6 }),
      (types, needed) => {
        const counts = types.map(([count]) => count)
        const working = Float64Array.from({ length: rowCount(counts) }, (_, row) =>
          Math.min(
            1,
            workingInRow(counts, row).reduce((sum, l, type) => sum + l * l * (type + 1), 0) /
              needed /
              4
          )
        )
        const signature = { types: [], counts, working, failing: working.map(value => 1 - value) }
        const padded = padSignature(
          signature,
          types.map(([count, spare]) => count + spare)
        )
        const [before, after] = [signature, padded].map(table =>
          systemCurve(
            table,
            table.counts.map((count, type) =>
              exponential(type + 0.5).survivorCounts(count, [0.1, 1])
            ),
            [0.1, 1]
          )
        )
        expect(isMonotone(padded)).toBe(true)
        expect(
          largestDifference(
            [...before.survival, ...before.failure],
            [...after.survival, ...after.failure]
          )
        ).toBeLessThan(1e-14)
      }
    ),
    { seed: 1, numRuns: 200 }
  )
})

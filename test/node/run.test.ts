import { afterEach, beforeAll, describe, expect, it, vi } from 'vitest'
import { Link } from '../../node/network/link.ts'
import { Workers } from '../../node/threads/workers.ts'
import { bytesByParty } from '../../protocol/planning/traffic.ts'
import { shapeUnder } from '../../protocol/planning/plan.ts'
import { planRun } from '../../protocol/planning/planner.ts'
import { arrange, largestDifference, peer, testNode } from '../support/nodes.ts'
import { SHAPES } from '../support/shapes.ts'

let designer, makers
beforeAll(async () => {
  ;[designer, ...makers] = await Promise.all(
    ['carmaker', 'alpha', 'beta', 'gamma'].map(name => testNode(name))
  )
})
afterEach(() => vi.restoreAllMocks())

describe('a run between nodes', () => {
  it.each(['single', 'trio', 'inHouse', 'wide'])(
    'gives the curve within its bound, in the bytes planned: %s',
    async name => {
      const { job, truth } = arrange(designer, makers, SHAPES[name])
      const result = await designer.node.run(job)
      expect(largestDifference(result.survival, truth)).toBeLessThanOrEqual(result.errorBound)
      const planned = bytesByParty(planRun(shapeUnder(2, job.shape))).reduce(
        (sum, bytes) => sum + bytes
      )
      expect(result.bytes).toBeGreaterThan(planned)
      expect(result.bytes).toBeLessThan(1.01 * planned)
    }
  )

  it.each([2, 3])('gives the same with %d lanes on every node', async lanes => {
    vi.spyOn(Workers.prototype, 'lanesFor').mockReturnValue(lanes)
    const { job, truth } = arrange(designer, makers, SHAPES.wide)
    const result = await designer.node.run(job)
    expect(largestDifference(result.survival, truth)).toBeLessThanOrEqual(result.errorBound)
  })

  it("prefers a manufacturer's own address for its neighbour to the designer's", async () => {
    const { job, truth } = arrange(designer, makers, SHAPES.trio)
    makers[0].settings.peers.find(listed => listed.name === 'beta').address =
      makers[2].address.replace(/\/p2p.*/, '')
    await expect(designer.node.run(job)).rejects.toThrow('alpha cannot reach beta')
    expect((await designer.node.check(job))[0].problem.message).toBe('alpha cannot reach beta')
    arrange(designer, makers, SHAPES.trio)
    expect(largestDifference((await designer.node.run(job)).survival, truth)).toBeLessThan(0.03)
  })
})

describe('a refusal names who refused, and comes before any key or ciphertext', () => {
  const without = (maker, name) => {
    maker.settings.peers = maker.settings.peers.filter(listed => listed.name !== name)
  }
  it.each([
    [
      'an unlisted designer',
      () => without(makers[1], 'carmaker'),
      'beta refused: it does not list this node as a designer'
    ],
    [
      'a designer listed as a manufacturer',
      () => {
        makers[1].settings.peers[0].role = 'manufacturer'
      },
      'beta refused: it does not list this node as a designer'
    ],
    [
      'an unlisted next hop',
      () => without(makers[0], 'beta'),
      'alpha refused: it does not list beta, which comes after it'
    ],
    [
      'a next hop listed as a designer',
      () => {
        makers[0].settings.peers[1].role = 'designer'
      },
      'alpha refused: it does not list beta'
    ],
    [
      'an unlisted previous hop',
      () => without(makers[2], 'beta'),
      'gamma refused: it does not list beta, which comes before it'
    ],
    [
      'an unknown type',
      job => {
        job.stops[2].types[0].name = 'other'
      },
      'gamma refused: it offers you no type "other"'
    ],
    [
      'a unit on one side only',
      job => {
        job.unit = 'years'
      },
      'alpha refused: its data for "alpha-type0" have no unit'
    ],
    [
      'the designer in the middle, though it is listed as a manufacturer too',
      job => {
        for (const maker of makers) maker.settings.peers.push(peer(designer, 'manufacturer'))
        Object.assign(job.stops[1], { id: designer.id, address: designer.address })
      },
      'alpha refused: the chain puts the designer next to it'
    ]
  ])('%s', async (_, spoil, message) => {
    const { job } = arrange(designer, makers, SHAPES.trio)
    spoil(job)
    const write = vi.spyOn(Link.prototype, 'write')
    await expect(designer.node.run(job)).rejects.toMatchObject({
      outcome: 'refused',
      message: expect.stringContaining(message)
    })
    expect(write).not.toHaveBeenCalled()
  })
})

describe('a failure names the party', () => {
  it('when it is down', async () => {
    const gone = await testNode('gone')
    const { job } = arrange(designer, [makers[0], gone], SHAPES.pair)
    await gone.node.stop()
    await expect(designer.node.run(job)).rejects.toMatchObject({
      outcome: 'failed',
      message: expect.stringMatching(/cannot reach gone.*nothing listens/)
    })
  })

  it('when another node is at its address', async () => {
    const { job } = arrange(designer, makers, SHAPES.pair)
    job.stops[1].address = makers[2].address.replace(makers[2].id, makers[1].id)
    await expect(designer.node.run(job)).rejects.toMatchObject({
      outcome: 'failed',
      message: expect.stringMatching(/cannot reach beta.*another id/)
    })
  })
})

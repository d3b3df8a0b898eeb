import { appendFileSync, readFileSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { afterEach, beforeAll, describe, expect, it, vi } from 'vitest'
import { parseDestination } from '../../node/network/address.ts'
import { Approvals } from '../../node/home/approvals.ts'
import { homeAt } from '../../node/home/home.ts'
import { invitationFor } from '../../node/designer/invitations.ts'
import { Link } from '../../node/network/link.ts'
import { readLog } from '../../node/home/log.ts'
import { Network } from '../../node/network/network.ts'
import { RUN_PROTOCOLS, TABLE_PROTOCOLS } from '../../node/network/protocols.ts'
import { Records } from '../../node/home/records.ts'
import { tableReceived } from '../../protocol/wire/messages.ts'
import { answer } from '../../protocol/wire/answers.ts'
import { hopPlan, shapeUnder } from '../../protocol/planning/plan.ts'
import { traffic } from '../../protocol/planning/traffic.ts'
import { planRun } from '../../protocol/planning/planner.ts'
import { arrange, largestDifference, peer, testNode } from '../support/nodes.ts'
import { scratch } from '../support/scratch.ts'
import { SHAPES } from '../support/shapes.ts'

const home = homeAt(scratch())
const never = new AbortController().signal
let designers, designer, makers, stranger
beforeAll(async () => {
  designers = await Promise.all(
    ['one', 'two', 'three'].map(name => testNode(name, { circuits: true }))
  )
  designer = designers[0]
  makers = [
    await testNode('alpha', { records: new Records(home), circuits: true }),
    await testNode('beta', { circuits: true })
  ]
  stranger = await testNode('stranger', { circuits: true })
})
afterEach(() => vi.restoreAllMocks())

const setPolicy = (maker, policy) => {
  maker.settings = { ...maker.settings, policy: { ...maker.settings.policy, ...policy } }
}
async function expectRight({ job, truth }, by = designer, options = {}) {
  const result = await by.node.run(job, options)
  expect(largestDifference(result.survival, truth)).toBeLessThanOrEqual(result.errorBound)
}

describe('policy', () => {
  it.each([
    ['maxTimes', 4, 5],
    ['maxComponents', 1, 2],
    ['maxPrecision', 2, 3],
    ['maxBytes', 1000, 1e7],
    ['runsAtOnce', 0, 16]
  ])('%s refuses by name, and check says so first', async (rule, low, enough) => {
    const { job } = arrange(designer, makers, SHAPES.pair)
    setPolicy(makers[0], { [rule]: low })
    expect((await designer.node.check(job)).map(verdict => verdict.status)).toEqual([
      'refuses',
      'accepts'
    ])
    await expect(designer.node.run(job)).rejects.toMatchObject({
      outcome: 'refused',
      message: `alpha refused: its policy has ${rule}: ${low}`
    })
    setPolicy(makers[0], { [rule]: enough })
    expect((await designer.node.check(job)).map(verdict => verdict.status)).toEqual([
      'accepts',
      'accepts'
    ])
  })

  it('keeps a designer to its types', async () => {
    const arranged = arrange(designers, makers, SHAPES.pair)
    makers[1].settings.peers[0].types = ['another']
    await expect(designer.node.run(arranged.job)).rejects.toThrow(
      'beta refused: its entry for you has "types" without "beta-type0"'
    )
    await expectRight(arranged, designers[1])
  })

  it("counts each designer's runs a day, simultaneous ones too, and adds those that only the log has", async () => {
    const arranged = arrange(designers, makers, SHAPES.pair)
    setPolicy(makers[0], { runsPerDay: 2 })
    const outcomes = await Promise.allSettled(
      [1, 2, 3, 4].map(() => designers[2].node.run(arranged.job))
    )
    expect(outcomes.map(({ status }) => status).sort()).toEqual([
      'fulfilled',
      'fulfilled',
      'rejected',
      'rejected'
    ])
    await expectRight(arranged)
    appendFileSync(home.logFile, '{"version":1,"time":"20')
    const restarted = new Records(home)
    restarted.log({
      event: 'started',
      role: 'manufacturer',
      peer: designers[2].id,
      run: 'cd'.repeat(16),
      text: 'after a torn line'
    })
    const again = new Records(home)
    await again.recallRuns()
    const runsOf = () => Object.keys(again.usage.of(designers[2].id).runs)
    expect(runsOf()).toHaveLength(3)
    vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 25 * 3600e3)
    expect(runsOf()).toEqual([])
  })
})

describe('manual approval', () => {
  const approvals = new Approvals(home.requestsFolder)
  const decide = state => {
    for (const request of approvals.list()) approvals.save({ ...request, state })
  }
  const manual = () => {
    const arranged = arrange(designers, makers, SHAPES.pair)
    setPolicy(makers[0], { approval: 'manual' })
    return arranged
  }

  it('is not asked for by check, and is waited for on request', async () => {
    const arranged = manual()
    expect((await designer.node.check(arranged.job))[0].status).toBe('needs approval')
    expect(approvals.list()).toEqual([])
    await expect(designer.node.run(arranged.job)).rejects.toMatchObject({
      outcome: 'refused',
      message: expect.stringContaining('alpha has yet to approve')
    })
    await expectRight({ ...arranged, job: { ...arranged.job, wait: true } }, designer, {
      onEvent: event => {
        if (event.kind === 'notice') decide('approved')
      }
    })
    await expectRight(arranged)
  })

  it.each([
    ['designer', job => job, 1],
    ['times', job => ({ ...job, times: job.times.with(4, 3.0001) })],
    ['precision', job => ({ ...job, shape: { ...job.shape, precision: 4 } })],
    [
      'count',
      job => ({
        ...job,
        shape: { ...job.shape, counts: [[3], [1]] },
        stops: job.stops.with(0, { ...job.stops[0], types: [{ name: 'alpha-type0', count: 3 }] })
      })
    ],
    [
      'neighbours',
      job => ({ ...job, shape: { ...job.shape, counts: [[2]] }, stops: job.stops.slice(0, 1) })
    ]
  ])('does not cover another %s', async (_, change, by = 0) => {
    const { job } = manual()
    expect((await designer.node.check(job))[0].status).toBe('accepts')
    expect((await designers[by].node.check(change(job)))[0].status).toBe('needs approval')
  })

  it('can be withdrawn', async () => {
    decide('rejected')
    await expect(designer.node.run({ ...manual().job, wait: true })).rejects.toThrow(
      'alpha refused: it has rejected these terms'
    )
    decide('approved')
  })

  it('leaves each request, decision and outcome in the log, and no probability', async () => {
    const events = new Set((await Array.fromAsync(readLog(home.logFile))).map(entry => entry.event))
    expect([...events]).toEqual(
      expect.arrayContaining([
        'check',
        'request',
        'refused',
        'waiting',
        'accepted',
        'started',
        'done'
      ])
    )
    expect(readFileSync(home.logFile, 'utf8')).not.toMatch(/0\.\d{5}/)
  })
})

it('gives ten runs at once, from three designers, each its own curve', async () => {
  const runs = Array.from({ length: 10 }, (_, index) =>
    arrange(designers, makers, SHAPES.pair, 0.5 + index)
  )
  await Promise.all(runs.map((run, index) => expectRight(run, designers[index % 3])))
})

it('frees the run along the chain when the designer cancels', async () => {
  const arranged = arrange(designer, makers, SHAPES.pair)
  const cancel = new AbortController()
  await expect(
    designer.node.run(arranged.job, {
      signal: cancel.signal,
      onEvent: () => cancel.abort(new Error('cancelled'))
    })
  ).rejects.toThrow('cancelled')
  await vi.waitFor(
    () => expect([designer, ...makers].flatMap(party => party.node.runs())).toEqual([]),
    4000
  )
  await expectRight(arranged)
})

it('ends a run under way when the next manufacturer is no longer listed', async () => {
  const { job } = arrange(designer, makers, SHAPES.pair)
  const onEvent = event => {
    if (event.kind !== 'accepted') return
    makers[0].settings.peers.pop()
    makers[0].node.dropUnlisted()
  }
  await expect(designer.node.run(job, { onEvent })).rejects.toThrow(
    'alpha refused: it does not list beta'
  )
})

it('retries a dropped link from the start', async () => {
  const keys = []
  const { keyBytes } = traffic(hopPlan(planRun(shapeUnder(2, SHAPES.single)), 0))
  const { write } = Link.prototype
  vi.spyOn(Link.prototype, 'write').mockImplementation(async function (bytes) {
    if (bytes.length === keyBytes && keys.push(bytes) === 1) this.close()
    return write.call(this, bytes)
  })
  await expectRight(arrange(designer, makers, SHAPES.single))
  expect(keys).toHaveLength(2)
  expect(Buffer.compare(keys[0], keys[1])).not.toBe(0)
})

it('names a manufacturer that is shutting down', async () => {
  const leaving = await testNode('leaving')
  const { job } = arrange(designer, [makers[0], leaving], SHAPES.pair)
  await expect(
    designer.node.run(job, {
      onEvent: event => {
        if (event.kind === 'accepted') void leaving.node.stop()
      }
    })
  ).rejects.toThrow('leaving is shutting down')
})

it('says so when a node speaks another version', async () => {
  const newer = await Network.create({
    key: stranger.key,
    listen: ['/ip4/127.0.0.1/tcp/0'],
    admits: () => true,
    warn: () => {}
  })
  await newer.handle('/survseal/run/99', () => {})
  await newer.start()
  const { job } = arrange(designer, [{ ...stranger, address: newer.addresses[0] }], SHAPES.single)
  await expect(designer.node.run(job)).rejects.toThrow('stranger speaks another version')
  await newer.stop()
})

it('takes a table from the agreed predecessor alone, and once', async () => {
  const { job } = arrange(designers, makers, SHAPES.pair)
  const run = 'ab'.repeat(16)
  const session = await designer.node.network.open(job.stops[1], RUN_PROTOCOLS[1], never)
  session.send(invitationFor(job, planRun(job.shape), 1, run, false))
  expect((await session.receive(answer)).kind).toBe('accept')
  const offer = async from => {
    const link = await from.node.network.open(job.stops[1], TABLE_PROTOCOLS[1], never)
    link.send({ kind: 'table', run })
    return Promise.race([link.receive(tableReceived).catch(() => 'closed'), sleep(1000, 'kept')])
  }
  expect([
    await offer(designer),
    await offer(designers[1]),
    await offer(makers[0]),
    await offer(makers[0])
  ]).toEqual(['closed', 'closed', 'kept', 'closed'])
  session.close()
})

it('reaches a node by name and over IPv6', async context => {
  const six = await testNode('six', { listen: ['/ip6/::1/tcp/0'] }).catch(() =>
    context.skip('this machine has no IPv6 loopback')
  )
  const arranged = arrange(designer, [makers[0], six], SHAPES.pair)
  arranged.job.stops[0].address = makers[0].address.replace('/ip4/127.0.0.1', '/dns4/localhost')
  await expectRight(arranged)
})

describe.each(['the designer', 'a third party'])('a relay run by %s', whose => {
  let relay, hidden
  const open = () => {
    relay.settings = {
      ...relay.settings,
      relay: true,
      peers: [...hidden, designer].map(party => peer(party, 'manufacturer'))
    }
  }
  const connected = () =>
    vi.waitFor(
      () => expect(hidden.flatMap(party => party.node.network.problems)).toEqual([]),
      10_000
    )
  beforeAll(async () => {
    relay = whose === 'the designer' ? designer : designers[1]
    hidden = await Promise.all(
      ['left', 'right'].map(name =>
        testNode(name, { circuits: true, listen: [`${relay.address}/p2p-circuit`] })
      )
    )
    expect(hidden[0].node.network.problems).toEqual([
      expect.stringContaining('a node that it does not list')
    ])
    open()
    await connected()
  })

  it('joins two neighbours that listen on no port, while a stranger gets nowhere', async () => {
    const arranged = arrange(designer, hidden, SHAPES.pair)
    const targets = [relay, ...hidden].map(party => parseDestination(party.address))
    const opened = []
    let tries = 0
    let running = true
    const pester = async () => {
      for (; running || tries < 12; tries++) {
        const protocol = [
          RUN_PROTOCOLS[1],
          TABLE_PROTOCOLS[2],
          '/libp2p/circuit/relay/0.2.0/hop',
          '/ipfs/id/1.0.0'
        ][tries % 4]
        await stranger.node.network.open(targets[tries % 3], protocol, never).then(
          link => opened.push(link),
          () => {}
        )
      }
    }
    await Promise.all([
      expectRight(arranged).finally(() => {
        running = false
      }),
      pester()
    ])
    expect(opened).toEqual([])
  })

  it('carries nothing while it is off, and is rejoined after a drop', async () => {
    const arranged = arrange(designer, hidden, SHAPES.pair)
    relay.settings = { ...relay.settings, peers: [] }
    relay.node.network.dropUnlisted()
    open()
    relay.settings.relay = false
    await vi.waitFor(
      () =>
        expect(hidden[1].node.network.problems).toEqual([expect.stringContaining('relay: true')]),
      10_000
    )
    await expect(designer.node.run(arranged.job)).rejects.toMatchObject({ outcome: 'failed' })
    open()
    await connected()
    await expectRight(arranged)
  })
})

// Unlisted neighbours, a designer's own names and policy, and runs that go nowhere.
import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import { fingerprintFor, invitationFor } from '../../node/designer/invitations.ts'
import { homeAt } from '../../node/home/home.ts'
import { Records } from '../../node/home/records.ts'
import { Link } from '../../node/network/link.ts'
import { PRESENCE_PROTOCOL, RUN_PROTOCOLS, TABLE_PROTOCOLS } from '../../node/network/protocols.ts'
import { Thread } from '../../node/threads/thread.ts'
import { shapeUnder } from '../../protocol/planning/plan.ts'
import { planRun } from '../../protocol/planning/planner.ts'
import { tableReceived } from '../../protocol/wire/messages.ts'
import { ANSWERS } from '../../protocol/wire/answers.ts'
import { arrange, largestDifference, peer, testNode } from '../support/nodes.ts'
import { scratch } from '../support/scratch.ts'
import { SHAPES } from '../support/shapes.ts'

const never = new AbortController().signal
let logged = []
const withLog = name =>
  testNode(name, {
    records: new Records(homeAt(scratch()), entry => logged.push({ name, ...entry }))
  })
const [designer, other, ...makers] = await Promise.all([
  testNode('carmaker'),
  testNode('other'),
  ...['alpha', 'beta', 'gamma'].map(withLog)
])
const [alpha, beta] = makers
const setPolicy = (party, policy) =>
  (party.settings = { ...party.settings, policy: { ...party.settings.policy, ...policy } })
const failures = () =>
  logged
    .filter(({ event }) => event === 'failed')
    .map(({ name, text }) => `${name}: ${text}`)
    .sort()
beforeEach(() => (logged = []))
afterEach(() => vi.restoreAllMocks())

/** Each lists the designers alone, and takes the first one's word for its neighbours. */
function amongStrangers() {
  const arranged = arrange([designer, other], makers, SHAPES.trio)
  for (const { settings } of makers)
    settings.peers = [
      { ...peer(designer, 'designer'), policy: { neighbours: 'any' } },
      peer(other, 'designer')
    ]
  return arranged
}

it("checks and runs with unlisted neighbours, on one designer's word and not on another's", async () => {
  const { job, truth } = amongStrangers()
  expect((await designer.node.check(job)).map(({ status }) => status)).toEqual(
    Array(3).fill('accepts')
  )
  const result = await designer.node.run(job)
  expect(largestDifference(result.survival, truth)).toBeLessThanOrEqual(result.errorBound)
  await expect
    .poll(() => beta.node.network.isConnectedTo(alpha.id), { timeout: 30_000 })
    .toBe(false)
  await expect(other.node.run(job)).rejects.toThrow('beta refused: it does not list alpha')
})

it("lets a neighbour in for an accepted run's table alone", async () => {
  const { job } = amongStrangers()
  const run = 'ab'.repeat(16)
  const fate = async (from, protocol, id = run) => {
    const link = await from.node.network.open(job.stops[1], protocol, never).catch(error => error)
    if (!(link instanceof Link)) return 'shut out'
    link.send({ kind: 'table', run: id })
    const kept = new Promise(resolve => setTimeout(resolve, 1500, 'kept'))
    return Promise.race([link.receive(tableReceived).catch(() => 'shut out'), kept])
  }
  expect(await fate(alpha, TABLE_PROTOCOLS[2])).toBe('shut out')
  const session = await designer.node.network.open(job.stops[1], RUN_PROTOCOLS[2], never)
  const { fingerprint } = fingerprintFor(designer.key, job, 1)
  session.send({
    ...invitationFor(job, planRun(shapeUnder(2, job.shape)), 1, run, false),
    fingerprint
  })
  expect((await session.receive(ANSWERS[2])).kind).toBe('accept')
  for (const protocol of [RUN_PROTOCOLS[2], PRESENCE_PROTOCOL, TABLE_PROTOCOLS[1]])
    expect(await fate(alpha, protocol)).toBe('shut out')
  expect(await fate(makers[2], TABLE_PROTOCOLS[2])).toBe('shut out')
  expect(await fate(alpha, TABLE_PROTOCOLS[2], 'cd'.repeat(16))).toBe('shut out')
  expect(await fate(alpha, TABLE_PROTOCOLS[2])).toBe('kept')
  expect(await fate(alpha, TABLE_PROTOCOLS[2])).toBe('shut out')
  session.close()
  await expect
    .poll(() => beta.node.network.isConnectedTo(alpha.id), { timeout: 30_000 })
    .toBe(false)
})

it('gives all its reasons at once, and nothing more of a type that is not allowed', async () => {
  const { job } = arrange(designer, makers, SHAPES.inHouse)
  setPolicy(alpha, { maxTimes: 1, maxPrecision: 1 })
  alpha.settings.peers = [{ ...peer(designer, 'designer'), types: ['alpha-type0'] }]
  const { message } = await designer.node.run({ ...job, unit: 'hours' }).catch(error => error)
  expect(message.split('\n').filter(line => line.startsWith('alpha'))).toEqual(
    [
      'does not list beta',
      'maxTimes: 1',
      'maxPrecision: 1',
      'data for "alpha-type0" have no unit',
      '"types" without "alpha-type1"'
    ].map(text => expect.stringContaining(text))
  )
})

it("serves a type under the designer's name for it", async () => {
  const { job, truth } = arrange(designer, makers, SHAPES.single)
  alpha.settings.offers = new Map([['K-7', alpha.settings.offers.get('alpha-type0')]])
  await expect(designer.node.run(job)).rejects.toThrow('offers you no type')
  Object.assign(alpha.settings.peers[0], { types: ['K-7'], names: { 'alpha-type0': 'K-7' } })
  const result = await designer.node.run(job)
  expect(largestDifference(result.survival, truth)).toBeLessThanOrEqual(result.errorBound)
  expect(JSON.stringify(result)).not.toContain('K-7')
})

/** Those threads never do the work, while their nodes' heartbeats go on. */
function stallAt(call) {
  const { ask } = Thread.prototype
  return vi.spyOn(Thread.prototype, 'ask').mockImplementation(function (request) {
    return request.call === call ? new Promise(() => {}) : ask.call(this, request)
  })
}

it("logs a designer's cancelling as that, though a neighbour hears of it late", async () => {
  const { job } = arrange(designer, makers, SHAPES.trio)
  const spy = stallAt('multiply')
  const cancel = new AbortController()
  const running = designer.node.run(job, { signal: cancel.signal }).catch(error => error)
  await expect
    .poll(() => spy.mock.calls.some(([{ call }]) => call === 'multiply'), { timeout: 60_000 })
    .toBe(true)
  const { close } = Link.prototype
  let delay = 0
  vi.spyOn(Link.prototype, 'close').mockImplementation(function () {
    setTimeout(() => close.call(this), this.protocol === RUN_PROTOCOLS[2] ? (delay += 150) : 0)
  })
  cancel.abort()
  await running
  await expect
    .poll(failures, { timeout: 30_000 })
    .toEqual(makers.map(({ name }) => `${name}: carmaker ended the run, or its link failed`))
})

it('gives up on a designer that only sends heartbeats', async () => {
  const { job } = arrange(designer, makers, SHAPES.single)
  setPolicy(alpha, { maxIdleMinutes: 0.03 })
  stallAt('encrypt')
  await expect(designer.node.run(job)).rejects.toThrow('alpha gave the run up')
  expect(alpha.node.runs()).toEqual([])
})

it('gives up on a manufacturer that only sends heartbeats, before and after it accepts', async () => {
  const { job } = arrange(designer, makers, SHAPES.single)
  setPolicy(designer, { maxIdleMinutes: 0.03 })
  stallAt('multiply')
  await expect(designer.node.run(job)).rejects.toThrow(/nothing has moved .* waiting for alpha/)
  alpha.settings.offers.get('alpha-type0').contribute = () => new Promise(() => {})
  await expect(designer.node.run(job)).rejects.toThrow('alpha is connected, but has not answered')
})

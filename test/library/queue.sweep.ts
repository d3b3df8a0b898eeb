// The daemons run in this process. queue-kills.sweep.ts uses the commands, and kills.
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterEach, expect, test, vi } from 'vitest'
import { check } from '../../library/check.ts'
import { run } from '../../library/curves.ts'
import { startHomeNode } from '../../library/daemon.ts'
import { cancelRun, listRuns, queueRun } from '../../library/queue/runs.ts'
import { decideRequest, listRequests } from '../../library/requests.ts'
import { nodeStatus } from '../../library/status.ts'
import { loadStudy, shapeOf } from '../../config/study.ts'
import { hopPlan } from '../../protocol/planning/plan.ts'
import { planRun } from '../../protocol/planning/planner.ts'
import { traffic } from '../../protocol/planning/traffic.ts'
import { Link } from '../../node/network/link.ts'
import { logOf, parties, TRUE_SURVIVAL, until } from '../support/queue.ts'

const quiet = { onWarning: () => {} }
let cleanup = new AsyncDisposableStack()
afterEach(async () => {
  vi.restoreAllMocks()
  await cleanup.disposeAsync()
  cleanup = new AsyncDisposableStack()
})

async function site(options?) {
  const made = cleanup.use(await parties(options))
  const home = made.designer.home.folder
  const out = join(made.study, 'out')
  const start = async daemon =>
    cleanup.adopt(await startHomeNode(daemon.home.folder, () => {}), node => node.stop())
  const queue = (folder = out) => queueRun(made.chainFile, { home, out: folder }, quiet)
  const expectRun = fields =>
    until(async () => expect((await listRuns(home)).runs).toMatchObject([fields]))
  return Object.assign(made, { home, out, up: start, queue, expectRun })
}
const MANUAL = { policy: { approval: 'manual' } }
const why = pattern => ({ why: expect.stringMatching(pattern) })

test('a rejection ends a queued run while the others are offline, and waiting logs little', async () => {
  const { designer, makers, up, queue, expectRun, chainFile, home } = await site(MANUAL)
  await Promise.all([up(designer), up(makers[0])])
  const { manufacturers } = await check(chainFile, { home }, quiet)
  expect(manufacturers.map(({ status }) => status)).toEqual([
    'needs approval',
    'unreachable',
    'unreachable'
  ])

  const { id } = await queue()
  const offline = { ...why(/offline/), lastSeen: null }
  await expectRun({
    state: 'waiting',
    waitingFor: [{ ...why(/approve/), lastSeen: expect.any(String) }, offline, offline]
  })
  const first = makers[0].home.folder
  await until(async () =>
    expect((await nodeStatus(first)).waitingDesigners).toMatchObject([{ name: 'designer' }])
  )
  expect((await nodeStatus(home)).waitingRuns).toMatchObject([{ id }])
  await expect(queue()).rejects.toMatchObject({ code: 'folder-in-use' })

  decideRequest(first, listRequests(first)[0].id, 'rejected')
  await expectRun({ state: 'failed', waitingFor: [], ...why(/makerA refused: it has rejected/) })
  expect(logOf(makers[0]).filter(({ event }) => event === 'request')).toHaveLength(1)
  expect(existsSync(makers[0].home.usageFolder)).toBe(false)
  expect(readdirSync(join(designer.home.queueFolder, id))).toEqual(['run.json'])
})

test('a queued run is of the design as it was, and waits for those who come late', async () => {
  const { designer, makers, up, queue, expectRun, study, out } = await site()
  await up(designer)
  await queue()
  writeFileSync(join(study, 'design.yaml'), 'broken')
  await Promise.all(makers.map(up))
  await expectRun({ state: 'done' })
  const { survival } = JSON.parse(readFileSync(join(out, 'result.json'), 'utf8'))
  expect(survival).toEqual(TRUE_SURVIVAL.map(value => expect.closeTo(value, 3)))
})

test('a damaged result ends a queued run, since another try would answer a guess', async () => {
  const { designer, makers, up, queue, expectRun, chainFile } = await site()
  const { shareBytes } = traffic(hopPlan(planRun(shapeOf(await loadStudy(chainFile))), 0))
  const { write } = Link.prototype
  vi.spyOn(Link.prototype, 'write').mockImplementation(function (bytes) {
    return write.call(this, bytes.length === shareBytes ? bytes.slice().fill(0, 0, 64) : bytes)
  })
  await Promise.all([designer, ...makers].map(up))
  await queue()
  await expectRun({ state: 'failed', ...why(/is no curve/) })
  expect(logOf(designer).filter(({ event }) => event === 'started')).toHaveLength(1)
})

test('a result that can be written nowhere is kept until it can, and is not made again', async () => {
  const { designer, makers, up, queue, expectRun, out } = await site()
  const node = await up(designer)
  const { id } = await queue()
  rmSync(out, { recursive: true })
  const obstacles = [out, join(designer.home.queueFolder, id, 'results')]
  for (const path of obstacles) writeFileSync(path, '')
  await Promise.all(makers.map(up))
  await expectRun({ state: 'waiting', ...why(/Nor could they be kept/) })
  await node.stop()
  rmSync(out)
  await up(designer)
  await expectRun({ state: 'done' })
  expect(existsSync(join(out, 'report.html'))).toBe(true)
  expect(logOf(designer).filter(({ event }) => event === 'started')).toHaveLength(1)
})

test("a copy of a running home does not reach the original's daemon", async () => {
  const { designer, up, home, study } = await site()
  await up(designer)
  const copy = join(study, 'copy')
  cpSync(home, copy, { recursive: true, filter: path => !path.endsWith('.sock') })
  await expect(nodeStatus(copy)).rejects.toThrow('no node is running')
  rmSync(designer.home.keyFile)
  expect((await nodeStatus(home)).problems).toEqual([expect.stringMatching(/no identity key/)])
})

test('a run is cancelled with or without the daemon, and is given up after 14 days', async () => {
  const { designer, up, queue, home, study } = await site()
  await expect(queue()).rejects.toThrow(/your own node is not running/)
  const node = await up(designer)
  const ids = []
  for (const name of ['a', 'b', 'c']) ids.push((await queue(join(study, name))).id)
  await cancelRun(home, ids[0])
  await node.stop()
  expect((await listRuns(home)).runs[1].waitingFor[0].name).toBe('your own node')
  await cancelRun(home, ids[1])

  const now = Date.now.bind(Date)
  vi.spyOn(Date, 'now').mockImplementation(() => now() + 14 * 24 * 3600 * 1000)
  await up(designer)
  const ends = [
    { state: 'cancelled' },
    { state: 'cancelled' },
    { state: 'failed', ...why(/14 days.*makerA/) }
  ]
  await until(async () => expect((await listRuns(home)).runs).toMatchObject(ends))
  await expect(cancelRun(home, ids[2])).rejects.toMatchObject({ code: 'run-ended' })
})

test('--wait outlasts an absence', async () => {
  const { makers, up, chainFile, home } = await site()
  const waiting = Promise.withResolvers()
  const onEvent = ({ text }) => /Waiting for makerC/.test(text) && waiting.resolve()
  await Promise.all(makers.slice(0, 2).map(up))
  const outcome = run(chainFile, { home, wait: true }, { ...quiet, onEvent })
  await waiting.promise
  await up(makers[2])
  expect((await outcome).survival[1]).toBeCloseTo(TRUE_SURVIVAL[1], 3)
})

test('with its own relay off, a designer is told so, and before any invitation, to invite', async () => {
  const { chainFile, home, study } = await site({ isRelayed: true })
  await expect(run(chainFile, { home }, quiet)).rejects.toThrow(/^your own node is not running/)
  const hint = expect.stringContaining('survseal invite')
  await expect(run(join(study, 'chain.yaml'), { home }, quiet)).rejects.toMatchObject({ hint })
})

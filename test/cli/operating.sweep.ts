import { appendFileSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, it } from 'vitest'
import { daemon, json, survseal } from '../support/cli.ts'
import { scratch } from '../support/scratch.ts'

const designer = scratch({
  'design.yaml': 'types: { P: [a, b, c] }\nblocks: { series: [a, b, c] }\n'
})
const maker = scratch({ 'P.csv': 'time,survival\n0,1\n1,0.5\n' })
const config = join(maker, 'node.yaml')
const edit = (from, to) => writeFileSync(config, readFileSync(config, 'utf8').replace(from, to))
const comments = () => readFileSync(config, 'utf8').match(/#.*/g).sort()
const run = () => survseal('run', join(designer, 'chain.yaml'), '--json', '--home', designer)
const survival = async () => JSON.parse((await run()).stdout).survival[0]
let designerId, node

async function startMaker() {
  node = await daemon(maker)
  writeFileSync(
    join(designer, 'chain.yaml'),
    `design: design.yaml\ntimes: [1]\nprecision: 4\nchain: [{ name: pads, types: [P], address: ${node.address} }]\n`
  )
}

beforeAll(async () => {
  designerId = (await json('init', '--name', 'carmaker', '--home', designer)).id
  await json('init', '--name', 'pads', '--listen', '/ip4/127.0.0.1/tcp/0', '--home', maker)
  await startMaker()
})

it('takes in a new peer and a new component without a restart, and keeps the comments', async () => {
  expect((await run()).code).toBe(3)
  const before = comments()
  await json(
    'trust',
    'add',
    `/p2p/${designerId}`,
    '--name',
    'null',
    '--role',
    'designer',
    '--home',
    maker
  )
  expect(comments()).toEqual(before)
  expect(readFileSync(config, 'utf8')).toMatch(/^components:\n +# P/m)
  expect(await json('trust', '--home', maker)).toEqual({
    peers: [{ name: 'null', id: designerId, role: 'designer' }]
  })
  edit('components:', 'components:\n  P: { curve: P.csv }')
  expect(await survival()).toBeCloseTo(0.125, 3)
})

it('follows its data, and keeps the last good state through broken edits', async () => {
  writeFileSync(join(maker, 'P.csv'), 'time,survival\n0,1\n1,0.9\n')
  expect(await survival()).toBeCloseTo(0.729, 3)
  appendFileSync(join(maker, 'P.csv'), '2,secret\n')
  edit('approval: auto', 'aproval: auto')
  expect(await survival()).toBeCloseTo(0.729, 3)
  expect((await json('status', '--home', maker)).problems).toEqual(
    expect.arrayContaining([
      expect.stringContaining('aproval'),
      expect.stringContaining('P.csv, line 4')
    ])
  )
  expect(readFileSync(join(maker, 'log.jsonl'), 'utf8')).not.toContain('secret')
  writeFileSync(join(maker, 'P.csv'), 'time,survival\n0,1\n1,0.9\n')
  edit('aproval: auto', 'approval: manual\n  runsPerDay: 4')
  expect((await json('status', '--home', maker)).problems).toEqual([])
})

it('stops offering raw data when the smoothing that was asked for cannot be had', async () => {
  writeFileSync(join(maker, 'few.csv'), '1\n2\n3\n')
  edit('curve: P.csv', 'data: few.csv, smoothing: 0')
  expect((await json('status', '--home', maker)).problems).toEqual([])
  edit('few.csv, smoothing: 0', 'few.csv')
  expect(await run()).toMatchObject({
    code: 3,
    stderr: expect.stringContaining('offers you no type')
  })
  expect((await json('status', '--home', maker)).problems).toEqual([
    expect.stringContaining('the type is not offered')
  ])
  edit('data: few.csv', 'curve: P.csv')
})

it('shows the owner its unsettled warnings, and the designer only that there are some', async () => {
  const rows = [3, 1.5, 4, 2.5, 9, 2, 6, 5].map(
    (time, row) => `${time},${row % 2 ? 'Oslo' : 'Bern'}`
  )
  writeFileSync(join(maker, 'sites.csv'), ['time,Whence', ...rows].join('\n'))
  const unsettled = 'data: sites.csv, smoothing: 0'
  const warnings = async () => (await json('status', '--home', maker)).warnings
  const terms = 'approval: manual\n  runsPerDay: 4'
  edit(terms, 'approval: auto')
  edit('curve: P.csv', unsettled)
  expect(await warnings()).toContainEqual({ type: 'P', warning: expect.stringContaining('Whence') })
  const check = () => survseal('check', join(designer, 'chain.yaml'), '--json', '--home', designer)
  const warned = await check()
  expect(JSON.parse(warned.stdout).methods[0].unsettledWarnings).toBe(true)
  expect(warned.stderr).toContain('type P from pads have unsettled warnings')
  expect(warned.stdout + warned.stderr).not.toMatch(/Whence|Oslo|sites/)

  // That the data are not smoothed is the owner's concern alone.
  edit(unsettled, `${unsettled}, ignore: [Whence]`)
  expect(await warnings()).toEqual([{ type: 'P', warning: expect.stringContaining('smoothing') }])
  expect(JSON.parse((await check()).stdout).methods[0].unsettledWarnings).toBe(false)
  edit(`${unsettled}, ignore: [Whence]`, 'curve: P.csv')
  edit('approval: auto', terms)
})

it('keeps an approval, the log and the daily count through kill -9', async () => {
  expect(await run()).toMatchObject({
    code: 3,
    stderr: expect.stringContaining('pads has yet to approve')
  })
  const {
    requests: [request]
  } = await json('requests', '--home', maker)
  expect(request.terms).toMatchObject({
    designer: designerId,
    types: [{ name: 'P', count: 3 }],
    times: [1],
    precision: 4
  })
  await json('approve', request.id.slice(0, 8), '--home', maker)
  node.child.kill('SIGKILL')
  await node.ended
  await startMaker()
  expect(await survival()).toBeCloseTo(0.729, 3)
  expect(await run()).toMatchObject({ code: 3, stderr: expect.stringContaining('runsPerDay: 4') })
  expect((await survseal('log', '--home', maker)).stdout).toMatch(
    /turned-away[^]*now designer null[^]*waiting[^]*approved[^]*node +started[^]*done[^]*refused +the policy has runsPerDay/
  )
})

it('answers nothing on the control socket without the token', async () => {
  const file = join(maker, 'control.json')
  const contact = readFileSync(file, 'utf8')
  writeFileSync(file, JSON.stringify({ ...JSON.parse(contact), token: '00'.repeat(32) }))
  const refused = await survseal('status', '--home', maker)
  writeFileSync(file, contact)
  expect(refused).toMatchObject({ code: 1, stdout: '' })
  expect((await json('status', '--home', maker)).name).toBe('pads')
})

it("keeps a designer's types when it is added again under another name", async () => {
  const add = (...flags) =>
    json('trust', 'add', designerId, '--role', 'designer', '--home', maker, ...flags)
  await add('--name', 'other', '--type', 'P')
  expect((await add('--name', 'null')).peers).toEqual([
    { name: 'null', id: designerId, role: 'designer', types: ['P'] }
  ])
})

it('shuts a removed peer out, and keeps the comments', async () => {
  const before = comments()
  await json('trust', 'remove', 'null', '--home', maker)
  expect(comments()).toEqual(before)
  expect(await run()).toMatchObject({
    code: 3,
    stderr: expect.stringContaining('does not list this node')
  })
})

// What an owner does with a home, through the library alone.
import { appendFileSync, cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it, onTestFinished } from 'vitest'
import { startHomeNode } from '../../library/daemon.ts'
import { initHome } from '../../library/init.ts'
import { logEntries } from '../../library/log.ts'
import { describeReceipts, listReceipts, readReceipt, saveReceipt } from '../../library/receipts.ts'
import { decideRequest, describeRequests, listRequests } from '../../library/requests.ts'
import { checkReady, nodeStatus } from '../../library/status.ts'
import { addPeer, listPeers, removePeer } from '../../library/trust.ts'
import { Approvals } from '../../node/home/approvals.ts'
import { idOf, newIdentity } from '../../node/home/identity.ts'
import { scratch } from '../support/scratch.ts'

const refused = code => expect.objectContaining({ name: 'InputError', code })

/** A new home that lists one designer. */
async function trustingHome() {
  const { home, id } = await initHome(scratch(), 'pads')
  const designer = idOf(await newIdentity())
  addPeer(home.folder, { addressOrId: designer, name: 'carmaker', role: 'designer', types: ['P'] })
  return { ...home, id, designer }
}

describe('trust', () => {
  it('renames a designer without widening it, and removes every role of a node', async () => {
    const { folder, designer: id } = await trustingHome()
    expect(addPeer(folder, { addressOrId: id, name: 'cars', role: 'designer' })).toEqual({
      peer: { name: 'cars', id, role: 'designer', types: ['P'] },
      wasListed: true
    })
    const address = '/ip4/127.0.0.1/tcp/4100'
    addPeer(folder, { addressOrId: `${address}/p2p/${id}`, name: 'cars', role: 'manufacturer' })
    expect(listPeers(folder)).toMatchObject([{ types: ['P'] }, { address }])
    expect(removePeer(folder, id).removed.map(({ role }) => role)).toEqual([
      'designer',
      'manufacturer'
    ])
    expect(listPeers(folder)).toEqual([])
  })

  it('changes nothing when it refuses', async () => {
    const { folder, id, configFile } = await trustingHome()
    const before = readFileSync(configFile, 'utf8')
    const stranger = idOf(await newIdentity())
    const add = addressOrId => () =>
      addPeer(folder, { addressOrId, name: 'carmaker', role: 'designer' })
    expect(add('pads.example')).toThrow(refused('bad-address'))
    expect(add(id)).toThrow(refused('own-id'))
    expect(add(stranger)).toThrow(refused('name-taken'))
    expect(() => removePeer(folder, stranger)).toThrow(refused('unknown-peer'))
    expect(readFileSync(configFile, 'utf8')).toBe(before)
  })
})

it('describes a request by name, and logs the decision', async () => {
  const { folder, designer, requestsFolder, logFile } = await trustingHome()
  const asked = { types: [{ name: 'P', count: 2 }], times: [1], unit: null, precision: 4 }
  new Approvals(requestsFolder).add({ ...asked, designer, previous: null, next: null })
  const [{ shortId, description }] = describeRequests(folder, listRequests(folder))
  expect(description).toMatch(/^carmaker asks for 2 × "P"/)
  expect(() => decideRequest(folder, shortId.slice(0, 4), 'approved')).toThrow(
    refused('unknown-request')
  )
  decideRequest(folder, shortId, 'approved')
  expect(listRequests(folder)).toEqual([])
  expect(listRequests(folder, { all: true })).toMatchObject([{ state: 'approved' }])

  appendFileSync(logFile, 'half a line')
  const warnings = []
  const entries = await Array.fromAsync(logEntries(folder, warning => warnings.push(warning)))
  expect(entries).toMatchObject([{ event: 'approved', peer: designer }])
  expect(warnings).toMatchObject([{ code: 'damaged-log-entry', place: { file: logFile, line: 2 } }])
})

it('lists the receipts beside a damaged one, and saves one over no other file', async () => {
  const { folder, receiptsFolder, configFile } = await trustingHome()
  const stored = join(import.meta.dirname, '../audit/format-1/receipt.json')
  const { run } = JSON.parse(readFileSync(stored, 'utf8')).terms
  const damaged = join(receiptsFolder, `${'0'.repeat(32)}.json`)
  mkdirSync(receiptsFolder)
  cpSync(stored, join(receiptsFolder, `${run}.json`))
  writeFileSync(damaged, '{')
  const { receipts, diagnostics } = listReceipts(folder)
  expect(describeReceipts(folder, receipts)).toMatchObject([
    { run, finished: true, description: expect.stringContaining('asks for') }
  ])
  expect(diagnostics).toMatchObject([{ code: 'damaged-receipt', place: { file: damaged } }])

  expect(() => readReceipt(folder, undefined)).toThrow(refused('ambiguous-run'))
  expect(() => readReceipt(folder, 'x')).toThrow(refused('unknown-run'))
  const receipt = readReceipt(folder, run.slice(0, 8))
  saveReceipt(join(folder, 'copy.json'), receipt)
  expect(readFileSync(join(folder, 'copy.json'))).toEqual(readFileSync(stored))
  expect(() => saveReceipt(configFile, receipt)).toThrow(refused('unwritable-file'))
})

it('gives a listener typed events, and a status with diagnostics', async () => {
  const { folder, configFile } = await trustingHome()
  await expect(nodeStatus(folder)).rejects.toMatchObject({ name: 'RunError' })
  writeFileSync(
    configFile,
    'name: pads\ncomponents: { P: { distribution: normal, mean: 1, sd: 1 } }\n'
  )
  const events = []
  const daemon = await startHomeNode(folder, event => events.push(event))
  onTestFinished(daemon.stop)
  expect(events).toMatchObject([
    { kind: 'warning', diagnostic: { severity: 'warning' } },
    { kind: 'logged', entry: { event: 'node', text: 'started' } }
  ])
  const status = await nodeStatus(folder)
  expect(status).toMatchObject({
    id: daemon.id,
    waiting: 0,
    warnings: [{ type: 'P', diagnostic: events[0].diagnostic }]
  })
  expect(() => checkReady(status)).toThrow(/lists no designer/)

  writeFileSync(configFile, 'name: pads\nunknown: 1\n')
  await nodeStatus(folder)
  expect(events[2]).toMatchObject({
    kind: 'warning',
    diagnostic: { severity: 'error', place: { file: configFile, line: 2 } }
  })
})

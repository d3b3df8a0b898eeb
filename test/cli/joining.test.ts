import { once } from 'node:events'
import { appendFileSync, existsSync, readFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { loadNodeConfig } from '../../config/node-config.ts'
import { daemon, start } from '../support/cli.ts'
import { CHAIN, DESIGN, LIFE_TEST } from '../support/enrolment.ts'
import { largestDifference } from '../support/nodes.ts'
import { scratch } from '../support/scratch.ts'

const FINGERPRINT = /\w{4}(?:-\w{4}){4}/g
const JOIN_PADS = 'join out/pads.json --data P=test.csv --reply pads.json'
const JOIN_MASTERS = 'join out/masters.json --data M=test.csv --unit hours --reply masters.json'

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address()
  await once(server.close(), 'close')
  return port
}

/** Three parties with their homes in one folder, where every command is run. */
function parties(chain = CHAIN) {
  const cwd = scratch({ 'design.yaml': DESIGN, 'chain.yaml': chain, 'test.csv': LIFE_TEST })
  const attempt = (home, line, input = '') => {
    const { child, ended } = start([...line.split(' '), '--home', home], { cwd, stdio: 'pipe' })
    child.stdin.end(input)
    return ended
  }
  const as = async (...command) => {
    const outcome = await attempt(...command)
    expect(outcome.code, outcome.stderr).toBe(0)
    return outcome
  }
  const at = (...path) => join(cwd, ...path)
  const expectTheCurve = async () => {
    const { stdout } = await as('carmaker', 'run chain.yaml --out results --json')
    const entry = '{ data: test.csv, unit: hours }'
    appendFileSync(at('chain.yaml'), `components: { P: ${entry}, M: ${entry} }\n`)
    const plain = JSON.parse((await as('carmaker', 'plain chain.yaml --json')).stdout)
    const result = JSON.parse(stdout)
    expect(largestDifference(result.survival, plain.survival)).toBeLessThan(result.errorBound)
    expect(existsSync(at('results', 'report.html'))).toBe(true)
    return result
  }
  return { at, as, attempt, expectTheCurve }
}

it('reaches a report in nine commands and one port, with a bound and an own name', async () => {
  const { at, as, expectTheCurve } = parties(`${CHAIN}confidence: 0.9\n`)
  await as('carmaker', `init --name carmaker --listen 127.0.0.1:${await freePort()}`)
  const invited = await as('carmaker', 'invite chain.yaml --out out')
  await daemon(at('carmaker'))
  const pads = await as('pads', `${JOIN_PADS} --type P=K-7`, 'y\r\nYes\r\n')
  const masters = await as('masters', `${JOIN_MASTERS} --yes`)
  await Promise.all([daemon(at('pads')), daemon(at('masters'))])
  const accepted = await as('carmaker', 'accept chain.yaml pads.json masters.json')
  expect(await expectTheCurve()).toMatchObject({ protocol: 2, lower: expect.any(Array) })

  const shown = [pads, masters].map(({ stdout }) => stdout.match(FINGERPRINT))
  expect(shown.map(([invitation]) => invitation)).toEqual(invited.stdout.match(FINGERPRINT))
  expect(shown.map(([, reply]) => reply)).toEqual(accepted.stdout.match(FINGERPRINT))
  for (const said of ['2 × P', '40: 10 failed', 'At worst', 'may later ask', 'neighbours: any'])
    expect(pads.stdout).toContain(said)
}, 120_000)

it('serves a designer that listens nowhere', async () => {
  const { at, as, expectTheCurve } = parties()
  await as('carmaker', 'init --name carmaker')
  await as('carmaker', 'invite chain.yaml --out out')
  await as('pads', `${JOIN_PADS} --yes --listen 127.0.0.1:${await freePort()}`)
  await as('masters', `${JOIN_MASTERS} --yes --listen 127.0.0.1:${await freePort()}`)
  await as('carmaker', 'accept chain.yaml masters.json pads.json')
  await Promise.all([daemon(at('pads')), daemon(at('masters'))])
  await expectTheCurve()
  expect(loadNodeConfig(at('carmaker', 'node.yaml'))).toMatchObject({ relay: false, peers: [] })
}, 120_000)

it('writes nothing without a yes, asks apart for a bound, and hides a password', async () => {
  const { at, as, attempt } = parties(`${CHAIN}confidence: 0.9\n`)
  await as('carmaker', 'init --name carmaker --listen 127.0.0.1:0')
  const { address } = await daemon(at('carmaker'))
  const invited = await as('carmaker', 'invite chain.yaml --out out --json')
  expect(JSON.parse(invited.stdout).address).toBe(address)
  for (const input of ['', 'no\ny\n']) {
    expect((await attempt('pads', JOIN_PADS, input)).code).toBe(1)
    expect([at('pads'), at('pads.json')].filter(existsSync)).toEqual([])
  }
  const proxy = 'http://user:hunter2@127.0.0.1:3128'
  const { stdout, stderr } = await as('pads', `${JOIN_PADS} --proxy ${proxy} --json`, 'y\n')
  expect(JSON.parse(stdout)).toMatchObject({ joined: true, bounds: false, relayed: true })
  expect(loadNodeConfig(at('pads', 'node.yaml'))).toMatchObject({
    proxy,
    policy: { bounds: false }
  })
  expect(stdout + stderr + readFileSync(at('pads.json'), 'utf8')).not.toContain('hunter2')
}, 120_000)

it('says when a running node must be restarted', async () => {
  const { at, as } = parties()
  await as('carmaker', 'init --name carmaker --listen 127.0.0.1:4100')
  await as('carmaker', 'invite chain.yaml --out out')
  await as('pads', 'init --name pads --listen 127.0.0.1:0')
  const { address } = await daemon(at('pads'))
  const joined = async flags => JSON.parse((await as('pads', `${JOIN_PADS} ${flags}`)).stdout)
  expect(await joined('--yes --json')).toMatchObject({ address, restart: false })
  expect(await joined('--yes --json --relay')).toMatchObject({ relayed: true, restart: true })
}, 120_000)

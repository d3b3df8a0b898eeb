// joining.sweep.ts goes all the way to a curve once more, without a relay.
import { existsSync, readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { loadNodeConfig } from '../../config/node-config.ts'
import { freePort } from '../../tools/free-port.ts'
import { daemon } from '../support/cli.ts'
import { CHAIN } from '../support/enrolment.ts'
import { startProxy } from '../support/proxy.ts'
import { JOIN_MASTERS, JOIN_PADS, parties } from './parties.ts'

const FINGERPRINT = /\w{4}(?:-\w{4}){4}/g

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

  expect(pads.stderr).toMatch(/Trying .ip4.127.0.0.1[^]*The route works[^]*Join the chain/)
  const shown = [pads, masters].map(({ stdout }) => stdout.match(FINGERPRINT))
  expect(shown.map(([invitation]) => invitation)).toEqual(invited.stdout.match(FINGERPRINT))
  expect(shown.map(([, reply]) => reply)).toEqual(accepted.stdout.match(FINGERPRINT))
  for (const said of ['2 × P', '40: 10 failed', 'At worst', 'may later ask', 'neighbours: any'])
    expect(pads.stdout).toContain(said)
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
  const refusing = await startProxy('CORP\\user:other')
  const proxy = `http://CORP\\user:hunter2@127.0.0.1:${refusing.port}`
  const { stdout, stderr } = await as('pads', `${JOIN_PADS} --proxy ${proxy} --json`, 'y\n')
  expect(JSON.parse(stdout)).toMatchObject({
    joined: true,
    bounds: false,
    relayed: true,
    routeWorks: false
  })
  expect(stderr).toMatch(/Trying .* through the proxy[^]*refused the user name[^]*Join the chain/)
  expect(refusing.refused).toBe(1)
  expect(loadNodeConfig(at('pads', 'node.yaml'))).toMatchObject({
    proxy,
    policy: { bounds: false }
  })
  expect(stdout + stderr + readFileSync(at('pads.json'), 'utf8')).not.toContain('hunter2')
}, 120_000)

it('says when a running node must be restarted', async () => {
  const { at, as } = parties()
  await as('carmaker', `init --name carmaker --listen 127.0.0.1:${await freePort()}`)
  await as('carmaker', 'invite chain.yaml --out out')
  await as('pads', 'init --name pads --listen 127.0.0.1:0')
  const { address } = await daemon(at('pads'))
  const joined = async flags => JSON.parse((await as('pads', `${JOIN_PADS} ${flags}`)).stdout)
  expect(await joined('--yes --json')).toMatchObject({ address, restart: false })
  expect(await joined('--yes --json --relay')).toMatchObject({ relayed: true, restart: true })
}, 120_000)

// The commands of "Replace a lost or stolen key" in docs/guides/operating.md, with daemons that run meanwhile.
import { rmSync } from 'node:fs'
import { expect, it } from 'vitest'
import { loadNodeConfig } from '../../config/node-config.ts'
import { freePort } from '../../tools/free-port.ts'
import { daemon } from '../support/cli.ts'
import { JOIN_MASTERS, JOIN_PADS, parties } from './parties.ts'

it("recovers from the loss of the designer's key, and then of a manufacturer's", async () => {
  const { at, as, expectTheCurve } = parties()
  const daemons = {}
  const restart = async name => {
    daemons[name]?.child.kill()
    await daemons[name]?.ended
    daemons[name] = await daemon(at(name))
  }
  const joinAgain = name => as(name, `join out/${name}.json --reply ${name}.json --yes`)
  await as('carmaker', `init --name carmaker --listen 127.0.0.1:${await freePort()}`)
  await as('carmaker', 'invite chain.yaml --out out')
  await as('pads', `${JOIN_PADS} --yes`)
  await as('masters', `${JOIN_MASTERS} --yes`)
  await as('carmaker', 'accept chain.yaml pads.json masters.json')
  await restart('carmaker')

  rmSync(at('carmaker', 'identity.key'))
  await as('carmaker', 'init --name carmaker')
  expect((await as('carmaker', 'invite chain.yaml --out out')).stderr).toContain('the old key')
  await restart('carmaker')
  for (const name of ['pads', 'masters']) {
    await as(name, 'trust remove carmaker')
    await joinAgain(name)
    await restart(name)
  }
  await as('carmaker', 'accept chain.yaml pads.json masters.json')

  rmSync(at('pads', 'identity.key'))
  expect((await joinAgain('pads')).stderr).toContain('Restart your running node')
  await restart('pads')
  await as('carmaker', 'accept chain.yaml pads.json')
  await expectTheCurve()
  for (const name of ['carmaker', 'pads', 'masters']) await as(name, 'status --check')
  const { peers } = loadNodeConfig(at('carmaker', 'node.yaml'))
  expect(peers.map(({ name }) => name)).toEqual(['masters', 'pads'])
}, 300_000)

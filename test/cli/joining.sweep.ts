import { expect, it } from 'vitest'
import { loadNodeConfig } from '../../config/node-config.ts'
import { freePort } from '../../tools/free-port.ts'
import { daemon } from '../support/cli.ts'
import { JOIN_MASTERS, JOIN_PADS, parties } from './parties.ts'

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

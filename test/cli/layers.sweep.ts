import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { freePort } from '../../tools/free-port.ts'
import { daemon, json, survseal } from '../support/cli.ts'
import { CHAIN, DESIGN, LIFE_TEST } from '../support/enrolment.ts'
import { largestDifference } from '../support/nodes.ts'
import { scratch } from '../support/scratch.ts'

const SETTINGS = `components: { P: { data: P.csv, unit: hours }, M: { data: P.csv, unit: hours } }
mode: layers
independent: P
confidence: 0.9
proofs: true
`
const folder = scratch({
  'chain.yaml': CHAIN + SETTINGS,
  'design.yaml': DESIGN,
  'P.csv': LIFE_TEST
})
const at = (...path) => join(folder, ...path)
const chain = at('chain.yaml')

test('from an invitation, through a relay, an approval and the queue, to an audit', async () => {
  const [car, pads] = ['car', 'pads'].map(name => ['--home', at(name)])
  await json('init', ...car, '--name', 'car', '--listen', `127.0.0.1:${await freePort()}`)
  await json('invite', chain, ...car, '--out', at('sent'))
  for (const name of ['pads', 'masters']) {
    const files = [at('sent', `${name}.json`), '--data', at('P.csv'), '--reply', at(`${name}.json`)]
    const { stdout } = await survseal('join', ...files, '--home', at(name), '--yes')
    expect(stdout).toMatch(/layers: true[^]*a key that all the manufacturers share/)
  }
  const settings = at('pads/node.yaml')
  writeFileSync(
    settings,
    readFileSync(settings, 'utf8').replace('approval: auto', 'approval: manual')
  )
  await json('accept', chain, at('pads.json'), at('masters.json'), ...car)
  await daemon(at('car'))
  await Promise.all([daemon(at('pads')), daemon(at('masters'))])
  await json('run', chain, ...car, '--queue', '--out', at('out'), '--evidence', at('evidence'))

  const patiently = { timeout: 120_000, interval: 2000 }
  const { id } = await vi.waitUntil(
    async () => (await json('requests', ...pads)).requests[0],
    patiently
  )
  expect((await survseal('requests', ...pads)).stdout).toMatch(/taken as independent.*in layers/s)
  await json('approve', id, ...pads)
  await vi.waitUntil(async () => (await json('runs', ...car)).runs[0].state === 'done', patiently)

  const result = JSON.parse(readFileSync(at('out/result.json'), 'utf8'))
  const plain = await json('plain', chain)
  for (const field of ['survival', 'lower'])
    expect(largestDifference(result[field], plain[field])).toBeLessThan(result.errorBound)
  expect(result.diagnostics.map(({ code }) => code)).toContain('taken-as-independent')
  await json('receipts', result.run, '--proof', at('handed'), ...pads)
  const given = ['--chain', chain, '--proof', at('handed'), '--result', at('out/result.json')]
  expect((await json('audit', at('evidence'), ...given)).checked.join()).toContain(
    'pads did exactly'
  )
})

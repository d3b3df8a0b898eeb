import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { freePort } from '../../tools/free-port.ts'
import { daemon, json, survseal } from '../support/cli.ts'
import { CHAIN, DESIGN, LIFE_TEST } from '../support/enrolment.ts'
import { scratch } from '../support/scratch.ts'

const ENTRIES =
  'components: { P: { data: P.csv, unit: hours }, M: { data: P.csv, unit: hours, method: weibull } }\n'
const folder = scratch({
  'chain.yaml': `${CHAIN}${ENTRIES}proofs: true\npad: even\n`,
  'design.yaml': DESIGN,
  'P.csv': LIFE_TEST
})
const at = (...path) => join(folder, ...path)
const chain = at('chain.yaml')

test('a simulation leaves every proof, and with them all the curve follows', async () => {
  await json('simulate', chain, '--evidence', at('practice'))
  const proofs = ['pads', 'masters'].flatMap(name => ['--proof', at('practice/proofs', name)])
  const { checked } = await json('audit', at('practice'), '--chain', chain, ...proofs)
  expect(checked).toContain('the curve follows from these data and this design')
})

test('a manufacturer agrees to keep proofs, hands one over, and loses it when it expires', async () => {
  const [car, pads, masters] = ['car', 'pads', 'masters'].map(name => ['--home', at(name)])
  await json('init', ...car, '--name', 'car', '--listen', `127.0.0.1:${await freePort()}`)
  await json('invite', chain, ...car, '--out', at('sent'))
  for (const name of ['pads', 'masters']) {
    const files = [at('sent', `${name}.json`), '--data', at('P.csv'), '--reply', at(`${name}.json`)]
    const { stdout } = await survseal('join', ...files, '--home', at(name), '--yes')
    expect(stdout).toMatch(/keepProofs: 90[^]*shows those data/)
  }
  await json('accept', chain, at('pads.json'), at('masters.json'), ...car)
  await daemon(at('car'))
  await Promise.all([daemon(at('pads')), daemon(at('masters'))])
  const { run } = await json('run', chain, ...car, '--wait', '--evidence', at('evidence')).then(
    async () => (await json('receipts', ...pads)).receipts[0]
  )
  const { proofs } = await json('check', chain, ...car)
  const kept = (await json('status', ...pads)).proofs
  expect(kept.count).toBe(1)
  expect(kept.bytes / proofs[0].bytes).toBeCloseTo(1, 2)

  const handed = await survseal('receipts', run, '--proof', at('handed'), ...pads)
  expect(handed.stderr).toContain('the curve gives away a last one')
  for (const path of ['', ...readdirSync(at('handed'))])
    expect(statSync(at('handed', path)).mode & 0o077).toBe(0)
  const audit = await json('audit', at('evidence'), '--chain', chain, '--proof', at('handed'))
  expect(audit.unchecked.join()).toContain('that masters contributed what was stated')

  const stored = at('pads/proofs', run, 'proof.json')
  writeFileSync(stored, readFileSync(stored, 'utf8').replace(/"until": "\d+/, '"until": "2001'))
  expect((await json('status', ...pads)).proofs.count).toBe(0)
  expect(existsSync(stored)).toBe(false)
  expect((await survseal('receipts', run, '--proof', at('late'), ...pads)).code).toBe(2)

  const settings = at('masters/node.yaml')
  writeFileSync(settings, readFileSync(settings, 'utf8').replace('keepProofs: 90', 'keepProofs: 0'))
  await json('status', ...masters)
  const refused = await survseal('run', chain, ...car)
  expect(refused).toMatchObject({ code: 3, stderr: expect.stringContaining('keepProofs') })
})

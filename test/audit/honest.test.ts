// The commands, on every bundled example.
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { parse, stringify } from 'yaml'
import { json, start, survseal } from '../support/cli.ts'
import { scratch } from '../support/scratch.ts'

async function example(name, change = chain => chain) {
  const folder = scratch()
  await json('example', name, folder)
  const chain = join(folder, 'chain.yaml')
  writeFileSync(chain, stringify(change(parse(readFileSync(chain, 'utf8')))))
  return { folder, chain, evidence: join(folder, 'evidence') }
}

it.each([
  ['braking', 'a bound and padding', chain => ({ ...chain, confidence: 0.9, pad: { H: 2 } })],
  ['cooling', 'a type of its own', chain => ({ ...chain, chain: chain.chain.slice(1) })],
  ['firewater', 'its own parts', chain => chain],
  ['firewater', 'one manufacturer', chain => ({ ...chain, chain: chain.chain.slice(0, 1) })]
])('passes %s, with %s', async (name, _, change) => {
  const { folder, chain, evidence } = await example(name, change)
  const { stderr } = await survseal('simulate', chain, '--evidence', evidence, '--out', folder)
  expect(stderr).toContain("It holds this run's secret key")
  expect(readFileSync(join(folder, 'report.html'), 'utf8')).toContain('evidence kept for an audit')
  const audit = await json(
    'audit',
    evidence,
    '--chain',
    chain,
    '--result',
    join(folder, 'result.json')
  )
  expect(audit).toMatchObject({ passed: true, run: { simulated: true } })

  const kept = readdirSync(evidence).map(file => statSync(join(evidence, file)))
  expect([statSync(evidence), ...kept].filter(({ mode }) => mode & 0o077)).toEqual([])
  const bytes = kept.reduce((sum, { size }) => sum + size, 0)
  expect((await json('check', chain)).evidenceBytes / bytes).toBeCloseTo(1, 1.5)
})

it('refuses a folder that has files, before it runs', async () => {
  const { folder, chain } = await example('cooling')
  const { code, stderr } = await survseal('simulate', chain, '--evidence', folder)
  expect([code, stderr]).toEqual([2, expect.stringContaining('this folder is not empty')])
  expect(stderr).not.toContain('Starting')
})

it('leaves nothing of a run that is cancelled', async () => {
  const { folder, chain, evidence } = await example('braking')
  const before = readdirSync(folder)
  const command = start(['simulate', chain, '--evidence', evidence])
  await command.said(/Sending the encrypted table/)
  expect(existsSync(evidence)).toBe(false)
  command.child.kill('SIGINT')
  expect((await command.ended).code).toBe(130)
  expect(readdirSync(folder)).toEqual(before)
})

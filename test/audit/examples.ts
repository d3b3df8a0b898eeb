import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from 'vitest'
import { parse, stringify } from 'yaml'
import { json, survseal } from '../support/cli.ts'
import { scratch } from '../support/scratch.ts'

export async function example(name, change = chain => chain) {
  const folder = scratch()
  await json('example', name, folder)
  const chain = join(folder, 'chain.yaml')
  writeFileSync(chain, stringify(change(parse(readFileSync(chain, 'utf8')))))
  return { folder, chain, evidence: join(folder, 'evidence') }
}

/** Simulates a bundled example with evidence, and audits it, all through the commands. */
export async function expectAuditPassed(name, change) {
  const { folder, chain, evidence } = await example(name, change)
  const { stderr } = await survseal('simulate', chain, '--evidence', evidence, '--out', folder)
  expect(stderr).toContain('It holds your secrets for this run')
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
}

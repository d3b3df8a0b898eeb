// The commands, on bundled examples. honest.sweep.ts audits the longer chains.
import { existsSync, readdirSync } from 'node:fs'
import { expect, it } from 'vitest'
import { start, survseal } from '../support/cli.ts'
import { example, expectAuditPassed } from './examples.ts'

it('passes firewater, with one manufacturer', () =>
  expectAuditPassed('firewater', chain => ({ ...chain, chain: chain.chain.slice(0, 1) })))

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

// A manufacturer's side: maxDesigns, approvals, and what it will not sign for.
import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeEach, expect, it } from 'vitest'
import { loadStudy } from '../../config/study.ts'
import { fingerprintFor, invitationFor } from '../../node/designer/invitations.ts'
import { sign } from '../../node/evidence/signing.ts'
import { Approvals } from '../../node/home/approvals.ts'
import { Records } from '../../node/home/records.ts'
import { makeJob } from '../../node/job.ts'
import { RUN_PROTOCOLS } from '../../node/network/protocols.ts'
import { NO_SETTINGS } from '../../node/settings.ts'
import { planRun } from '../../protocol/planning/planner.ts'
import { shapeUnder } from '../../protocol/planning/plan.ts'
import { report } from '../../protocol/wire/messages.ts'
import { ANSWERS } from '../../protocol/wire/answers.ts'
import { HONEST, ISOLATING, site } from '../support/audited.ts'
import { json, survseal } from '../support/cli.ts'

const { designer, makers, chainOf, run } = await site()
const [alpha] = makers
const { home } = alpha
const [first, second, third] = [HONEST, ISOLATING, { series: ['a1', 'a2', 'b', 'c'] }].map(blocks =>
  chainOf(blocks)
)
const setPolicy = policy => (alpha.settings.policy = { ...NO_SETTINGS.policy, ...policy })
beforeEach(() => {
  for (const folder of [home.usageFolder, home.requestsFolder])
    rmSync(folder, { recursive: true, force: true })
  setPolicy({})
})

it('counts different designs, simultaneous ones too, and neither count rests on the log', async () => {
  setPolicy({ maxDesigns: 2 })
  await run(first)
  const outcomes = await Promise.allSettled([run(second), run(third)])
  expect(outcomes.flatMap(({ reason }) => reason?.message ?? [])).toEqual([
    'alpha refused: its policy has maxDesigns: 2'
  ])
  await run(chainOf(HONEST, { times: [4] }))
  rmSync(home.logFile)
  const { runs, designs } = new Records(home).usage.of(designer.id)
  expect([Object.keys(runs).length, designs.length]).toEqual([3, 2])
})

it('refuses runs while its count is damaged', async () => {
  await run(first)
  writeFileSync(join(home.usageFolder, `${designer.id}.json`), '{')
  await expect(run(first)).rejects.toThrow('alpha refused: its node has a fault')
})

it('approves one design, and a rejection under "auto" stands for all', async () => {
  const approvals = new Approvals(home.requestsFolder)
  setPolicy({ approval: 'manual' })
  await expect(run(first)).rejects.toThrow('has yet to approve')
  approvals.save({ ...approvals.list()[0], state: 'approved' })
  const { receipts } = await run(first)
  const { fingerprint } = JSON.parse(readFileSync(receipts[0], 'utf8')).terms
  expect(approvals.list()[0].terms.fingerprint).toBe(fingerprint)
  expect(readFileSync(home.logFile, 'utf8')).toContain(
    `for the design marked ${fingerprint.slice(0, 16)}`
  )

  await expect(run(second)).rejects.toThrow('has yet to approve')
  approvals.save({ ...approvals.list()[1], state: 'rejected' })
  setPolicy({})
  await expect(run(third)).rejects.toThrow('it has rejected these terms')
  await run(first)
})

async function invite(protocol, id) {
  const job = makeJob(await loadStudy(first))
  const link = await designer.node.network.open(
    job.stops[0],
    RUN_PROTOCOLS[protocol],
    new AbortController().signal
  )
  const invitation = invitationFor(job, planRun(shapeUnder(protocol, job.shape)), 0, id, false)
  const { fingerprint } = protocol === 2 && fingerprintFor(designer.key, job, 0)
  link.send({ ...invitation, fingerprint })
  return { link, answer: await link.receive(ANSWERS[protocol]) }
}

it('starts no run whose terms are not signed, and keeps no receipt of it', async () => {
  const { link, answer } = await invite(2, '1'.repeat(32))
  expect(answer.kind).toBe('accept')
  const signature = await sign(designer.key, 'terms', { other: 'terms' })
  link.send({ kind: 'start', date: new Date().toISOString(), evidence: false, signature })
  expect(await link.receive(report)).toEqual({ kind: 'failed', reason: 'bad-signature' })
  link.close()
  expect(new Records(home).receipts.has('1'.repeat(32))).toBe(false)
})

it.each([1, 2])("refuses a run's id that has served, under protocol %i", async protocol => {
  const { link, answer } = await invite(protocol, (await run(first)).record.run)
  link.close()
  expect(answer).toEqual({ kind: 'refuse', reason: 'parameters' })
})

it('lists its receipts, and writes one without replacing another file', async () => {
  writeFileSync(home.configFile, 'name: alpha\n')
  const { record, receipts } = await run(first)
  const listed = await json('receipts', '--home', home.folder)
  expect(listed.receipts.at(-1)).toMatchObject({
    run: record.run,
    finished: true,
    terms: { evidence: true }
  })
  const out = join(home.folder, 'exported.json')
  await json('receipts', record.run.slice(0, 8), '--out', out, '--home', home.folder)
  expect(readFileSync(out)).toEqual(readFileSync(receipts[0]))
  const clash = await survseal(
    'receipts',
    record.run,
    '--out',
    home.configFile,
    '--home',
    home.folder
  )
  expect([clash.code, readFileSync(home.configFile, 'utf8')]).toEqual([2, 'name: alpha\n'])
})

/** Invitations, replies, receipts and evidence that pass between a release and today's version. */
import assert from 'node:assert/strict'
import { mkdtempDisposableSync, readFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { RunResult } from '../../node/job.ts'
import type { Curve } from '../../reliability/curve.ts'
import { checkedDifference } from '../accuracy.ts'
import { printed, type Program } from '../programs.ts'
import { type Release, releasedProgram } from '../release.ts'
import { auditArguments, enrol, runWithEvidence } from './enrolment.ts'
import { type Party, Site } from './site.ts'
import type { Tally } from './tally.ts'

/**
 * Between them they have a graph, a fault tree, own types and a parts list. The earlier releases
 * cannot run safety-function.
 */
const EXAMPLES = ['braking', 'cooling', 'firewater']

async function expectPassed(auditor: Program, ...args: string[]): Promise<void> {
  assert.equal(printed<{ passed: boolean }>(await auditor.run(...args)).passed, true)
}

async function expectCurve(result: RunResult, program: Program, site: Site): Promise<void> {
  const chain = site.path('study/chain.yaml')
  checkedDifference(result, printed<Curve>(await program.run('plain', chain, '--json')))
}

/** The designer invites a manufacturer of each version. Later, all three parties upgrade. */
async function checkEnrolment(
  tally: Tally,
  designer: Program,
  old: Program,
  today: Program
): Promise<void> {
  const title = `${designer.name} invites ${old.name} and ${today.name}`
  const programs: Record<Party, Program> = { designer, hydraulics: old, controls: today }
  await using site = new Site()
  await enrol(site, party => programs[party])
  const mixed = await runWithEvidence(site, party => programs[party])
  await tally.check(`${title}: the curve`, async () => expectCurve(mixed, old, site))

  const result = site.path('result/result.json')
  await tally.check(`${title}: ${today.name} audits the result, which has warnings`, async () => {
    const { warnings } = JSON.parse(readFileSync(result, 'utf8')) as { warnings: string[] }
    assert.notDeepEqual(warnings, [])
    await expectPassed(today, ...auditArguments(site), '--result', result)
  })
  // A release cannot vouch for a result that has fields which it does not know.
  // Nor can it read the commitment that two of today's nodes put in their evidence.
  await tally.check(
    `${title}: ${old.name} audits the evidence, or says that it is newer`,
    async () => {
      if (designer === old) return expectPassed(old, ...auditArguments(site))
      assert.match((await old.run(...auditArguments(site))).stderr, /from a newer survseal/)
    }
  )
  await tally.check(`${title}: the curve, once all have upgraded`, async () =>
    expectCurve(await runWithEvidence(site, () => today), old, site)
  )
}

async function auditExample(example: string, old: Program, today: Program): Promise<void> {
  using scratch = mkdtempDisposableSync(join(tmpdir(), 'survseal-'))
  const [chain, evidence, result] = ['chain.yaml', 'evidence', 'result.json'].map(name =>
    join(scratch.path, name)
  )
  printed(await old.run('example', example, scratch.path, '--json'))
  printed(await old.run('simulate', chain, '--evidence', evidence, '--out', scratch.path, '--json'))
  await expectPassed(today, 'audit', evidence, '--chain', chain, '--result', result, '--json')
}

export async function checkAudits(tally: Tally, release: Release, today: Program): Promise<void> {
  if (release.protocol < 2) return
  const old = releasedProgram(release)
  for (const designer of [old, today]) await checkEnrolment(tally, designer, old, today)
  for (const example of EXAMPLES)
    await tally.check(`${today.name} audits the result of its ${example} example`, async () =>
      auditExample(example, old, today)
    )
}

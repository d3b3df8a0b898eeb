import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { auditOf, saved, site } from '../support/audited.ts'
import { json } from '../support/cli.ts'
import { scratch } from '../support/scratch.ts'

/** It names a part twice, which is warned of. */
const WARNED = { series: [{ parallel: ['a1', 'a2'] }, 'b', 'b', 'c'] }

async function expectEditsToFail(evidence, chain, result) {
  const failuresOf = async given =>
    (await auditOf(evidence, { chain, result: saved(given) })).failures
  expect(await failuresOf(result)).toEqual([])
  const [first, ...others] = result.diagnostics
  for (const diagnostics of [
    undefined,
    others,
    [{ ...first, code: 'other' }, ...others],
    [{ ...first, severity: 'note' }, ...others],
    [{ ...first, message: 'All is well.' }, ...others]
  ])
    expect(await failuresOf({ ...result, diagnostics })).toEqual([
      expect.stringContaining('differs in "diagnostics"')
    ])
}

it("fails a run's result whose diagnostics were altered", async () => {
  const { chainOf, run } = await site()
  const chain = chainOf(WARNED)
  const { evidence, record } = await run(chain)
  await expectEditsToFail(evidence, chain, record)
})

it("fails a simulation's result.json, or what it printed, without a true diagnostic", async () => {
  const sheet = { distribution: 'exponential', rate: 0.2 }
  const folder = scratch({
    'design.yaml': JSON.stringify({ types: { A: ['a1', 'a2', 'b', 'c'] }, blocks: WARNED }),
    'chain.yaml': JSON.stringify({
      design: 'design.yaml',
      times: [1, 2],
      chain: [{ name: 'alpha', types: 'A' }],
      components: { A: sheet }
    })
  })
  const [chain, evidence, out] = ['chain.yaml', 'evidence', 'out'].map(name => join(folder, name))
  const printed = await json('simulate', chain, '--evidence', evidence, '--out', out)
  const record = JSON.parse(readFileSync(join(out, 'result.json'), 'utf8'))
  for (const result of [printed, record]) await expectEditsToFail(evidence, chain, result)
})

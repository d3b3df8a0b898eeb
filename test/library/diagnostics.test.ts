// The `diagnostics` of the commands, the library and the files.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { component, plain } from '../../index.ts'
import { check } from '../../library/check.ts'
import { reportComponent } from '../../library/component.ts'
import { json, survseal } from '../support/cli.ts'
import { LIFE_TEST } from '../support/enrolment.ts'
import { scratch } from '../support/scratch.ts'

/** Its design names a part twice in one list, and its data sheet has lives below 0. */
function study() {
  const folder = scratch({
    'design.yaml':
      'types: { A: [hidden1], B: [hidden2] }\nblocks: { series: [hidden1, hidden1, hidden2] }',
    'chain.yaml': `design: design.yaml
times: [0, 1, 2]
unit: hours
chain: [{ name: maker, types: [A, B] }]
components:
  A: { distribution: normal, mean: 1, sd: 1, unit: hours }
  B: { data: B.csv, unit: hours }
`,
    'B.csv': LIFE_TEST
  })
  return { folder, chain: join(folder, 'chain.yaml') }
}

it("takes a design's warning to the outputs by its code, with no name or place", async () => {
  const { folder, chain } = study()
  const [full] = (await plain(chain)).diagnostics
  expect(full).toEqual({
    code: expect.any(String),
    severity: 'warning',
    message: expect.stringContaining('hidden1'),
    place: { file: join(folder, 'design.yaml'), line: 2 }
  })

  const { stdout, stderr } = await survseal('plain', chain, '--json', '--out', join(folder, 'out'))
  const [record, page] = ['result.json', 'report.html'].map(name =>
    readFileSync(join(folder, 'out', name), 'utf8')
  )
  const { diagnostics, warnings } = JSON.parse(record)
  expect(diagnostics[0]).toEqual({ code: full.code, severity: 'warning', message: warnings[0] })
  expect(diagnostics.map(({ code }) => code)).toContain('unsettled-warnings')
  expect(JSON.parse(stdout).diagnostics).toEqual(diagnostics)
  expect(page).toMatch(new RegExp(`Warning:.*the design has a warning.*${full.code}`))
  expect(stdout + record + page).not.toMatch(/hidden\d|\.yaml/)
  expect(stderr).toContain(full.message)
  expect(stderr).not.toContain(warnings[0])
})

it('gives them from check and component, beside the same warnings as text', async () => {
  const { chain } = study()
  for (const { diagnostics, warnings } of [
    await json('check', chain),
    await json('component', 'A', '--chain', chain),
    await component('A', { chain })
  ]) {
    expect(diagnostics).toMatchObject([{ code: expect.any(String), severity: 'warning' }])
    expect(diagnostics[0]).not.toHaveProperty('affectsCurve')
    expect(warnings).toEqual([expect.stringContaining(diagnostics[0].message)])
  }
})

it('checks a chain and reports a component as data that JSON keeps', async () => {
  const { chain } = study()
  for (const value of [
    await check(chain, {}, { onWarning: () => {} }),
    await reportComponent('A', { chain }),
    await reportComponent('B', { chain })
  ])
    expect(JSON.parse(JSON.stringify(value))).toEqual(value)
})

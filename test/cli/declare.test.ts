import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { json, start } from '../support/cli.ts'
import { scratch } from '../support/scratch.ts'

const CHAIN = `design: design.yaml
times: [10]
chain: [{ name: maker, types: [P] }]
components:
  P:
    data: P.csv # from the rig
    unit: hours
    ignore:
      - Rig # the same for all
    method: exponential
`

test('--yes leaves a doubt standing, an answer settles it, and a new column is not read', async () => {
  const sheet = 'Serial,Hours,Censored,Rig\nU1,10,0,A\nU2,25,1,A\nU3,40,0,A\n'
  const folder = scratch({ 'chain.yaml': CHAIN, 'P.csv': sheet })
  const chain = join(folder, 'chain.yaml')
  const args = ['component', 'P', '--chain', chain]
  const answer = text => {
    const { child, ended } = start([...args, '--declare'], { stdio: 'pipe' })
    child.stdin.end(text)
    return ended
  }
  expect(await answer('n\n')).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('"1" means still working')
  })
  expect(readFileSync(chain, 'utf8')).toBe(CHAIN)
  const unsettled = await json(...args, '--declare', '--yes')
  expect(unsettled).toMatchObject({
    reading: { declared: false },
    diagnostics: [{ code: 'ambiguous-state' }]
  })

  expect((await answer('y\n')).code).toBe(0)
  expect(readFileSync(chain, 'utf8')).toMatch(/# from the rig[^]*# the same for all/)
  writeFileSync(join(folder, 'P.csv'), sheet.replace('Rig', 'Rig,Qty').replaceAll('A', 'A,7'))
  const declared = await json(...args)
  expect(declared).toMatchObject({ tested: 3, failed: 2, diagnostics: [{ code: 'unused-column' }] })
  expect(declared.reading).toMatchObject({
    declared: true,
    columns: ['ignored', 'time', 'state', 'ignored', 'unused'].map(role => ({ role }))
  })
})

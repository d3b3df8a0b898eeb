// Two manufacturers' daemons, which are up for as long as the importing file's tests run. Only alpha
// contributes to a bound.
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll } from 'vitest'
import { Daemons } from '../../tools/daemons.ts'
import { scratch } from '../support/scratch.ts'

const failures = (count, step) =>
  Array.from({ length: count }, (_, index) => `${(index + 1) * step},F,1`)
const sheet = (...rows) => ['time,state,quantity', ...rows].join('\n')
export const folder = scratch({
  'design.yaml':
    'types: { A: [a1, a2], B: b, C: [c1, c2] }\nblocks: { series: [{ parallel: [a1, a2] }, b, { parallel: [c1, c2] }] }',
  'a.csv': sheet(...failures(10, 25), '300,S,70'),
  'b.csv': sheet(...failures(6, 30), '200,S,150'),
  'c.csv': sheet(...failures(5, 70), '400,S,60'),
  'chain.yaml': JSON.stringify({
    design: 'design.yaml',
    times: [0, 100, 200, 300, 400, 500],
    precision: 5,
    chain: [
      { name: 'alpha', types: ['A'] },
      { name: 'beta', types: ['B'] }
    ],
    components: {
      A: { data: 'a.csv' },
      B: { data: 'b.csv', method: 'weibull' },
      C: { data: 'c.csv' }
    }
  })
})

const daemons = await Daemons.prepare(join(folder, 'chain.yaml'))
export const [alpha, beta] = daemons.manufacturers
beforeAll(async () => {
  alpha.settings.policy = { bounds: true }
  await Promise.all([alpha.start(), beta.start()])
})
afterAll(() => daemons[Symbol.asyncDispose]())

/** The arguments after the command's name, for the chain with more keys. */
export function chainWith(keys = '') {
  const [, file] = daemons.runArguments()
  writeFileSync(file, readFileSync(file, 'utf8') + keys)
  return [file, '--home', daemons.designer.home.folder]
}

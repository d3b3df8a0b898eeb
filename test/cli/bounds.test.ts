// What a designer is told through "run", on real daemons: the reach of the tests, the bound and the
// digests.
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { Daemons } from '../../simulations/daemons.ts'
import { json, survseal } from '../support/cli.ts'
import { scratch } from '../support/scratch.ts'

const failures = (count, step) =>
  Array.from({ length: count }, (_, index) => `${(index + 1) * step},F,1`)
const sheet = (...rows) => ['time,state,quantity', ...rows].join('\n')
const folder = scratch({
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

let daemons, alpha, beta
beforeAll(async () => {
  daemons = await Daemons.prepare(join(folder, 'chain.yaml'))
  ;[alpha, beta] = daemons.manufacturers
  alpha.settings.policy = { bounds: true }
  await Promise.all([alpha.start(), beta.start()])
})
afterAll(() => daemons[Symbol.asyncDispose]())

/** The arguments after the command's name, for the chain with more keys. */
function chainWith(keys = '') {
  const [, file] = daemons.runArguments()
  writeFileSync(file, readFileSync(file, 'utf8') + keys)
  return [file, '--home', daemons.designer.home.folder]
}
const setPolicy = (daemon, policy) =>
  writeFileSync(
    daemon.home.configFile,
    JSON.stringify({ name: daemon.name, ...daemon.settings, policy })
  )

test('check and run say how far each test reaches, and name who falls short', async () => {
  const stated = [
    { manufacturer: 'alpha', supportedUntil: 300, testedUntil: 300 },
    { manufacturer: 'beta', supportedUntil: 500, testedUntil: 200 }
  ]
  const checked = await json('check', ...chainWith())
  expect(checked).toMatchObject({
    supportedUntil: 300,
    testedUntil: 200,
    methods: [...stated, { type: 'C', supportedUntil: 400 }]
  })
  const { stdout, stderr } = await survseal('run', ...chainWith(), '--json')
  const result = JSON.parse(stdout)
  expect(result).toMatchObject({
    protocol: 2,
    supportedUntil: 300,
    testedUntil: 200,
    methods: stated
  })
  expect(result.survival).toHaveLength(6)
  expect(result.lower).toBeUndefined()
  expect(stderr).toMatch(/warning: .*alpha/)
})

test('a bound needs every manufacturer to opt in and to approve it, and then equals the plain one', async () => {
  const bounded = () => chainWith('confidence: 90%\n')
  const refused = await survseal('run', ...bounded())
  expect([refused.code, refused.stderr]).toEqual([
    3,
    expect.stringMatching(/beta refused.*\n.*"bounds: true"/)
  ])

  setPolicy(beta, { bounds: true, approval: 'manual' })
  const approveNext = async () => {
    const { requests } = await json('requests', '--home', beta.home.folder)
    await json('approve', requests[0].id, '--home', beta.home.folder)
    return requests[0].terms
  }
  await survseal('run', ...chainWith())
  expect((await approveNext()).confidence).toBeUndefined()
  const unbounded = await json('run', ...chainWith())
  expect((await survseal('run', ...bounded())).stderr).toContain('has yet to approve')
  expect((await approveNext()).confidence).toBe(0.9)

  const [result, plain] = [await json('run', ...bounded()), await json('plain', bounded()[0])]
  plain.lower.forEach((value, time) =>
    expect(Math.abs(result.lower[time] - value)).toBeLessThanOrEqual(result.errorBound)
  )
  expect(plain.lower[2]).toBeGreaterThan(0.8)
  expect(plain.lower[2]).toBeLessThan(plain.survival[2] - 0.01)
  expect(plain.lower.slice(4)).toEqual([0, 0])
  expect(result.bytes).toBeLessThan(2.2 * unbounded.bytes)
  setPolicy(beta, {})
})

test("a digest is in the manufacturer's log, outlasts a restart, and changes only with the data", async () => {
  const digests = async () =>
    (await json('run', ...chainWith())).methods.map(method => method.digest)
  const first = await digests()
  expect((await survseal('log', '--home', alpha.home.folder)).stdout).toContain(first[0])
  const data = readFileSync(join(folder, 'a.csv'), 'utf8')
  await alpha.stop()
  writeFileSync(join(folder, 'a.csv'), data.replaceAll(',', ';').replaceAll('\n', '\r\n'))
  await alpha.start()
  expect(await digests()).toEqual(first)
  writeFileSync(join(folder, 'a.csv'), data.replace('25,F', '26,F'))
  const changed = await digests()
  expect([changed[0] === first[0], changed[1] === first[1]]).toEqual([false, true])
})

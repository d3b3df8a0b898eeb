// What a designer is told through "run", on real daemons: the reach of the tests, and the bound.
import { writeFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { json, survseal } from '../support/cli.ts'
import { beta, chainWith } from './bounded-chain.ts'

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

import { join } from 'node:path'
import { expect, test } from 'vitest'
import { json, survseal } from '../support/cli.ts'
import { scratch } from '../support/scratch.ts'

const components = `components:
  pump: { data: pump.csv, unit: hours, method: exponential, fit: mle }
  seal: { distribution: weibull, shape: 2, scale: 3 }
  belt: { curve: belt.csv }
  fan: { data: fan.csv }
  lamp: { data: lamp.csv }
`
const home = scratch({
  'pump.csv': 'time,state,quantity\n100,F,2\n600,S,3\n',
  'fan.csv': 'time,state,quantity\n10,S,200\n1000,S,3\n',
  'lamp.csv': '1\n2\n3\n4\n5\n',
  'belt.csv': 'time,survival\n0,1\n10,0.5\n',
  'node.yaml': `name: Pumps\n${components}`,
  'design.yaml': 'types: { pump: [P] }\ngraph: ["s -- P -- t"]\n',
  'chain.yaml': `design: design.yaml\ntimes: [1]\nunit: years\nchain: [{ name: a, types: pump }]\n${components}`
})

test('shows what was read, the fit and the curve, with no key', async () => {
  const { code, stdout, stderr } = await survseal('component', 'pump', '--home', home)
  expect([code, stderr]).toEqual([0, ''])
  expect(stdout).toMatch(/5: 2 failed, 3 withdrawn[^]*mttf 1000\n[^]*600 +0\.548812/)
})

test('gives chosen times as JSON, from a chain file', async () => {
  const result = await json(
    'component',
    'pump',
    '--chain',
    join(home, 'chain.yaml'),
    '--times',
    '400,1150'
  )
  expect(result).toMatchObject({
    method: 'exponential (mle)',
    unit: 'hours',
    tested: 5,
    failed: 2,
    withdrawn: 3,
    times: [400, 1150],
    warnings: [expect.stringMatching(/past the end/)]
  })
  expect(result.survival).toEqual([
    expect.closeTo(Math.exp(-0.4), 8),
    expect.closeTo(Math.exp(-1.15), 8)
  ])
})

test.each([
  ['fan', '2000,500,1000', 1000, 1000],
  ['fan', '2000', null, null],
  ['pump', '400,1150', 1150, 400],
  ['lamp', '1,99', 99, 99],
  ['seal', '1,99', 99, 99]
])('states how far %s reaches, of %s', async (type, times, supportedUntil, testedUntil) => {
  const result = await json('component', type, '--home', home, '--times', times)
  expect(result).toMatchObject({ supportedUntil, testedUntil })
})

test('shows the limit, the bound and what it reveals, and marks what is past the data', async () => {
  const { stdout } = await survseal('component', 'fan', '--home', home, '--times', '900,2000')
  expect(stdout).toMatch(/supported until +1000; .* told 900\n/)
  // 0.1^(1/3)
  expect(stdout).toMatch(/900 +0\.800000 +2\.000e-1 +0\.464159\n *2000 .* past the data/)
  expect(stdout).toMatch(/10 +200 +tied at this time[^]*"bounds: true"/)
})

test("a data sheet's curve runs until it is worn out", async () => {
  expect((await json('component', 'seal', '--home', home)).times.at(-1)).toBe(10)
})

test('plain warns of times past the end of the test', async () => {
  expect((await survseal('plain', join(home, 'chain.yaml'))).stderr).toMatch(
    /extrapolated .* type pump/
  )
})

test.each([
  [['pmup'], /Did you mean "pump"/],
  [['pump', '--times', '1,000'], /thousands separators/],
  [['belt', '--times', '11'], /node\.yaml, line 5: .*after the curve table/]
])('refuses %j', async (args, pattern) => {
  expect(await survseal('component', ...args, '--home', home)).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringMatching(pattern)
  })
})

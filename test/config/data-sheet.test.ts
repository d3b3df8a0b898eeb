import { join } from 'node:path'
import { expect, test } from 'vitest'
import { loadChain } from '../../config/chain.ts'
import { inspectComponent, loadComponent } from '../../config/components/component.ts'
import { json, survseal } from '../support/cli.ts'
import { expectRefusal } from '../support/refusal.ts'
import { scratch } from '../support/scratch.ts'

function chainWith(text: string): string {
  const top = 'design: d.yaml\ntimes: [1]\nchain: [{ name: a, types: A }]\ncomponents:'
  return join(scratch({ 'chain.yaml': `${top}\n  A: { ${text} }\n` }), 'chain.yaml')
}

function entry(text: string) {
  const read = loadChain(chainWith(text)).components.get('A')
  expect(JSON.parse(JSON.stringify(read))).toStrictEqual(read)
  return read
}

const EXPONENTIAL = 'distribution: exponential'

test.each([
  ['50 FIT', 5e-8, 'hours'],
  ['2.5 per million hours', 2.5e-6, 'hours'],
  ['2.5 failures per 1000000 operating hours', 2.5e-6, 'hours'],
  ['2.5e-6/h', 2.5e-6, 'hours'],
  ['2.5 × 10⁻⁶ h⁻¹', 2.5e-6, 'hours'],
  ['2.5e-6 1/h', 2.5e-6, 'hours'],
  ['2.5 fpmh', 2.5e-6, 'hours'],
  ['0.02 per year', 0.02, 'years'],
  ['2% p.a.', 0.02, 'years'],
  ['1.2%/1000 h', 1.2e-5, 'hours'],
  ['3 per 10^6 h', 3e-6, 'hours'],
  ['3/10⁶ hrs', 3e-6, 'hours'],
  ['1 per 50000 km', 2e-5, 'km'],
  ['1000 FIT, unit: years', 0.008766, 'years'],
  ['2 per thousand starts, unit: starts', 0.002, 'starts']
])('reads the rate %s', (text, rate, unit) => {
  expect(entry(`${EXPONENTIAL}, rate: ${text}`)).toMatchObject({ parameters: { rate }, unit })
})

test.each([
  ['probability: 0.003', 5, 0.003],
  ['probability: 0.3%, unit: km', 0, 0.003],
  ['probability: 1e-30', 5, 1e-30],
  ['probability: 0', 5, 0],
  ['probability: 1', 5, 1],
  [`${EXPONENTIAL}, rate: 0`, 1e9, 0],
  [`${EXPONENTIAL}, rate: 1e-9 FIT`, 1, 1e-18],
  [`${EXPONENTIAL}, mtbf: 2 years, unit: h`, 17532, 1 - 1 / Math.E],
  [`${EXPONENTIAL}, mttf: 50 000 h`, 50000, 1 - 1 / Math.E],
  [`${EXPONENTIAL}, mttf: 300, location: 100`, 300, 1 - 1 / Math.E],
  [`${EXPONENTIAL}, rate: 0.01, location: 100`, 99, 0],
  [`${EXPONENTIAL}, b10: 2 million cycles`, 4e6, 0.19],
  ['distribution: weibull, shape: 1.5, b10: 20000, location: 100', 20000, 0.1],
  ['distribution: weibull, shape: 2, b10: 20, location: 10', 30, 1 - 0.9 ** 4],
  ['distribution: weibull, shape: 2, scale: 2 days, location: 24 h', 3, 1 - 1 / Math.E],
  ['distribution: gamma, shape: 0.2, b10: 70, location: 5', 70, 0.1],
  ['distribution: gamma, shape: 300, b10: 70', 70, 0.1],
  ['distribution: lognormal, sdlog: 0.5, b10: 70', 70, 0.1],
  ['distribution: lognormal, meanlog: 0, sdlog: 2, location: 4', 5, 0.5],
  ['distribution: normal, mean: 9000, sd: 800', 9800, 0.8413447460685429],
  ['distribution: normal, mean: 9000, sd: 800', 1000, 7.619853024160527e-24],
  ['distribution: normal, b10: 9000, sd: 800', 9000, 0.1]
])('{ %s } at %d', async (text, time, expected) => {
  const { model, warnings } = await loadComponent(entry(text))
  const [[failing, working]] = model.survivorCounts(1, [time])
  expect(Math.abs(failing - expected)).toBeLessThanOrEqual(1e-11 * expected)
  expect([failing + working, model.independent, warnings]).toEqual([expect.closeTo(1), true, []])
})

test.each([
  [`${EXPONENTIAL}, mttf: 50.000, unit: hours`, 'ambiguous-number', /"mttf".*separate thousands/],
  [`${EXPONENTIAL}, rate: 1.500 FIT`, 'ambiguous-number', /separate thousands/],
  ['distribution: normal, mean: 1, sd: 1', 'failed-at-start', /16% .* below time 0/],
  [
    'distribution: weibull, shape: 1.250, scale: 5, location: 9 h',
    'assumed-unit',
    /"scale".*read in hours/
  ]
])('warns of { %s }', async (text, code, pattern) => {
  expect((await loadComponent(entry(text))).warnings).toMatchObject([
    { code, message: expect.stringMatching(pattern), place: { line: 5 } }
  ])
})

test.each([
  ['probability: 3', /not from 0 to 1/],
  ['probability: 0.1 per year', /not a probability/],
  [`probability: 0.1, ${EXPONENTIAL}`, /both "distribution" and "probability"/],
  ['rate: 50 FIT', /add "distribution: exponential"/],
  [`${EXPONENTIAL}, mttf: "50,000"`, /thousands or decimals/],
  [`${EXPONENTIAL}, mttf: 0`, /above 0/],
  [`${EXPONENTIAL}, mttf: 50 FIT`, /not a time/],
  [`${EXPONENTIAL}, mttf: 50 M`, /unit is not known/],
  [`${EXPONENTIAL}, rate: -1`, /negative/],
  [`${EXPONENTIAL}, rate: 2%`, /not a rate/],
  [`${EXPONENTIAL}, rate: 2 hours`, /not a rate/],
  [`${EXPONENTIAL}, rate: 3 per 106 h`, /unit is not known/],
  [`${EXPONENTIAL}, rate: 3 per 10^-6 h`, /unit is not known/],
  [`${EXPONENTIAL}, rate: 50 FIT, unit: cycles`, /cannot be converted/],
  ['distribution: weibull, shape: 2, b10: 5, scale: 9', /both "scale" and "b10"/],
  ['distribution: weibull, shape: 2, b10: 5, location: 5', /not later than/],
  ['distribution: normal, mean: 9, sd: 1, location: 2', /"location", which does not go/]
])('refuses { %s }', async (text, pattern) => {
  await expectRefusal(() => inspectComponent(entry(text)), 5, pattern)
})

test('"component" shows a probability once, and the scale that a b10 gives', async () => {
  const { stdout } = await survseal('component', 'A', '--chain', chainWith('probability: 0.3%'))
  expect(stdout).toMatch(/same at every time[^]*probability 0.003\n[^]*0 +0\.997000 +3\.000e-3/)
  const chain = chainWith('distribution: weibull, shape: 1, b10: 100 h')
  expect(await json('component', 'A', '--chain', chain)).toMatchObject({
    unit: 'hours',
    parameters: { b10: 100, scale: expect.closeTo(949.1221581, 6) }
  })
})

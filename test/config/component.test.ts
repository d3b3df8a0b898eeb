import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { loadChain } from '../../config/chain.ts'
import { inspectComponent, loadComponent } from '../../config/components/component.ts'
import { noReference, referencePath } from '../support/reference.ts'
import { scratch } from '../support/scratch.ts'
import { expectRefusal } from '../support/refusal.ts'

const FILES = {
  'a.csv': 'time\n731\n732\n734\n',
  'hours.csv': 'time (hours),state\n731,F\n900,F\n1000,S\n',
  'none.csv': 'time,state,quantity\n731,S,20\n',
  'curve.csv': 'time,survival\n0,1\n10,0.5\n'
}

function entry(text) {
  const folder = scratch({
    ...FILES,
    'chain.yaml': `design: d.yaml\ntimes: [1]\nchain: [{ name: a, types: A }]\ncomponents:\n  A: { ${text} }\n`
  })
  const read = loadChain(join(folder, 'chain.yaml')).components.get('A')
  expect(JSON.parse(JSON.stringify(read))).toStrictEqual(read)
  return read
}
const load = text => loadComponent(entry(text))
const survival = ({ model }, times) => model.survivorCounts(1, times).map(row => row[1])

test.each([
  ['data: a.csv, smoothing: 0, prior: { alpha: 4 }', 'nonparametric', 732, 5 / 8],
  ['data: a.csv, method: exponential, smoothing: 0', 'exponential', 2197, 0.5 ** 3.5],
  ['data: a.csv, method: Exponential, fit: MLE', 'exponential (mle)', 2197, Math.exp(-3)],
  ['distribution: weibull, shape: 2, scale: 3', 'data sheet', 6, Math.exp(-4)],
  ['distribution: exponential, mttf: 4', 'data sheet', 2, Math.exp(-0.5)],
  ['distribution: lognormal, meanlog: 0, sdlog: 2', 'data sheet', 1, 0.5],
  ['distribution: gamma, shape: 2, scale: 3', 'data sheet', 3, 2 / Math.E],
  ['curve: curve.csv', 'curve', 4, 0.8]
])('loads { %s }', async (text, method, time, expected) => {
  const component = await load(`${text}, unit: hours`)
  // Three failures so close together are no exponential's.
  const codes = { nonparametric: ['test-exposed'], exponential: ['fit-rejected'] }
  const warnings = (codes[method.split(' ')[0]] ?? []).map(code => ({ code }))
  expect(component).toMatchObject({ method, unit: 'hours', warnings })
  expect(survival(component, [time])[0]).toBeCloseTo(expected, 8)
})

test.each([
  ['unit: hours', /no "data", "distribution" or "curve"/],
  ['data: a.csv, distribution: weibull', /both "data" and "distribution".*"method"/],
  ['data: a.csv, fit: mle', /"fit".*Add "method:"/],
  ['data: a.csv, method: weibul', /Did you mean "weibull"/],
  ['data: a.csv, method: ', /no value for "method"/],
  ['data: a.csv, method: weibull, scale: 2', /"scale", which does not go with "method: weibull"/],
  ['data: a.csv, method: gamma, smoothing: 5', /smooth already/],
  ['data: a.csv, method: gamma, prior: { alpha: 2 }', /only the non-parametric/],
  ['distribution: weibull, shape: 2', /no "scale"/],
  ['distribution: gamma, shape: 2, rate: 3', /"rate".*shape, scale/],
  ['distribution: exponential', /no "rate" or "mttf"/],
  ['distribution: exponential, rate: 1, mttf: 1', /both "rate" and "mttf"/],
  ['distribution: lognormal, meanlog: 1, sdlog: 0', /above 0/],
  ['curve: curve.csv, failedCode: 1', /does not go with "curve"/],
  ['data: a.csv', /add more test data; lower "smoothing"/],
  ['data: none.csv, method: weibull, fit: mle', /no unit failed.*Remove "fit: mle"/],
  ['data: hours.csv, smoothing: 0, unit: days', /"days".*header.*"hours"/]
])('refuses { %s }', async (text, pattern) => {
  const error = await expectRefusal(() => load(text), 5, pattern)
  expect(error.problem + error.hint).not.toMatch(/\b731\b/)
})

test("a header's unit is checked, and never stands in for the entry's", async () => {
  expect(await load('data: hours.csv, method: exponential, unit: h')).toMatchObject({
    unit: 'h',
    warnings: []
  })
  expect(await load('data: hours.csv, method: exponential')).toMatchObject({
    unit: undefined,
    warnings: [expect.objectContaining({ code: 'needs-unit', fix: { unit: 'hours' } })]
  })
})

test('warns of what the test does not show', async () => {
  const [held, fitted] = await Promise.all([
    load('data: none.csv, smoothing: 0'),
    load('data: none.csv, method: weibull')
  ])
  expect(held.warningsAt([0, 731])).toEqual([])
  expect(held.warningsAt([0, 732])).toEqual([expect.objectContaining({ code: 'past-end-of-test' })])
  expect(fitted.warningsAt([732])).toEqual([expect.objectContaining({ code: 'past-end-of-test' })])
  expect(fitted).toMatchObject({
    method: 'weibull',
    warnings: [expect.objectContaining({ code: 'prior-decides' })]
  })
})

test.skipIf(noReference).each(['genfan', 'imotor-170'])(
  "%s agrees with R's survival package",
  async name => {
    const expected = JSON.parse(
      readFileSync(referencePath('life-data', `${name}.expected.json`), 'utf8')
    )
    const inspect = keys =>
      inspectComponent(
        entry(
          `data: ${JSON.stringify(referencePath('life-data', `${name}.csv`))}, failedCode: 1, ${keys}`
        )
      )
    const expectClose = (actual, wanted) =>
      wanted.forEach((value, i) => expect(Math.abs(actual[i] / value - 1)).toBeLessThan(1e-7))
    expectClose(
      survival(
        (await inspect('smoothing: 0, prior: { alpha: 1e-9, beta: 1e-9 }')).component,
        expected.times
      ),
      expected.kaplanMeier
    )
    for (const method of ['weibull', 'exponential', 'lognormal']) {
      const { component, parameters } = await inspect(`method: ${method}, fit: mle`)
      const { survival: curve, ...wanted } = expected[method]
      expectClose(survival(component, expected.times), curve)
      expectClose(
        Object.keys(wanted).map(key => parameters[key]),
        Object.values(wanted)
      )
    }
  }
)

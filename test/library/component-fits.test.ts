import { existsSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import fc from 'fast-check'
import { chromium } from 'playwright-core'
import { expect, onTestFinished, test } from 'vitest'
import { fitComponent, reportComponent } from '../../library/component.ts'
import { InputError } from '../../reliability/input-error.ts'
import { truthOf, twoPopulations } from '../../tools/fits/study.ts'
import { json } from '../support/cli.ts'
import { scratch } from '../support/scratch.ts'

const executablePath = process.env.CHROMIUM ?? '/usr/bin/chromium'
const sheetOf = (truth, units) =>
  `time\n${Array.from({ length: units }, (_, rank) => truth((rank + 0.5) / units).toFixed(4)).join('\n')}\n`
const WEAR_OUT = sheetOf(truthOf('weibull', 3), 30)
const MIXED = sheetOf(twoPopulations, 100)

const homeOf = (entry, sheet = WEAR_OUT, type = 'P') =>
  scratch({
    'p.csv': sheet,
    'node.yaml': JSON.stringify({ name: 'x', components: { [type]: entry } })
  })
const tested = (keys, sheet) => homeOf({ data: 'p.csv', ...keys }, sheet)
const load = async (keys, sheet) =>
  (await fitComponent('P', { home: tested(keys, sheet), times: [1] })).inspection.component
async function pageOf(home, type = 'P') {
  const { page } = await reportComponent(type, { home, out: join(home, 'out') })
  return { page, source: readFileSync(page, 'utf8') }
}

test.each([
  [{ method: 'weibull', shape: 2.5 }, 'weibull (known shape)'],
  [{ method: 'lognormal', sdlog: 0.4, fit: 'mle' }, 'lognormal (mle, known shape)'],
  [{ method: 'gamma', shape: 7, acceleration: 25 }, 'gamma (known shape, accelerated)'],
  [{ acceleration: 25 }, 'nonparametric (accelerated)'],
  [{ columns: { acceleration: 'AF' } }, 'nonparametric (accelerated)']
])('labels %j', async (keys, label) => {
  const sheet = 'time,AF\n1,2\n2,2\n3,2\n4,3\n5,3\n'
  expect((await load(keys, sheet)).method).toBe(label)
})

test('the shape enters the hash', async () => {
  const [one, other] = [
    await load({ method: 'weibull', shape: 3 }),
    await load({ method: 'weibull', shape: 3.1 })
  ]
  expect(one.hash).not.toEqual(other.hash)
})

test.each([
  [{ shape: 2 }, /Add "method: weibull"/],
  [{ method: 'exponential', shape: 2 }, /shape is 1/],
  [{ method: 'lognormal', shape: 2 }, /as "sdlog"/],
  [{ method: 'weibull', sdlog: 2 }, /"method: lognormal"/],
  [{ method: 'weibull', shape: 5000 }, /from 0.05 to 1000/]
])('refuses %j', async (keys, hint) => {
  await expect(load(keys)).rejects.toMatchObject({ hint: expect.stringMatching(hint) })
})

test.each([
  [{ method: 'exponential' }, { method: 'weibull' }, WEAR_OUT],
  [{ method: 'gamma', shape: 1.25 }, { method: 'gamma', shape: null }, WEAR_OUT],
  [{ method: 'weibull', fit: 'mle' }, { method: 'nonparametric', fit: null }, MIXED]
])('warns of %j with no figure, and the fix settles it', async (keys, fix, sheet) => {
  const { warnings } = await load(keys, sheet)
  expect(warnings).toMatchObject([{ code: 'fit-rejected', affectsCurve: true }])
  expect(warnings[0].fix).toEqual(fix)
  expect(warnings[0].message).not.toMatch(/\d/)
  const mended = Object.entries({ ...keys, ...fix }).filter(([, value]) => value !== null)
  expect((await load(Object.fromEntries(mended), sheet)).warnings).toEqual([])
})

test('--json compares the families, those that cannot be fitted too', async () => {
  const home = tested({})
  const { fits } = await json('component', 'P', '--home', home, '--out', join(home, 'out'))
  expect(fits).toHaveLength(4)
  expect(fits[0]).toEqual({ method: 'weibull', aicc: expect.any(Number), rejected: false })
  expect(fits[3]).toMatchObject({ method: 'exponential', rejected: true })
  expect(statSync(join(home, 'out/component.html')).mode & 0o077).toBe(0)
  const unfitted = await json('component', 'P', '--home', tested({}, 'time,state\n5,S\n6,S\n'))
  expect(unfitted.fits.map(({ aicc, rejected }) => [aicc, rejected])).toEqual(
    Array(4).fill([null, false])
  )
})

test.each([
  [{ distribution: 'weibull', shape: 2, b10: 123 }, '', /your own figures.*B10.*>123</s],
  [{ probability: 0.003 }, '', /at any time.*0\.003/s],
  [{ curve: 'p.csv' }, 'time,survival\n0,1\n10,0.95\n', /Over 10</],
  [
    { data: 'p.csv', method: 'exponential' },
    WEAR_OUT,
    /holds test data.*reject the exponential.*Exponential probability plot.*header is on line 1.*could learn/s
  ],
  // The scale is at least (20 × 1000² / ln 10)^½, and B10 is 0.3246 of that.
  [
    { data: 'p.csv', method: 'weibull', shape: 2 },
    'time,state,quantity\n1000,S,20\n',
    /At least 956 .*no failure/s
  ]
])('the page of %j', async (entry, sheet, pattern) => {
  expect((await pageOf(homeOf(entry, sheet))).source).toMatch(pattern)
})

test('the page of a large test is small', async () => {
  const { source } = await pageOf(tested({}, sheetOf(truthOf('weibull', 3), 30000)))
  expect(source.length).toBeLessThan(150e3)
})

test('any small test is refused, or drawn with finite numbers', async () => {
  const age = fc.nat(4)
  const row = fc.tuple(age, age, age, fc.boolean(), fc.constantFrom(1, 1, 50))
  const method = fc.constantFrom(
    { smoothing: 0 },
    { method: 'exponential' },
    { method: 'weibull', shape: 3 }
  )
  let drawn = 0
  const property = fc.asyncProperty(
    fc.array(row, { minLength: 1, maxLength: 6 }),
    method,
    async (rows, keys) => {
      const lines = rows.map(([entry, watched, unseen, failed, units]) =>
        [
          entry,
          failed ? entry + watched + 1 : '',
          entry + watched + unseen + 1,
          failed ? 'F' : 'S',
          units
        ].join()
      )
      const home = tested(keys, `entry,last working,time,state,quantity\n${lines.join('\n')}\n`)
      try {
        expect((await pageOf(home)).source).not.toMatch(/NaN|Infinity|undefined/)
        drawn++
      } catch (error) {
        if (!(error instanceof InputError)) throw error
      }
    }
  )
  await fc.assert(property, { seed: 1, numRuns: 40 })
  expect(drawn).toBeGreaterThan(20)
})

test.skipIf(!existsSync(executablePath))('in a browser, it loads and runs nothing', async () => {
  const hostile = `</td><script>document.title='run'</script><img src=x.png>`
  const home = homeOf({ data: 'p.csv', method: 'gamma', unit: hostile }, WEAR_OUT, hostile)
  const url = pathToFileURL((await pageOf(home, hostile)).page).href
  const browser = await chromium.launch({ executablePath, args: ['--no-sandbox'] })
  onTestFinished(() => browser.close())
  const page = await browser.newPage({ viewport: { width: 360, height: 800 } })
  const requests = []
  page.on('request', request => requests.push(request.url()))
  await page.goto(url)
  expect(requests).toEqual([url])
  expect(await page.locator('script, img, [href], [src]').count()).toBe(0)
  expect(await page.title()).toBe(`Component ${hostile}`)
  expect(await page.locator('circle.data').count()).toBe(60)
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(360)
})

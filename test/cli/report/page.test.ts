import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import fc from 'fast-check'
import { chromium } from 'playwright-core'
import { expect, onTestFinished, test } from 'vitest'
import { outputFiles } from '../../../cli/report/files.ts'
import { scratch } from '../../support/scratch.ts'

const executablePath = process.env.CHROMIUM ?? '/usr/bin/chromium'
const HOSTILE = `"'></td></svg><script>document.title='run'</script><img src=x.png>&amp;${'W'.repeat(60)}`

function report(times, failure, more = {}) {
  const curve = { times, failure, survival: failure.map(value => 1 - value) }
  return outputFiles({
    ...curve,
    errorBound: 0,
    bytes: 1e6,
    seconds: 1,
    hops: [],
    methods: [],
    advice: [],
    cautions: [],
    ...more
  })['report.html']
}

test('says where the grid starts late or ends too early', () => {
  expect(report([1, 2], [0.05, 0.2])).toMatch(
    /By 1<.*starts too late.*Over 2<.*ends too early.*starts late, at 1, and ends too early, with 80% still working/s
  )
})

test('draws any curve with finite numbers', () => {
  const probabilities = fc.array(fc.double({ min: 0, max: 1, noNaN: true }), {
    minLength: 1,
    maxLength: 5
  })
  fc.assert(
    fc.property(probabilities, fc.constantFrom(0, 3e-12, 0.3, 2), (failure, errorBound) => {
      expect(
        report(
          [...failure.keys()],
          failure.toSorted((one, other) => one - other),
          { errorBound }
        )
      ).not.toMatch(/NaN|Infinity|undefined|null/)
    }),
    { seed: 1, numRuns: 300 }
  )
})

test('in Chromium, names stay text, nothing is fetched and nothing overflows', async ({ skip }) => {
  skip(!existsSync(executablePath), 'no Chromium: install it, or set $CHROMIUM')
  const source = report([0, 250000, 500000], [0, 1e-7, 1e-5], {
    errorBound: 3e-9,
    precision: 9,
    plain: { survival: [1, 1 - 1e-7, 1 - 1e-5], failure: [0, 1e-7, 1e-5] },
    unit: HOSTILE,
    advice: [HOSTILE],
    methods: [{ manufacturer: HOSTILE, type: HOSTILE, method: HOSTILE }],
    hops: [{ from: HOSTILE, to: HOSTILE, bytes: 1e9, seconds: 100 }]
  })
  const url = pathToFileURL(join(scratch({ 'report.html': source }), 'report.html')).href
  const browser = await chromium.launch({ executablePath, args: ['--no-sandbox'] })
  onTestFinished(() => browser.close())
  const page = await browser.newPage()
  const events = []
  page
    .on('request', request => events.push(request.url()))
    .on('console', message => events.push(message.text()))
  await page.goto(url)
  expect(events).toEqual([url])
  expect(await page.locator('script, img, [href], [src]').count()).toBe(0)
  expect(await page.locator('.methods td').allTextContents()).toEqual([HOSTILE, HOSTILE, HOSTILE])
  expect([
    await page.locator('polyline.plain').count(),
    await page.locator('rect.floor').count()
  ]).toEqual([2, 1])
  for (const width of [360, 1280]) {
    await page.setViewportSize({ width, height: 800 })
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(width)
  }
})

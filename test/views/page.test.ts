import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import fc from 'fast-check'
import { chromium } from 'playwright-core'
import { expect, onTestFinished, test } from 'vitest'
import { outputFiles } from '../../views/output-files.ts'
import { scratch } from '../support/scratch.ts'
import { curveOf, outcomeOf, typeReaching } from '../support/outcome.ts'

const executablePath = process.env.CHROMIUM ?? '/usr/bin/chromium'
const HOSTILE = `"'></td></svg><script>document.title='run'</script><img src=x.png>&amp;${'W'.repeat(60)}`

const report = (times, failure, more = {}) =>
  outputFiles(outcomeOf(times, failure, more))['report.html']

test('says where the grid starts late or ends too early', () => {
  expect(report([1, 2], [0.05, 0.2])).toMatch(
    /Under 1<.*scale: log.*Over 2<.*later times.*Mean life.*Unknown.*end at a survival of 0.800/s
  )
})

test('can be filed', () => {
  const page = report([0, 1], [0, 0.5], {
    title: 'Brakes, revision C',
    run: 'run-17',
    parties: [
      { name: 'designer', id: 'id-one' },
      { name: 'acme', id: 'id-two' }
    ],
    hops: ['designer', 'acme'].map(from => ({ from, bytes: 1, seconds: 1 })),
    methods: [{ ...typeReaching(1, 1), digest: 'abc123' }]
  })
  expect(page).toMatch(
    /<h1>Brakes, revision C.*2031-02-03 04:05 UTC.*survseal \d.*run-17.*abc123.*id-one.*acme.*id-two/s
  )
})

test('draws any curve with finite numbers', () => {
  const probabilities = fc.array(fc.double({ min: 0, max: 1, noNaN: true }), {
    minLength: 1,
    maxLength: 5
  })
  const limit = fc.integer({ min: -1, max: 4 })
  const errorBounds = fc.constantFrom(0, 3e-12, 0.3, 2)
  fc.assert(
    fc.property(
      probabilities,
      errorBounds,
      limit,
      limit,
      fc.boolean(),
      (drawn, errorBound, one, other, isLog) => {
        const failure = drawn.toSorted((low, high) => low - high)
        const times = failure.map((_, step) => (isLog ? 10 ** step : step))
        const limitAt = index => times[Math.min(index, times.length - 1)] ?? null
        const methods = [typeReaching(limitAt(Math.max(one, other)), limitAt(Math.min(one, other)))]
        const bound = curveOf(times, failure.map(Math.sqrt))
        const more = { errorBound, methods, bound, confidence: 0.9, mission: times.at(-1) }
        expect(report(times, failure, more)).not.toMatch(/NaN|Infinity|undefined|null/)
      }
    ),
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
    title: HOSTILE,
    run: HOSTILE,
    mission: 250000,
    parties: [{ name: HOSTILE, id: HOSTILE }],
    diagnostics: ['warning', 'note'].map(severity => ({
      code: HOSTILE,
      severity,
      message: HOSTILE
    })),
    methods: [{ manufacturer: HOSTILE, type: HOSTILE, method: HOSTILE, digest: HOSTILE }],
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
  expect(await page.locator('.methods td').allTextContents()).toEqual([
    HOSTILE,
    HOSTILE,
    HOSTILE,
    'reach unknown',
    HOSTILE
  ])
  expect([
    await page.locator('polyline.plain').count(),
    await page.locator('rect.floor').count()
  ]).toEqual([2, 1])
  for (const width of [360, 1280]) {
    await page.setViewportSize({ width, height: 800 })
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(width)
  }
})

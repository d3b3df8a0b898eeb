/** The manual's pictures, from the real page and a real report. */
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import type { Page } from 'playwright-core'
import { BUNDLE, printed } from '../programs.ts'
import { takeTour } from '../tour/tour.ts'
import { launchBrowser, urlOf, Visitor } from '../tour/visitor.ts'

const REPORT_SIZE = { width: 1100, height: 760 }

export async function takePictures(out: string): Promise<void> {
  await using cleanup = new AsyncDisposableStack()
  const folder = mkdtempSync(join(tmpdir(), 'survseal-'))
  cleanup.defer(() => rmSync(folder, { recursive: true }))
  const take = async (name: string, page: Page): Promise<void> => {
    await page.evaluate('document.activeElement.blur(); scrollTo(0, 0)')
    await page.screenshot({ path: join(out, `${name}.png`) })
  }
  await takeTour({
    folder,
    start: args => BUNDLE.spawn(args),
    onScreen: async (name, page) => (name === 'sheet' ? take(name, page) : undefined)
  })

  const browser = cleanup.use(await launchBrowser())
  const opened = BUNDLE.spawn(['open', '--no-browser', '--json', '--home', join(folder, 'home')])
  const designer = await Visitor.at(await urlOf(opened), browser)
  await designer.goTo('Studies')
  await designer.press("A car's brakes")
  await designer.sees('Predicted cost')
  // The picture is to show no path of the machine that made it.
  await designer.page.evaluate(
    "document.querySelector('main code').textContent = '.survseal/studies/braking/chain.yaml'"
  )
  await take('design', designer.page)
  await designer.quit(opened)

  printed(await BUNDLE.run('simulate', '--json', '--out', join(folder, 'results')))
  const report = await browser.newPage({ viewport: REPORT_SIZE })
  await report.goto(pathToFileURL(join(folder, 'results/report.html')).href)
  await take('report', report)
}

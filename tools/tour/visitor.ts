/** One party's page in real Chromium, worked with the keyboard alone. */
import type { ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { type Browser, chromium, type Locator, type Page } from 'playwright-core'

export const CHROMIUM = process.env.CHROMIUM ?? '/usr/bin/chromium'
const LAPTOP = { width: 1366, height: 768 }
const PATIENCE_MS = 120_000
const MOST_TABS = 150

export async function launchBrowser(): Promise<Browser> {
  const args = ['--disable-background-networking', '--disable-component-update']
  return chromium.launch({ executablePath: CHROMIUM, args })
}

/** Of a child that runs `open --no-browser --json`. */
export async function urlOf(child: ChildProcess): Promise<string> {
  let complaints = ''
  child.stderr?.on('data', (text: Buffer) => (complaints += text.toString()))
  for await (const line of createInterface({ input: child.stdout ?? process.stdin }))
    return (JSON.parse(line) as { url: string }).url
  throw new Error(`the page did not start: ${complaints}`)
}

export class Visitor {
  readonly page: Page
  /** Script errors, breaches of the content policy, and requests to anywhere else. */
  readonly faults: string[] = []

  private constructor(page: Page, origin: string) {
    this.page = page
    page.setDefaultTimeout(PATIENCE_MS)
    page.on('pageerror', error => this.faults.push(error.message))
    page.on('console', message => {
      if (message.text().includes('Content Security Policy')) this.faults.push(message.text())
    })
    page.on('request', request => {
      if (new URL(request.url()).origin !== origin) this.faults.push(request.url())
    })
  }

  static async at(url: string, browser: Browser): Promise<Visitor> {
    const visitor = new Visitor(await browser.newPage({ viewport: LAPTOP }), new URL(url).origin)
    await visitor.page.goto(url)
    return visitor
  }

  async sees(text: string | RegExp): Promise<void> {
    await this.page.getByText(text).filter({ visible: true }).first().waitFor()
  }

  async goTo(screen: string): Promise<void> {
    await this.#reach(this.page.getByRole('navigation').getByRole('link', { name: screen }))
    await this.page.keyboard.press('Enter')
  }

  async press(button: string): Promise<void> {
    await this.#reach(this.page.getByRole('button', { name: button, disabled: false }))
    await this.page.keyboard.press('Enter')
  }

  async tick(label: string): Promise<void> {
    await this.#reach(this.page.getByRole('checkbox', { name: label }))
    await this.page.keyboard.press('Space')
  }

  async type(label: string, text: string): Promise<void> {
    await this.#reach(this.page.getByLabel(label, { exact: true }))
    await this.page.keyboard.press('ControlOrMeta+A')
    await this.page.keyboard.insertText(text)
    await this.page.keyboard.press('Tab')
  }

  async choose(label: string, option: string): Promise<void> {
    const select = this.page.getByRole('combobox', { name: label })
    await this.#reach(select)
    const index = (await select.getByRole('option').allTextContents()).indexOf(option)
    if (index < 0) throw new Error(`"${label}" does not offer "${option}"`)
    const keys = ['Alt+ArrowDown', 'Home', ...new Array<string>(index).fill('ArrowDown'), 'Enter']
    for (const key of keys) await this.page.keyboard.press(key)
  }

  async give(label: string, ...files: string[]): Promise<void> {
    const chooser = this.page.waitForEvent('filechooser')
    await this.#reach(this.page.getByLabel(label))
    await this.page.keyboard.press('Space')
    await (await chooser).setFiles(files)
  }

  /** Gives the path of what a button saves. */
  async save(button: string, folder: string): Promise<string> {
    const started = this.page.waitForEvent('download')
    await this.press(button)
    const download = await started
    const file = join(folder, download.suggestedFilename())
    await download.saveAs(file)
    return file
  }

  async quit(child: ChildProcess): Promise<number | null> {
    const exit = once(child, 'exit') as Promise<[number | null]>
    await this.goTo('Connection')
    await this.press('Quit survseal')
    return (await exit)[0]
  }

  async #reach(wanted: Locator): Promise<void> {
    const control = wanted.filter({ visible: true }).first()
    for (let tabs = 0; tabs < MOST_TABS; tabs++) {
      if (
        await control.evaluate((element: { matches: (selector: string) => boolean }) =>
          element.matches(':focus')
        )
      )
        return
      await this.page.keyboard.press('Tab')
    }
    throw new Error(`the keyboard does not reach ${wanted.toString()}`)
  }
}

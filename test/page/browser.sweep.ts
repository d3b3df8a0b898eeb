import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import axe from 'axe-core'
import { expect, test } from 'vitest'
import { invite } from '../../library/enrol/invite.ts'
import { initHome } from '../../library/init.ts'
import { checkedDifference } from '../../tools/accuracy.ts'
import { takeTour } from '../../tools/tour/tour.ts'
import { CHROMIUM, launchBrowser, Visitor } from '../../tools/tour/visitor.ts'
import { json, start } from '../support/cli.ts'
import { pageOf } from '../support/page.ts'
import { scratch } from '../support/scratch.ts'

const inBrowser = test.skipIf(!existsSync(CHROMIUM))

async function seriousFaults(page) {
  await page.evaluate(axe.source)
  const { violations, passes } = await page.evaluate('axe.run({ iframes: false })')
  expect(passes.length).toBeGreaterThan(10)
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html.slice(0, 120)).join(' ')}`)
}

inBrowser(
  'three pages go from empty homes to the right curve, by keyboard (needs Chromium)',
  async () => {
    const folder = scratch()
    const faults = []
    const result = await takeTour({
      folder,
      start: args => start(args).child,
      onScreen: async (name, page) => {
        expect(page.url()).not.toContain('secret')
        faults.push(...(await seriousFaults(page)).map(fault => `${name}: ${fault}`))
      }
    })
    expect(faults).toEqual([])
    const plain = await json('plain', join(folder, 'plain.yaml'))
    expect(checkedDifference(result, plain)).toBeLessThan(1e-4)
  },
  400_000
)

inBrowser("one sheet's corrections do not reach the next (needs Chromium)", async () => {
  const entry = '{ data: old.csv, unit: hours, states: { failed: [0], suspended: [1] } }'
  const home = scratch({
    'node.yaml': `name: pads\ncomponents:\n  P: ${entry}\n`,
    'old.csv': `Hours,Censored\n${'10,0\n'.repeat(6)}20,1\n`,
    'new.csv': `Hours,Failed\n${'10,1\n'.repeat(15)}${'20,0\n'.repeat(5)}`
  })
  await using browser = await launchBrowser()
  const owner = await Visitor.at((await pageOf(home)).url, browser)
  await owner.goTo('Data')
  await owner.give('Drop another sheet', join(home, 'new.csv'))
  await owner.sees(/Units20Failed\d/)
  expect(await owner.page.locator('.pinned').textContent()).toContain('Failed15')
})

async function ownerAtData(browser) {
  const home = scratch({
    'node.yaml': 'name: pads\ncomponents:\n  P: { data: old.csv, unit: hours }\n',
    'old.csv': `Old hours,State\n${'10,F\n'.repeat(6)}20,S\n`,
    'new.csv': `Hours,State\n${'10,F\n'.repeat(15)}20,S\n`
  })
  const owner = await Visitor.at((await pageOf(home)).url, browser)
  await owner.goTo('Data')
  await owner.sees('See what could be learned')
  return { home, owner }
}

inBrowser("one sheet's rows are not shown under the next one's name (needs Chromium)", async () => {
  await using browser = await launchBrowser()
  const { home, owner } = await ownerAtData(browser)
  const oldHeading = owner.page.getByRole('columnheader', { name: 'Old hours' })
  expect(await oldHeading.count()).toBe(1)
  // The new sheet is never read, as if it were very long.
  await owner.page.route('**/previewSheet', () => {})
  await owner.give('Drop another sheet', join(home, 'new.csv'))
  await owner.sees('new.csv')
  await owner.sees('Reading the sheet')
  expect(await oldHeading.count()).toBe(0)
})

inBrowser('a button leads to what a designer could learn (needs Chromium)', async () => {
  await using browser = await launchBrowser()
  const { owner } = await ownerAtData(browser)
  const heading = owner.page.getByRole('heading', { name: 'What a designer could learn' })
  const { height } = owner.page.viewportSize()
  expect((await heading.boundingBox()).y).toBeGreaterThan(height)
  await owner.press('See what could be learned')
  const { y } = await heading.boundingBox()
  expect(y).toBeGreaterThanOrEqual(0)
  expect(y).toBeLessThan(height / 2)
})

inBrowser('markup in a name, a heading or a file name is text (needs Chromium)', async () => {
  const markup = tag => `<${tag} id=planted>`
  const chain = {
    title: markup('u'),
    design: 'design.yaml',
    times: [1],
    unit: 'hours',
    chain: [{ name: markup('b'), types: 'P' }]
  }
  const folder = scratch({
    'chain.yaml': JSON.stringify(chain),
    'design.yaml': 'types: { P: [a] }\nblocks: { series: [a] }\n'
  })
  const sheet = join(folder, `${markup('s')}.csv`)
  writeFileSync(sheet, `Hours,Status,${markup('em')}\n10,F,${markup('q')}\n20,S,x\n`)
  const [home, chainFile, out] = ['designer', 'chain.yaml', 'sent'].map(name => join(folder, name))
  await initHome(home, markup('i'), ['127.0.0.1:4100'])
  const { invitations } = await invite(chainFile, { home, out })
  expect(readFileSync(invitations[0].file.replace(/json$/, 'txt'), 'utf8')).toContain(markup('i'))

  await using browser = await launchBrowser()
  const designer = await Visitor.at((await pageOf(scratch(), chainFile)).url, browser)
  for (const tag of ['u', 'b']) await designer.sees(markup(tag))
  const manufacturer = await Visitor.at((await pageOf(scratch())).url, browser)
  await manufacturer.give('Drop the invitation', invitations[0].file)
  await manufacturer.sees(`${markup('i')} invites ${markup('b')}`)
  await manufacturer.press('Next')
  await manufacturer.give('Drop your sheet', sheet)
  for (const text of [markup('em'), markup('q'), /s id=planted.*csv/]) await manufacturer.sees(text)
  for (const { page, faults } of [designer, manufacturer]) {
    expect(await page.locator('#planted').count()).toBe(0)
    expect(faults).toEqual([])
  }
})

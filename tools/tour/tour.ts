/** Takes a designer and two manufacturers from empty homes to a report, through their pages alone. */
import type { ChildProcess } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Page } from 'playwright-core'
import type { Curve } from '../../reliability/curve.ts'
import { freePort } from '../free-port.ts'
import { writeStudy } from './study.ts'
import { launchBrowser, urlOf, Visitor } from './visitor.ts'

export interface Tour {
  /** An empty folder. The study's `plain.yaml` is left in it. */
  readonly folder: string
  readonly start: (args: readonly string[]) => ChildProcess
  /** Is given each screen once it has settled. */
  readonly onScreen?: (name: string, page: Page) => Promise<void>
}

type Look = (name: string, visitor: Visitor, text: string | RegExp) => Promise<void>

const MAKERS = ['Pump maker', 'Valve maker']

async function invite(designer: Visitor, folder: string, look: Look): Promise<string[]> {
  await look('start', designer, 'I design the system')
  await designer.press('Open a study or an example')
  await look('studies', designer, 'Bring your own')
  await designer.give(
    "Drop the study's files",
    join(folder, 'chain.yaml'),
    join(folder, 'design.yaml')
  )
  await look('design', designer, 'Nothing looks wrong')
  await designer.press('Invite the manufacturers')
  await designer.type('Your organisation', 'Plant designer')
  await designer.type('Port', `127.0.0.1:${await freePort()}`)
  await designer.press('Write the invitations')
  await look('invitations', designer, 'Send it both')
  const files = []
  for (const name of MAKERS)
    files.push(await designer.save(`Save the invitation for ${name}`, folder))
  return files
}

async function agree(manufacturer: Visitor, folder: string, look: Look): Promise<string> {
  await manufacturer.tick('has confirmed the fingerprint')
  await manufacturer.press('Test the connection')
  await look('agreement', manufacturer, 'It works')
  await manufacturer.press('Agree, and write the reply')
  await look('reply', manufacturer, 'Your reply is ready')
  return manufacturer.save('Save the reply', folder)
}

async function offerPumps(manufacturer: Visitor, folder: string, look: Look): Promise<void> {
  await look('terms', manufacturer, 'Plant designer invites Pump maker')
  await manufacturer.press('Next')
  await manufacturer.give('Drop your sheet', join(folder, 'pump-tests.csv'))
  await look('sheet-misread', manufacturer, /^(Warning|Problem) in pump-tests.csv/)
  await manufacturer.choose('Role of column C', 'Age (lifetime)')
  await manufacturer.sees(/Age \(h\).*is not|Leave out “Age/)
  await manufacturer.choose('Role of column B', 'Leave out')
  await manufacturer.choose('Method', 'Weibull')
  await look('sheet', manufacturer, 'weibull, in use')
  await manufacturer.press('Next')
}

async function offerValves(manufacturer: Visitor, folder: string, look: Look): Promise<void> {
  await manufacturer.press('Next')
  await manufacturer.give('Drop your sheet', join(folder, 'valve-tests.csv'))
  await look('sheet-refused', manufacturer, 'Problem in valve-tests.csv')
  await manufacturer.choose('“Leak” means', 'Failed')
  await manufacturer.choose('“Tight” means', 'Had not failed')
  await look('sheet-grouped', manufacturer, 'a designer could learn these groups')
  await manufacturer.press('Next')
  await manufacturer.choose('When a designer asks', 'Take part without asking me')
}

async function run(designer: Visitor, approver: Visitor, look: Look): Promise<void> {
  await designer.press('Ask them now')
  await look('manufacturers', designer, 'Has yet to approve')
  await designer.press('Go on to the run')
  await designer.press('Run now')
  await look('run-waiting', designer, /Waiting for Pump maker/)
  await approver.goTo('Requests')
  await look('requests', approver, 'Plant designer asks for a run')
  await approver.press('Approve')
  await look('run', designer, 'See the report')
  await designer.press('See the report')
  await designer.page.frameLocator('iframe').getByText('Reading this report').waitFor()
  await look('results', designer, 'Save the report')
  const screens = {
    Receipts: 'Finished',
    Data: 'Units tested',
    Log: 'Approved',
    Connection: 'Nothing is wrong'
  }
  for (const [screen, text] of Object.entries(screens)) {
    await approver.goTo(screen)
    await look(screen.toLowerCase(), approver, text)
  }
}

/** Gives the curve that the designer saves. */
export async function takeTour({
  folder,
  start,
  onScreen
}: Tour): Promise<Curve & { errorBound: number }> {
  writeStudy(folder)
  await using cleanup = new AsyncDisposableStack()
  const browser = cleanup.use(await launchBrowser())
  const children = ['designer', 'pumps', 'valves'].map(home =>
    cleanup.adopt(
      start(['open', '--no-browser', '--json', '--home', join(folder, home)]),
      child => void child.kill()
    )
  )
  const visitors = await Promise.all(
    children.map(async child => Visitor.at(await urlOf(child), browser))
  )
  const [designer, ...manufacturers] = visitors
  const look: Look = async (name, visitor, text) => {
    await visitor.sees(text)
    await onScreen?.(name, visitor.page)
  }

  const invitations = await invite(designer, folder, look)
  const replies = []
  for (const [at, offer] of [offerPumps, offerValves].entries()) {
    await manufacturers[at].give('Drop the invitation', invitations[at])
    await offer(manufacturers[at], folder, look)
    replies.push(await agree(manufacturers[at], folder, look))
  }
  await designer.give('Drop replies', ...replies)
  for (const name of MAKERS)
    await designer.page.getByRole('row', { name: new RegExp(`${name}.*Connected`) }).waitFor()
  await run(designer, manufacturers[0], look)
  const result = await designer.save('Save as JSON', folder)

  const faults = visitors.flatMap(visitor => visitor.faults)
  for (const [at, visitor] of visitors.entries())
    if ((await visitor.quit(children[at])) !== 0) faults.push('a page did not quit cleanly')
  if (faults.length > 0) throw new Error(faults.join('\n'))
  return JSON.parse(readFileSync(result, 'utf8')) as Curve & { errorBound: number }
}

/** Parties that come together by invitation and reply, and make a run that can be audited. */
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import type { RunResult } from '../../node/job.ts'
import { freePort } from '../free-port.ts'
import { printed, type Program } from '../programs.ts'
import { type Answers, ask, writtenJson } from './answers.ts'
import { MANUFACTURERS, type Party, Site } from './site.ts'

type Manufacturer = (typeof MANUFACTURERS)[number]
type ProgramOf = (party: Party) => Program

const CHAIN = `design: design.yaml
times: [500, 1500, 2500]
unit: hours
precision: 3
confidence: 0.9
chain:
  - { name: hydraulics, types: [pump] }
  - { name: controls, types: [controller] }
components:
  pump: { data: ../hydraulics/pump.csv, unit: hours }
  controller: { data: ../controls/controller.csv, unit: hours, method: weibull }
  seal: { data: seal.csv, unit: hours, method: weibull }
`

/**
 * Small, as its evidence is stored. Its result has warnings: the pumps' test ends before the last
 * time, and the sheet of the designer's own seals has a column that goes unused.
 */
const FILES = {
  'study/chain.yaml': CHAIN,
  'study/before-replies.yaml': CHAIN,
  'study/design.yaml':
    'types: { pump: [p1, p2], controller: [c], seal: [s] }\n' +
    'blocks: { series: [{ parallel: [p1, p2] }, c, s] }\n',
  'hydraulics/pump.csv':
    'Time (h),State,Quantity\n450,F,1\n800,F,1\n1150,F,2\n1850,F,1\n2000,S,30\n',
  'controls/controller.csv':
    'time,state,quantity\n700,F,1\n1300,F,2\n2100,F,1\n2600,F,1\n3000,S,40\n',
  'study/seal.csv':
    'time,state,quantity,temperature\n900,F,1,80\n1400,F,1,80\n1900,F,1,120\n2700,F,1,120\n' +
    '3000,S,25,80\n'
}

const OFFERS: Record<Manufacturer, (site: Site) => string[]> = {
  hydraulics: site => ['--data', `pump=${site.path('hydraulics/pump.csv')}`],
  controls: site => [
    ...['--data', `controller=${site.path('controls/controller.csv')}`],
    ...['--unit', 'hours', '--method', 'weibull']
  ]
}

const replyOf = (site: Site, party: Manufacturer): string => site.path(`${party}-reply.json`)
const receiptOf = (site: Site, party: Manufacturer): string => site.path(`${party}-receipt.json`)

function inviteArguments(site: Site, folder: string): string[] {
  const chain = site.path('study/before-replies.yaml')
  return ['invite', chain, '--out', site.path(folder), ...site.as('designer')]
}

function joinArguments(site: Site, party: Manufacturer, reply: string): string[] {
  const invitation = site.path('invitations', `${party}.json`)
  return ['join', invitation, ...OFFERS[party](site), '--reply', reply, '--yes', ...site.as(party)]
}

function acceptArguments(site: Site, chain: string): string[] {
  const replies = MANUFACTURERS.map(party => replyOf(site, party))
  return ['accept', site.path(chain), ...replies, ...site.as('designer')]
}

/** With every manufacturer's receipt, and without the result. */
export function auditArguments(site: Site): string[] {
  const receipts = MANUFACTURERS.flatMap(party => ['--receipt', receiptOf(site, party)])
  const chain = site.path('study/chain.yaml')
  return ['audit', site.path('evidence'), '--chain', chain, ...receipts, '--json']
}

/** Each party uses its own program. The manufacturers end up behind the designer's relay. */
export async function enrol(site: Site, programOf: ProgramOf): Promise<void> {
  for (const folder of ['study', ...MANUFACTURERS]) mkdirSync(site.path(folder))
  for (const [name, text] of Object.entries(FILES)) writeFileSync(site.path(name), text)
  const designer = programOf('designer')
  const listen = ['--listen', `127.0.0.1:${await freePort()}`]
  printed(await designer.run('init', '--name', 'designer', ...listen, ...site.as('designer')))
  printed(await designer.run(...inviteArguments(site, 'invitations')))
  for (const party of MANUFACTURERS)
    printed(await programOf(party).run(...joinArguments(site, party, replyOf(site, party))))
  printed(await designer.run(...acceptArguments(site, 'study/chain.yaml')))
}

/** Leaves evidence, a result and each manufacturer's receipt, in place of an earlier run's. */
export async function runWithEvidence(site: Site, programOf: ProgramOf): Promise<RunResult> {
  const [evidence, result] = [site.path('evidence'), site.path('result')]
  for (const earlier of [evidence, result, ...MANUFACTURERS.map(party => receiptOf(site, party))])
    rmSync(earlier, { recursive: true, force: true })
  // The relay must be up before the others start.
  await site.serve(programOf, ['designer'])
  await site.serve(programOf)
  const flags = ['--evidence', evidence, '--out', result, ...site.as('designer')]
  const outcome = await programOf('designer').run('run', site.path('study/chain.yaml'), ...flags)
  await site.stop()
  const curve = printed<RunResult>(outcome)
  for (const party of MANUFACTURERS) {
    const out = ['--out', receiptOf(site, party), ...site.as(party)]
    printed(await programOf(party).run('receipts', runOf(site), ...out))
  }
  return curve
}

function runOf(site: Site): string {
  return (JSON.parse(readFileSync(site.path('result/result.json'), 'utf8')) as { run: string }).run
}

/**
 * What a program makes of the documents on a copy of such a site, and which it writes in their
 * place. A key always gives one signature for one content, so an invitation or a reply that equals
 * the release's own is one that the release can read.
 */
export async function documentAnswers(program: Program, original: string): Promise<Answers> {
  await using site = Site.copyOf(original)
  cpSync(site.path('study/before-replies.yaml'), site.path('study/again.yaml'))
  const read = await ask(program, site, {
    'audit --result': [...auditArguments(site), '--result', site.path('result/result.json')],
    receipts: ['receipts', ...site.as('hydraulics')],
    'receipts of a run': ['receipts', runOf(site), ...site.as('hydraulics')],
    invite: inviteArguments(site, 'invited-again')
  })
  // Only its key is left, so that it joins anew and yet has the same id.
  rmSync(site.path('controls/node.yaml'))
  const changed = await ask(program, site, {
    join: joinArguments(site, 'controls', site.path('replied-again.json')),
    accept: acceptArguments(site, 'study/again.yaml')
  })
  return {
    ...read,
    ...changed,
    'the invitation': writtenJson(site.path('invited-again/hydraulics.json')),
    'the reply': writtenJson(site.path('replied-again.json'))
  }
}

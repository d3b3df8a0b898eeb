/**
 * What a program's commands answer on a copy of a site: each one's exit code and JSON, by a label.
 */
import { existsSync, readFileSync } from 'node:fs'
import { type Outcome, outcomeOf, printed, type Program } from '../programs.ts'
import { type Requests, Site } from './site.ts'

export interface Answer {
  readonly code: number | null
  readonly json: unknown
}
export type Answers = Record<string, Answer>

function answerOf({ code, stdout }: Outcome, site: Site): Answer {
  const text = stdout.replaceAll(site.folder, 'SITE')
  return { code, json: text === '' ? null : (JSON.parse(text) as unknown) }
}

/** Runs the commands side by side, so none may change what another reads. */
export async function ask(
  program: Program,
  site: Site,
  commands: Record<string, string[]>
): Promise<Answers> {
  const answers = Object.entries(commands).map(async ([label, args]) => {
    const outcome = await program.run(...args)
    return [label, answerOf(outcome, site)] as const
  })
  return Object.fromEntries(await Promise.all(answers))
}

/** A command that failed has written none, which its own answer explains. */
export function writtenJson(file: string): Answer {
  const json: unknown = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : null
  return { code: 0, json }
}

/** The commands that work on a study's files alone. */
export async function studyAnswers(program: Program, original: string): Promise<Answers> {
  await using site = Site.copyOf(original)
  const chain = site.path('study/chain.yaml')
  const answers = await ask(program, site, {
    example: ['example', 'braking', site.path('example'), '--json'],
    signature: ['signature', site.path('study/design.yaml'), '--json'],
    'component --chain': [
      'component',
      'valve',
      '--chain',
      chain,
      '--times',
      '9000,50000',
      '--json'
    ],
    'component, smoothed': ['component', 'even', '--times', '3,8', ...site.as('hydraulics')],
    plain: ['plain', chain, '--out', site.path('plain'), '--json'],
    'check with no addresses': ['check', chain, ...site.as('designer')],
    'plain with a missing file': ['plain', site.path('missing.yaml'), '--json'],
    'plain with an unknown flag': ['plain', chain, '--no-such-flag']
  })
  return { ...answers, 'result.json of plain': writtenJson(site.path('plain/result.json')) }
}

/** A digest depends on its node's key, and a simulation makes new keys each time. */
export const withoutDigests = <Json>(json: Json): Json =>
  JSON.parse(
    JSON.stringify(json).replaceAll(/"digest":"[0-9a-f]{16}"/g, '"digest":"DIGEST"')
  ) as Json

export async function simulationAnswers(program: Program, original: string): Promise<Answers> {
  await using site = Site.copyOf(original)
  const outcome = await program.run('simulate', site.path('study/chain.yaml'), '--json')
  return { simulate: withoutDigests(answerOf(outcome, site)) }
}

/** The commands that work on a home while its daemon is down. */
export async function homeAnswers(program: Program, original: string): Promise<Answers> {
  await using site = Site.copyOf(original)
  const owner = site.as('hydraulics')
  const read = await ask(program, site, {
    init: ['init', '--name', 'hydraulics', ...owner],
    component: ['component', 'pump', '--times', '9000,50000', ...owner],
    'trust list': ['trust', 'list', ...owner],
    requests: ['requests', ...owner],
    'requests --all': ['requests', '--all', ...owner],
    log: ['log', ...owner],
    'status with no daemon': ['status', ...owner]
  })
  const [approved, pending] = (read['requests --all'].json as Requests).requests
  const [designer, controls] = (read['trust list'].json as { peers: { id: string }[] }).peers
  const asManufacturer = ['--name', 'controls', '--role', 'manufacturer']
  const asDesigner = ['--name', 'plant', '--role', 'designer', '--type', 'controller']
  const address = `/ip4/127.0.0.1/tcp/4100/p2p/${controls.id}`
  const changed = await ask(program, site, {
    approve: ['approve', pending.id.slice(0, 8), ...owner],
    reject: ['reject', approved.id, ...owner],
    'trust add': ['trust', 'add', address, ...asManufacturer, ...site.as('designer')],
    'trust add --type': ['trust', 'add', designer.id, ...asDesigner, ...site.as('controls')]
  })
  const removed = await ask(program, site, {
    'trust remove': ['trust', 'remove', 'controls', ...owner]
  })
  return { ...read, ...changed, ...removed }
}

/** The commands that need running daemons, which may be of another version. */
export async function daemonAnswers(
  program: Program,
  original: string,
  daemons = program
): Promise<Answers> {
  await using site = Site.copyOf(original)
  await site.serve(() => daemons)
  const designer = site.as('designer')
  const approved = site.chainFile('approved')
  const pending = site.chainFile('pending')
  const rejected = site.chainFile('rejected')
  const idle = await ask(program, site, { status: ['status', ...site.as('hydraulics')] })
  const asked = await ask(program, site, {
    'check of approved terms': ['check', approved, ...designer],
    'check of pending terms': ['check', pending, ...designer],
    'run of approved terms': ['run', approved, '--out', site.path('run'), ...designer],
    'run of pending terms': ['run', pending, ...designer],
    'run of rejected terms': ['run', rejected, ...designer]
  })
  const waited = await cancelledWait(program, site)
  const stalled = await stalledRun(program, site)
  const [, hydraulics] = await site.stop()
  return {
    ...idle,
    ...asked,
    'result.json of run': writtenJson(site.path('run/result.json')),
    'run --wait, ended by SIGTERM': waited,
    ...stalled,
    node: answerOf(hydraulics, site)
  }
}

interface Status {
  readonly runs: { run: string }[]
}

async function cancelledWait(program: Program, site: Site): Promise<Answer> {
  const child = program.spawn(['run', site.chainFile('pending'), '--wait', ...site.as('designer')])
  const ended = outcomeOf(child)
  child.stderr?.on('data', (text: string) => {
    if (!child.killed && text.includes('Waiting')) child.kill('SIGTERM')
  })
  return answerOf(await ended, site)
}

/** A paused manufacturer keeps the run under way, so that `status` has one to show. */
async function stalledRun(program: Program, site: Site): Promise<Answers> {
  const paused = site.nodes.get('controls')?.child
  paused?.kill('SIGSTOP')
  using cleanup = new DisposableStack()
  cleanup.defer(() => paused?.kill('SIGCONT'))
  const child = program.spawn(['run', site.chainFile('approved'), ...site.as('designer')])
  cleanup.defer(() => child.kill())
  const ended = outcomeOf(child)
  let status: Status
  do {
    if (child.exitCode !== null)
      throw new Error(`status never showed the run: ${(await ended).stderr}`)
    status = printed<Status>(await program.run('status', ...site.as('designer')))
  } while (status.runs.length === 0)
  child.kill('SIGINT')
  // A run's id is random.
  const runs = status.runs.map(run => ({ ...run, run: run.run.replace(/^[0-9a-f]{32}$/, 'RUN') }))
  return {
    'status during a run': { code: 0, json: { ...status, runs } },
    'run, ended by SIGINT': answerOf(await ended, site)
  }
}

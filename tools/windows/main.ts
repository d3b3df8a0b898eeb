/** npm run test:windows: the Windows download under Wine, by its commands and by its page. */
import { deepEqual, equal, match, ok } from 'node:assert/strict'
import type { ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import {
  appendFileSync,
  existsSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync
} from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Autostart } from '../../library/autostart.ts'
import type { Status } from '../../node/home/control.ts'
import type { RunResult } from '../../node/job.ts'
import { checkedDifference } from '../accuracy.ts'
import { freePort } from '../free-port.ts'
import { BUNDLE, printed } from '../programs.ts'
import { takeTour } from '../tour/tour.ts'
import { Download } from './download.ts'

const PATIENCE_MS = 120_000

using cleanup = new DisposableStack()
const folder = mkdtempSync(join(tmpdir(), 'survseal-'))
cleanup.defer(() => rmSync(folder, { recursive: true }))
const download = cleanup.use(new Download(folder))
const here = (...path: string[]): string => join(download.root, ...path)

const json = async <Fields>(...args: string[]): Promise<Fields> =>
  printed<Fields>(await download.run(...args, '--json'))
const plainOf = async (chainFile: string): Promise<RunResult> =>
  printed<RunResult>(await BUNDLE.run('plain', chainFile, '--json'))

async function until(what: string, holds: () => boolean | Promise<boolean>): Promise<void> {
  const began = performance.now()
  while (!(await holds())) {
    ok(performance.now() - began < PATIENCE_MS, `still waiting for ${what}`)
    await sleep(300)
  }
}

async function step(name: string, work: () => Promise<void>): Promise<void> {
  const began = performance.now()
  await work()
  console.log(`ok  ${name} (${((performance.now() - began) / 1000).toFixed(0)} s)`)
}

await step('simulate gives the curve that Linux does', async () => {
  await json('example', 'braking', 'braking')
  const result = await json<RunResult>('simulate', 'braking\\chain.yaml', '--out', 'my results')
  checkedDifference(result, await plainOf(here('braking/chain.yaml')))
  ok(existsSync(here('my results/report.html')))
  equal((await download.run('plain', 'absent.yaml')).code, 2)
})

await step('invite, join and accept', async () => {
  writeFileSync(here('design.yaml'), 'types: { P: [a, b] }\r\nblocks: { parallel: [a, b] }\r\n')
  const components = 'components: { P: { data: braking/P.csv, unit: years } }'
  const chain = `design: design.yaml\ntimes: [1, 2]\nunit: years\nchain: [{ name: pads, types: P }]\n${components}\n`
  writeFileSync(here('chain.yaml'), chain.replaceAll('\n', '\r\n'))
  await json('init', '--home', 'car', '--name', 'car', '--listen', `127.0.0.1:${await freePort()}`)
  await json('invite', 'chain.yaml', '--home', 'car', '--out', 'sent')
  const data = ['--data', 'braking\\P.csv', '--unit', 'years']
  await json('join', 'sent\\pads.json', '--home', 'pads', ...data, '--reply', 'reply.json', '--yes')
  await json('accept', 'chain.yaml', 'reply.json', '--home', 'car')
})

const daemons: ChildProcess[] = []

await step('daemons answer on their control pipes', async () => {
  const settings = readFileSync(here('pads/node.yaml'), 'utf8')
  writeFileSync(here('pads/node.yaml'), settings.replace('approval: auto', 'approval: manual'))
  appendFileSync(here('pads/node.yaml'), 'onRequest: [tell me.bat, two words]\n')
  writeFileSync(here('pads/tell me.bat'), '@echo %1> told.txt\r\n')
  for (const home of ['car', 'pads']) {
    daemons.push(download.start(['node', '--home', home]))
    await until(
      home,
      async () => (await download.run('status', '--check', '--home', home)).code === 0
    )
  }
  match(readFileSync(here('pads/control.json'), 'utf8'), /pipe/)
  deepEqual((await json<Status>('status', '--home', 'car')).peers[0].connected, true)
})

await step('a request runs a .bat hook, and an approved run gives the right curve', async () => {
  equal((await download.run('run', 'chain.yaml', '--home', 'car')).code, 3)
  const told = here('pads/told.txt')
  await until(
    'the hook',
    () => existsSync(told) && readFileSync(told, 'utf8').includes('two words')
  )
  const { requests } = await json<{ requests: { id: string }[] }>('requests', '--home', 'pads')
  await json('approve', requests[0].id, '--home', 'pads')
  const result = await json<RunResult>('run', 'chain.yaml', '--home', 'car', '--evidence', 'kept')
  checkedDifference(result, await plainOf(here('chain.yaml')))
})

await step('Ctrl-C stops a daemon cleanly', async () => {
  for (const daemon of daemons) {
    daemon.kill('SIGINT')
    deepEqual(await once(daemon, 'exit'), [0, null])
  }
  ok(!existsSync(here('pads/control.json')))
  match(readFileSync(here('pads/log.jsonl'), 'utf8'), /"stopped"}\n$/)
})

await step('autostart goes on and off', async () => {
  match((await json<Autostart>('autostart', 'on', '--home', 'pads')).file, /Startup\\.*\.cmd$/)
  equal((await json<Autostart>('autostart', '--home', 'pads')).on, true)
  await json('autostart', 'off', '--home', 'pads')
  equal((await json<Autostart>('autostart', '--home', 'pads')).on, false)
})

await step('three pages go from empty homes to the right curve', async () => {
  const result = await takeTour({ folder: here('tour'), start: args => download.start(args) })
  checkedDifference(result, await plainOf(here('tour/plain.yaml')))
})

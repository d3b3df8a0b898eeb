import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { listRuns, queueRun } from '../../library/queue/runs.ts'
import { seededRandom } from '../../tools/seeded-random.ts'
import { auditOf } from '../support/audited.ts'
import { json } from '../support/cli.ts'
import { logOf, parties, TRUE_SURVIVAL, until } from '../support/queue.ts'

const OUTPUTS = ['curve.csv', 'report.html', 'result.json']
const KILLS = Number(process.env.KILLS ?? 6)
const resultIn = folder => JSON.parse(readFileSync(join(folder, 'result.json'), 'utf8'))

test('suppliers that approve alone, at different times, and a restart, end in a report', async () => {
  await using site = await parties({ policy: { approval: 'manual' }, isRelayed: true })
  const { designer, makers, chainFile, study } = site
  const as = ({ home }) => ['--home', home.folder]
  const out = join(study, 'out')
  await designer.start()
  const { id } = await json('run', chainFile, '--queue', '--out', out, ...as(designer))
  for (const maker of makers) {
    await maker.start()
    await until(async () => expect((await json('requests', ...as(maker))).requests).toHaveLength(1))
    await json('approve', (await json('requests', ...as(maker))).requests[0].id, ...as(maker))
    await maker.stop('SIGTERM')
    await designer.stop(maker === makers[0] ? 'SIGKILL' : 'SIGTERM')
    await designer.start()
  }
  const seen = { lastSeen: expect.any(String) }
  expect((await json('runs', ...as(designer))).runs).toMatchObject([
    { id, state: 'waiting', waitingFor: [seen, seen, seen] }
  ])

  await Promise.all(makers.map(maker => maker.start()))
  await until(() => expect(readdirSync(out)).toEqual(OUTPUTS))
  expect(resultIn(out).survival).toEqual(TRUE_SURVIVAL.map(value => expect.closeTo(value, 3)))
  for (const maker of makers)
    expect(logOf(maker).filter(({ event }) => event === 'started')).toHaveLength(1)
})

test(
  'killing the designer at random loses no run, ends none twice, and leaves none half written',
  { timeout: 30_000 * KILLS },
  async () => {
    await using site = await parties()
    const { designer, chainFile, study } = site
    const home = designer.home.folder
    const random = seededRandom(1)
    const folders = []
    /** The id of the run that each result had when it was first seen. */
    const firstSeen = new Map()
    await site.start()
    for (let kill = 0; kill < KILLS; kill++) {
      const [out, evidence] = ['out', 'evidence'].map(name => join(study, `${name}${kill}`))
      const { id } = await queueRun(chainFile, { home, out, evidence }, { onWarning: () => {} })
      folders.push({ out, evidence })
      // Every other kill is aimed at the few milliseconds in which a result is put in place.
      const marks = [join(designer.home.queueFolder, id, 'finished.json'), join(out, 'result.json')]
      if (kill % 2 === 0) await sleep(4000 * random())
      else while (!marks.some(existsSync)) await new Promise(setImmediate)
      await designer.stop('SIGKILL')
      for (const { out } of folders.filter(one => existsSync(join(one.out, 'result.json'))))
        firstSeen.set(out, firstSeen.get(out) ?? resultIn(out).run)
      await designer.start()
    }

    const done = folders.map(() => ({ state: 'done' }))
    await until(async () => expect((await listRuns(home)).runs).toMatchObject(done))
    for (const { out, evidence } of folders) {
      expect(readdirSync(out)).toEqual(OUTPUTS)
      expect(resultIn(out).run).toBe(firstSeen.get(out) ?? resultIn(out).run)
      const audit = await auditOf(evidence, { chain: chainFile, result: join(out, 'result.json') })
      expect(audit.failures).toEqual([])
    }
    const kept = folders.map(({ out }) => resultIn(out).run)
    const logged = logOf(designer).flatMap(({ event, run }) => (event === 'done' ? run : []))
    expect(logged.filter(run => !kept.includes(run))).toEqual([])
    expect(readdirSync(study).filter(name => name.startsWith('.'))).toEqual([])
  }
)

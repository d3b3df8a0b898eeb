/** A relay of one version carries a run between manufacturers of both. */
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { RunResult } from '../../node/job.ts'
import type { Curve } from '../../reliability/curve.ts'
import { checkedDifference } from '../accuracy.ts'
import { Daemon, Daemons } from '../daemons.ts'
import { printed, type Program } from '../programs.ts'
import { type Release, releasedProgram } from '../release.ts'
import { writeWorkload } from '../workloads.ts'
import type { Tally } from './tally.ts'

/** Throws unless the run ends in the right curve. */
async function runBehindRelay(relay: Program, other: Program): Promise<void> {
  await using cleanup = new AsyncDisposableStack()
  const folder = cleanup.adopt(mkdtempSync(join(tmpdir(), 'survseal-')), made =>
    rmSync(made, { recursive: true })
  )
  const chainFile = writeWorkload(folder, {
    manufacturers: 3,
    components: 1,
    times: 5,
    precision: 4
  })
  const daemons = cleanup.use(await Daemons.prepare(chainFile, relay))
  const { name, home, id, settings } = daemons.all[2]
  daemons.all[2] = Object.assign(new Daemon(name, home, id, other), { settings })
  daemons.designer.settings.relay = true
  await daemons.designer.start()
  for (const daemon of daemons.manufacturers)
    daemon.settings.listen = [`${daemons.designer.address}/p2p-circuit`]
  await Promise.all(daemons.manufacturers.map(async daemon => daemon.start()))
  const plain = printed<Curve>(await relay.run('plain', chainFile, '--json'))
  checkedDifference(printed<RunResult>(await relay.run(...daemons.runArguments())), plain)
}

export async function checkRelays(tally: Tally, release: Release, today: Program): Promise<void> {
  const old = releasedProgram(release)
  await tally.check("its relay carries today's node", async () => runBehindRelay(old, today))
  await tally.check("today's relay carries its node", async () => runBehindRelay(today, old))
}

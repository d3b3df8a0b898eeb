import { existsSync, readFileSync, unwatchFile, watchFile } from 'node:fs'
import { askDaemon, type Controls } from '../home/control.ts'
import type { Home } from '../home/home.ts'
import type { Job, RunOptions } from '../job.ts'
import { RunError } from '../run-error.ts'
import type { Settings } from '../settings.ts'

const WATCH_MS = 1000

/**
 * Through the home's daemon if that is up, which has its contexts ready. Otherwise on a node that
 * lives for the task and opens no port.
 */
export async function asDesigner<Task extends 'run' | 'check'>(
  home: Home,
  task: Task,
  job: Job,
  options: RunOptions
): Promise<Awaited<ReturnType<Controls[Task]>>> {
  const result = await askDaemon(home, task, job as never, options)
  if (result !== undefined) return result
  const [{ idOf, loadIdentity }, { startNode }] = await Promise.all([
    import('../home/identity.ts'),
    import('../node.ts')
  ])
  const { Records } = await import('../home/records.ts')
  const key = loadIdentity(home)
  const relayed = job.stops.filter(({ relay }) => relay === idOf(key)).map(({ name }) => name)
  if (relayed.length > 0)
    throw new RunError(
      'failed',
      `your own node is not running, and it is the relay through which you reach ${relayed.join(', ')}`,
      'Start it with "survseal node", and leave it running.'
    )
  let settings = await settingsIn(home)
  const { endProxyPauses } = await import('../network/proxy-pause.ts')
  // A run may wait for days, and saving node.yaml is how its owner corrects a proxy's password.
  const reload = (): void => {
    void settingsIn(home).then(
      saved => {
        settings = saved
        endProxyPauses()
      },
      // A broken file leaves the last good settings in force, as it does in a daemon.
      () => {}
    )
  }
  const node = await startNode({
    key,
    circuits: job.stops.some(({ address }) => /\/(p2p-circuit|wss?)\//.test(address)),
    settings: () => settings,
    records: new Records(home)
  })
  watchFile(home.configFile, { interval: WATCH_MS, persistent: false }, reload)
  try {
    return (await node[task](job, options)) as never
  } finally {
    unwatchFile(home.configFile, reload)
    await node.stop()
  }
}

/** It needs little of node.yaml, so a broken one stops it only where a proxy would be bypassed. */
async function settingsIn({ configFile }: Home): Promise<Settings> {
  const { NO_SETTINGS } = await import('../settings.ts')
  if (!existsSync(configFile)) return NO_SETTINGS
  const { loadNodeConfig } = await import('../../config/node-config.ts')
  try {
    const { proxy, policy } = loadNodeConfig(configFile)
    return { ...NO_SETTINGS, proxy, policy }
  } catch (error) {
    if (/^[^#\n]*(proxy|https?:\/\/)/im.test(readFileSync(configFile, 'utf8'))) throw error
    return NO_SETTINGS
  }
}

import { askDaemon } from './control.ts'
import type { Home } from './home.ts'
import type { Job, RunOptions, RunResult } from './job.ts'

/** Through the home's daemon if that is up, which has its contexts ready. Otherwise on a node that lives for the run and opens no port. */
export async function runFromHome (home: Home, job: Job, options: RunOptions): Promise<RunResult> {
  const result = await askDaemon(home, 'run', job, options)
  if (result !== undefined) return result
  const [{ loadIdentity }, { startNode }] = await Promise.all([import('./identity.ts'), import('./node.ts')])
  const node = await startNode({ key: loadIdentity(home), listen: [], settings: () => ({ peers: [], components: new Map() }) })
  try {
    return await node.run(job, options)
  } finally {
    await node.stop()
  }
}

import { askDaemon, type Controls } from '../home/control.ts'
import type { Home } from '../home/home.ts'
import type { Job, RunOptions } from '../job.ts'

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
  const [{ loadIdentity }, { startNode }] = await Promise.all([
    import('../home/identity.ts'),
    import('../node.ts')
  ])
  const { Records } = await import('../home/records.ts')
  const node = await startNode({
    key: loadIdentity(home),
    circuits: job.stops.some(stop => stop.relay !== undefined),
    records: new Records(home)
  })
  try {
    return (await node[task](job, options)) as never
  } finally {
    await node.stop()
  }
}

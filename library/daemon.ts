import { type Daemon, type DaemonEvent, startDaemon } from '../node/daemon.ts'
import { homeAt } from '../node/home/home.ts'
import { RunQueue } from './queue/run-queue.ts'

/** Starts the home's node, which serves until it is stopped. */
export async function startHomeNode(
  home: string | undefined,
  listener: (event: DaemonEvent) => void
): Promise<Daemon> {
  const own = homeAt(home)
  return startDaemon(own, listener, (node, records) => new RunQueue(own, node, records))
}

import { type Daemon, type DaemonEvent, startDaemon } from '../node/daemon.ts'
import { homeAt } from '../node/home/home.ts'
import { RunQueue } from './queue/run-queue.ts'

export interface HomeNode extends Daemon {
  /** Rejects if its owner restarts it and it cannot start again. */
  readonly lost: Promise<never>
}

/** Starts the home's node, which serves until it is stopped. */
export async function startHomeNode(
  home: string | undefined,
  listener: (event: DaemonEvent) => void
): Promise<HomeNode> {
  const own = homeAt(home)
  const { promise: lost, reject: lose } = Promise.withResolvers<never>()
  // The owner who asked for the restart is told too, so nobody else has to listen.
  lost.catch(() => {})
  const start = async (): Promise<Daemon> =>
    startDaemon(own, listener, (node, records) => new RunQueue(own, node, records), restart)
  const restart = async (): Promise<true> => {
    latest = latest.then(async daemon => daemon.stop()).then(start)
    latest.catch(lose)
    await latest
    return true
  }
  let latest = start()
  const { id, addresses } = await latest
  const stop = async (): Promise<void> => {
    const daemon = await latest.catch(() => undefined)
    await daemon?.stop()
  }
  return { id, addresses, lost, stop }
}

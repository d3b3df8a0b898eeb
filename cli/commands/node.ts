import { once } from 'node:events'
import { startHomeNode } from '../../library/daemon.ts'
import type { DaemonEvent } from '../../node/daemon.ts'
import { tuneHeap } from '../../node/threads/heap.ts'
import { entryText } from '../log-text.ts'
import type { Options } from '../options.ts'
import { print, printJson, tell, warn } from '../terminal.ts'

export async function nodeCommand(options: Options): Promise<void> {
  const interrupted = once(options.interruption(), 'abort')
  const node = await startHomeNode(options.home, showEvent)
  tuneHeap()
  if (options.json === true) printJson({ id: node.id, addresses: node.addresses })
  // A node that listens nowhere has only its id to show.
  else print(node.addresses.length > 0 ? node.addresses.join('\n') : `/p2p/${node.id}`)
  tell('Ready. Stop with Ctrl-C.')
  await Promise.race([interrupted, node.lost])
  await node.stop()
}

export function showEvent(event: DaemonEvent): void {
  if (event.kind === 'warning') warn(event.diagnostic)
  else tell(entryText(event.entry))
}

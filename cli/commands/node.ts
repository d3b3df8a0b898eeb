import { once } from 'node:events'
import { startDaemon } from '../../node/daemon.ts'
import { tuneHeap } from '../../node/threads/heap.ts'
import { homeAt } from '../../node/home/home.ts'
import type { Options } from '../options.ts'
import { print, printJson, tell } from '../terminal.ts'

export async function nodeCommand(options: Options): Promise<void> {
  const interrupted = once(options.interruption(), 'abort')
  const node = await startDaemon(homeAt(options.home), tell)
  tuneHeap()
  if (options.json === true) printJson({ id: node.id, addresses: node.addresses })
  // A node that listens nowhere has only its id to show.
  else print(node.addresses.length > 0 ? node.addresses.join('\n') : `/p2p/${node.id}`)
  tell('Ready. Stop with Ctrl-C.')
  await interrupted
  await node.stop()
}

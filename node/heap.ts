import { setFlagsFromString } from 'node:v8'

/**
 * For processes that are ours alone. A node's heap is small and its buffers many, so by default V8
 * collects the whole heap every 8 MB of table, which costs more than the network does.
 */
export function tuneHeap (): void {
  setFlagsFromString('--heap-growing-percent=300')
  // Left to grow, the young generation would add 60 MB over the first hundred runs, and free its buffers later.
  setFlagsFromString('--semi-space-growth-factor=1')
}

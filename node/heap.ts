import { setFlagsFromString } from 'node:v8'

/**
 * For processes that are ours alone. A node's heap is small and its buffers many, so by default V8
 * collects the whole heap every 8 MB of table, which costs more than the network does.
 */
export function collectGarbageLessOften (): void {
  setFlagsFromString('--heap-growing-percent=300')
}

import { getHeapStatistics, setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'

const IDLE_MS = 100
const GARBAGE_BYTES = 8 * 2 ** 20

export const HEAP_FLAGS = [
  '--heap-growing-percent=300',
  // Left to grow, the young generation would add 60 MB over the first hundred runs, and free its
  // buffers later.
  '--semi-space-growth-factor=1',
  // The middle compiler spends more on a daemon's first runs than it saves them.
  '--no-maglev',
  // SEAL's hot functions are then compiled within the first run, and not over the first five.
  '--wasm-tiering-budget=2000000',
  '--expose-gc'
]

/**
 * A node's heap is small and its buffers many, so by default V8 collects the whole heap every few
 * megabytes of table, which costs more than the network does. For the daemon alone, and once it is
 * up: changing a flag voids Node's code cache, which slows every later import.
 */
export function tuneHeap(): void {
  for (const flag of HEAP_FLAGS) setFlagsFromString(flag)
}

let collect: ((options?: { type: 'minor' }) => void) | null | undefined
let timer: NodeJS.Timeout | undefined
let liveBytes = 0

function bytesInUse(): number {
  const statistics = getHeapStatistics()
  return statistics.used_heap_size + statistics.external_memory
}

/**
 * Frees garbage between runs rather than during them, which keeps a daemon's memory flat. Does
 * nothing without `tuneHeap`.
 */
export function collectSoon(): void {
  if (collect === undefined) collect = runInNewContext('globalThis.gc ?? null') as typeof collect
  clearTimeout(timer)
  timer = setTimeout(() => {
    collect?.({ type: 'minor' })
    if (bytesInUse() < liveBytes + GARBAGE_BYTES) return
    collect?.()
    // V8 counts freed buffers as in use until its next collection.
    collect?.({ type: 'minor' })
    liveBytes = bytesInUse()
  }, IDLE_MS).unref()
}

/** In this thread. It is what lies outside V8's heap and is no ordinary buffer. */
export function webAssemblyBytes(): number {
  const { external, arrayBuffers } = process.memoryUsage()
  return external - arrayBuffers
}

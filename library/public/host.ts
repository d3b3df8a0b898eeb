/**
 * The child process that makes one library call for an older Node. It stops when its parent hangs
 * up.
 */
import { type PortableError, toPortable } from '../../node/portable-error.ts'
import { type Calls, type Context, perform } from './calls.ts'

export type HostReply =
  { readonly value: unknown; readonly lasting: boolean } | { readonly error: PortableError }

const hungUp = new AbortController()
let stop: (() => Promise<void>) | undefined

async function answer({ name, args }: { name: keyof Calls; args: unknown[] }): Promise<void> {
  const context: Context = {
    signal: hungUp.signal,
    onStop: given => {
      stop = given
    }
  }
  const reply: HostReply = await perform(name, context, args).then(
    value => ({ value, lasting: stop !== undefined }),
    (error: unknown) => ({ error: toPortable(error) })
  )
  if (process.connected) process.send?.(reply, () => {})
  else await stop?.()
}

// Ctrl-C reaches the whole process group, and is the parent's to handle.
process.on('SIGINT', () => {})
process.once('disconnect', () => {
  hungUp.abort()
  void stop?.()
})
process.once('message', (request: Parameters<typeof answer>[0]) => {
  void answer(request)
})

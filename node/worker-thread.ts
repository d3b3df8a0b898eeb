/** The inside of a worker: it keeps parties' objects, and calls their methods in the order asked. */
import { parentPort } from 'node:worker_threads'
import { Designer } from '../protocol/designer.ts'
import { Manufacturer } from '../protocol/manufacturer.ts'
import { ProtocolError } from '../protocol/protocol-error.ts'
import { collectSoon } from './heap.ts'

const roles = { designer: Designer, manufacturer: Manufacturer }
export type Roles = typeof roles

export type Request = { readonly object: number } & (
  | { readonly create: keyof Roles, readonly args: readonly unknown[] }
  | { readonly call: string, readonly args: readonly unknown[] }
  | { readonly dispose: true }
)
export type Reply = { readonly value: unknown } | { readonly error: string, readonly peersFault: boolean }

type Party = Disposable & Record<string, (...args: readonly unknown[]) => unknown>
const objects = new Map<number, Party>()

function perform (request: Request): unknown {
  const party = objects.get(request.object)
  if ('create' in request) {
    objects.set(request.object, Reflect.construct(roles[request.create], request.args) as Party)
  } else if ('dispose' in request) {
    objects.delete(request.object)
    party?.[Symbol.dispose]()
    collectSoon()
  } else {
    if (party === undefined) throw new Error('the run has ended')
    return party[request.call](...request.args)
  }
  return undefined
}

parentPort?.on('message', (request: Request) => {
  try {
    const value = perform(request)
    parentPort?.postMessage({ value } satisfies Reply, value instanceof Uint8Array ? [value.buffer as ArrayBuffer] : [])
  } catch (error) {
    // SEAL throws a WebAssembly.Exception, which is no Error. Its heap may be unsound after that, so the thread ends.
    if (!(error instanceof Error) || error.name === 'RuntimeError') process.exit(1)
    parentPort?.postMessage({ error: error.message, peersFault: error instanceof ProtocolError } satisfies Reply)
  }
})

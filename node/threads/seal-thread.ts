/**
 * The inside of an encryption thread: it keeps parties' objects, and calls their methods in the
 * order asked.
 */
import { Designer } from '../../protocol/designer.ts'
import type { Seed } from '../../protocol/kinds.ts'
import { LayersDesigner } from '../../protocol/layers/designer.ts'
import { LayersManufacturer } from '../../protocol/layers/manufacturer.ts'
import { Manufacturer } from '../../protocol/manufacturer.ts'
import { collectSoon, webAssemblyBytes } from './heap.ts'
import { answerRequests } from './thread.ts'

const roles = {
  designer: Designer,
  manufacturer: Manufacturer,
  layersDesigner: LayersDesigner,
  layersManufacturer: LayersManufacturer
}
export type Roles = typeof roles

export type Request = { readonly object: number } & (
  | { readonly create: keyof Roles; readonly args: readonly unknown[] }
  | { readonly call: string; readonly args: readonly unknown[] }
  | { readonly dispose: true }
)

type Party = Disposable & Record<string, (...args: readonly unknown[]) => unknown>
const objects = new Map<number, Party>()

function perform(request: Request): unknown {
  const party = objects.get(request.object)
  if ('create' in request) {
    objects.set(request.object, Reflect.construct(roles[request.create], request.args) as Party)
    // A party keeps a copy of its seed, which it wipes. This one would stay in freed memory.
    for (const argument of request.args) (argument as { seed?: Seed } | undefined)?.seed?.fill(0)
  } else if ('dispose' in request) {
    objects.delete(request.object)
    party?.[Symbol.dispose]()
    collectSoon()
    return webAssemblyBytes()
  } else {
    if (party === undefined) throw new Error('the run has ended')
    return party[request.call](...request.args)
  }
  return undefined
}

answerRequests(perform)

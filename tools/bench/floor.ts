/** The floor: the time that a plan spends inside SEAL's own calls, all parties in one thread, contexts apart. */
import { plainCurve } from '../../config/plain.ts'
import type { TableStudy } from '../../config/study.ts'
import type { Plan } from '../../protocol/planning/plan.ts'
import { seal } from '../../protocol/seal/seal.ts'
import { tableToEncrypt } from '../../node/job.ts'
import { runAllSteps } from '../steps.ts'

const CLASSES = [
  'BatchEncoder',
  'Ciphertext',
  'Decryptor',
  'Encryptor',
  'Evaluator',
  'KeyGenerator',
  'Plaintext',
  'PublicKey',
  'SecretKey',
  'SerializableCiphertext',
  'SerializablePublicKey'
] as const

type Method = (this: unknown, ...args: unknown[]) => unknown

/** Constructors are not timed, and building a context is one. */
function secondsInSeal(work: () => void): number {
  let milliseconds = 0
  using restore = new DisposableStack()
  for (const name of CLASSES) {
    const { prototype } = seal[name] as unknown as { prototype: Record<string, Method> }
    for (const key of Object.getOwnPropertyNames(prototype).filter(key => key !== 'constructor')) {
      const original = prototype[key]
      // The binding finds a method's overloads as properties of the function.
      prototype[key] = Object.assign(function (this: unknown, ...args: unknown[]) {
        const began = performance.now()
        const result = original.apply(this, args)
        milliseconds += performance.now() - began
        return result
      }, original)
      restore.defer(() => {
        prototype[key] = original
      })
    }
  }
  work()
  return milliseconds / 1000
}

/**
 * Every residue takes the same calls, so a long plan may be `sampled` by its first. A short one is
 * run twice, to warm the code.
 */
export async function floorSeconds(
  study: TableStudy,
  whole: Plan,
  sampled: boolean
): Promise<number> {
  const { survivors } = await plainCurve(study)
  const byManufacturer = study.made.map(types =>
    types.map(type => survivors[study.made.flat().indexOf(type)])
  )
  const plan = sampled ? { ...whole, plainPrimes: whole.plainPrimes.slice(0, 1) } : whole
  const work = (): unknown => runAllSteps(plan, tableToEncrypt(study.table), byManufacturer)
  if (!sampled) work()
  return (secondsInSeal(work) * whole.plainPrimes.length) / plan.plainPrimes.length
}

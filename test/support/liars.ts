// Real nodes whose encryption threads are replaced, as a party with a changed program could.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { onTestFinished, vi } from 'vitest'
import { Workers } from '../../node/threads/workers.ts'
import { Manufacturer } from '../../protocol/manufacturer.ts'
import { isLast } from '../../protocol/planning/plan.ts'

const { create } = Workers.prototype

/** In a chain of three. */
const hopOf = plan => (plan.source !== 'manufacturer' ? 0 : isLast(plan) ? 2 : 1)

/**
 * `lies` may change the `weights`, and stand in for any call. Each such function is given the
 * honest call, its arguments, and what the liar knows. Gives every call that others' threads get.
 */
export function makeLiar(hop, lies) {
  const seen = { calls: [], parties: [], designer: undefined }
  const spy = vi.spyOn(Workers.prototype, 'create').mockImplementation(function (role, ...args) {
    if (role === 'designer') {
      seen.plan = args[0]
      const lane = create.call(this, role, ...args)
      seen.designer ??= lane
      return lane
    }
    const [plan, types, secrets] = structuredClone(args)
    seen.parties[hopOf(plan)] = { plan, types, secrets }
    if (hopOf(plan) !== hop) {
      const lane = create.call(this, role, ...args)
      const call = (name, ...given) => {
        seen.calls.push(`${hopOf(plan)} ${name}`)
        return lane.call(name, ...given)
      }
      return { ...lane, call }
    }
    const party = new Manufacturer(plan, lies.weights?.(types) ?? types, secrets)
    const call = async (name, ...given) => {
      const honest = (...changed) => party[name](...changed)
      return lies[name] ? lies[name](honest, given, { plan, secrets, seen }) : honest(...given)
    }
    return { call, [Symbol.dispose]: () => party[Symbol.dispose]() }
  })
  onTestFinished(() => spy.mockRestore())
  return seen
}

export function setPolicy(maker, changes) {
  const before = maker.settings
  maker.settings = { ...before, policy: { ...before.policy, ...changes } }
  return before
}

export function proofsOf(makers, evidence) {
  const { manufacturers } = JSON.parse(readFileSync(join(evidence, 'evidence.json'), 'utf8'))
  return makers.map(({ home }) => join(home.proofsFolder, manufacturers[0].attestation.terms.run))
}

/**
 * What the library does, on a Node that is new enough. Arguments and results are plain data, so
 * that they can cross to another process.
 */
import { loadDesign } from '../../config/designs/design-table.ts'
import { homeAt } from '../../node/home/home.ts'
import { InputError } from '../../reliability/input-error.ts'
import { examineComponent } from '../component.ts'
import { plain, run, simulate } from '../curves.ts'
import type { Outcome } from '../outcome.ts'
import { resultFields } from '../result-fields.ts'
import type { Watcher } from '../watcher.ts'
import type * as Api from './types.ts'

export interface Context {
  readonly signal?: AbortSignal
  /** For what outlives the call. */
  readonly onStop: (stop: () => Promise<void>) => void
}

type Warned = Outcome & { readonly warnings: readonly string[] }

async function withWarnings(
  { signal }: Context,
  work: (watcher: Watcher) => Promise<Outcome>
): Promise<Warned> {
  const warnings: string[] = []
  const outcome = await work({
    onWarning: warning => warnings.push(warning),
    cancellation: () => signal
  })
  return { ...outcome, warnings: [...warnings, ...outcome.cautions] }
}

function fieldsOf(outcome: Warned): Api.EncryptedResult {
  return { ...resultFields(outcome), methods: outcome.methodsAsRun, warnings: outcome.warnings }
}

export const calls = {
  async signature(_: Context, designFile: string): Promise<Api.SignatureTable> {
    const { signature, warnings } = await loadDesign(designFile)
    const { types, counts, working } = signature
    return { types, counts, probability: [...working], warnings }
  },

  async component(
    _: Context,
    type: string,
    options: Api.ComponentOptions
  ): Promise<Api.ComponentCurve> {
    if (options.times?.every(time => Number.isFinite(time) && time >= 0) === false)
      throw new InputError('"times" has a value that is no time', 'Give numbers of at least 0.')
    const { inspection, curve, reach, warnings } = await examineComponent(type, options)
    const { component, totals, parameters } = inspection
    const { method, smoothing, unit } = component
    return { method, smoothing, unit, ...totals, parameters, ...curve, ...reach, warnings }
  },

  async plain(context: Context, chainFile: string): Promise<Api.PlainResult> {
    return fieldsOf(await withWarnings(context, async watcher => plain(chainFile, watcher)))
  },

  async simulate(
    context: Context,
    chainFile: string | undefined,
    options: Pick<Api.RunOptions, 'evidence'>
  ): Promise<Api.SimulatedResult> {
    const outcome = await withWarnings(context, async watcher =>
      simulate(chainFile, options, watcher)
    )
    return { ...fieldsOf(outcome), largestDifference: outcome.largestDifference ?? 0 }
  },

  async run(
    context: Context,
    chainFile: string,
    options: Omit<Api.RunOptions, 'signal'>
  ): Promise<Api.EncryptedResult> {
    return fieldsOf(await withWarnings(context, async watcher => run(chainFile, options, watcher)))
  },

  async audit(_: Context, folder: string, options: Api.AuditOptions): Promise<Api.Audit> {
    if (typeof options?.chain !== 'string')
      throw new InputError('an audit needs a chain file', "Give it as in { chain: 'chain.yaml' }.")
    const { audit } = await import('../audit/audit.ts')
    return audit(folder, options, { onWarning: () => {} })
  },

  async startNode(
    { onStop }: Context,
    { home, init }: Api.NodeOptions
  ): Promise<Omit<Api.NodeHandle, 'stop'>> {
    const [{ initialiseHome }, { startDaemon }] = await Promise.all([
      import('../../node/home/identity.ts'),
      import('../../node/daemon.ts')
    ])
    if (init !== undefined) await initialiseHome(homeAt(home), init.name, [...(init.listen ?? [])])
    // Events are in the home's log. Warnings are for the owner, and there is nowhere else to put
    // them.
    const { id, addresses, stop } = await startDaemon(homeAt(home), line => {
      if (line.startsWith('warning: '))
        process.emitWarning(line.slice('warning: '.length), 'SurvsealWarning')
    })
    onStop(stop)
    return { id, addresses }
  }
}

export type Calls = typeof calls

export async function perform(
  name: keyof Calls,
  context: Context,
  args: readonly unknown[]
): Promise<unknown> {
  const chosen = calls[name] as (context: Context, ...args: readonly unknown[]) => Promise<unknown>
  return chosen(context, ...args)
}

/**
 * What the library does, on a Node that is new enough. Arguments and results are plain data, so
 * that they can cross to another process.
 */
import { type Diagnostic, diagnosticText, isWarning } from '../../reliability/diagnostic.ts'
import { InputError } from '../../reliability/input-error.ts'
import { diagnosticFields } from '../../views/diagnostic-fields.ts'
import { fitComponent } from '../component.ts'
import { plain, run, simulate } from '../curves.ts'
import type { Outcome } from '../../views/outcome.ts'
import { resultFields } from '../../views/result-fields.ts'
import { signatureOf } from '../signature.ts'
import type { Watcher } from '../watcher.ts'
import type * as Api from './types.ts'

export interface Context {
  readonly signal?: AbortSignal
  /** Registers how to stop something that outlives the call, such as a node. */
  readonly onStop: (stop: () => Promise<void>) => void
}

/** Its caller holds the design, so it is given the warnings about that in full. */
async function curveResult(
  { signal }: Context,
  work: (watcher: Watcher) => Promise<Outcome>
): Promise<Api.EncryptedResult & Pick<Outcome, 'largestDifference'>> {
  const ofInputs: Diagnostic[] = []
  const outcome = await work({
    onWarning: warning => ofInputs.push(warning),
    cancellation: () => signal
  })
  const { methodsAsRun, largestDifference } = outcome
  if (outcome.evidenceError) throw outcome.evidenceError
  const diagnostics = [...ofInputs, ...outcome.diagnostics]
  // The library's `warnings` have never had the one about precision.
  const warnings = diagnostics.filter(
    ({ severity, code }) => severity === 'warning' && code !== 'low-precision'
  )
  return {
    ...resultFields(outcome),
    ...(largestDifference !== undefined && { largestDifference }),
    methods: methodsAsRun,
    warnings: warnings.map(diagnosticText),
    diagnostics: diagnostics.map(diagnosticFields)
  }
}

export const calls = {
  async signature(_: Context, designFile: string): Promise<Api.SignatureTable> {
    const { types, counts, working, diagnostics } = await signatureOf(designFile)
    return { types, counts, probability: [...working], warnings: diagnostics.map(diagnosticText) }
  },

  async component(
    _: Context,
    type: string,
    options: Api.ComponentOptions
  ): Promise<Api.ComponentCurve> {
    if (options.times?.every(time => Number.isFinite(time) && time >= 0) === false)
      throw new InputError('"times" has a value that is no time', 'Give numbers of at least 0.')
    const { inspection, curve, reach, diagnostics } = await fitComponent(type, options)
    const { component, totals, parameters } = inspection
    const { method, smoothing, unit } = component
    return {
      method,
      smoothing,
      unit,
      ...totals,
      parameters,
      ...curve,
      ...reach,
      warnings: diagnostics.filter(isWarning).map(diagnosticText),
      diagnostics: diagnostics.map(diagnosticFields)
    }
  },

  async plain(context: Context, chainFile: string): Promise<Api.PlainResult> {
    return curveResult(context, async watcher => plain(chainFile, {}, watcher))
  },

  async simulate(
    context: Context,
    chainFile: string | undefined,
    { evidence }: Pick<Api.RunOptions, 'evidence'>
  ): Promise<Api.SimulatedResult> {
    const result = await curveResult(context, async watcher =>
      simulate(chainFile, { evidence }, watcher)
    )
    return { ...result, largestDifference: result.largestDifference ?? 0 }
  },

  async run(
    context: Context,
    chainFile: string,
    { home, wait, evidence }: Omit<Api.RunOptions, 'signal'>
  ): Promise<Api.EncryptedResult> {
    return curveResult(context, async watcher => run(chainFile, { home, wait, evidence }, watcher))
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
    const { initHome } = await import('../init.ts')
    const { startHomeNode } = await import('../daemon.ts')
    if (init !== undefined) await initHome(home, init.name, init.listen)
    // The home's log has the other events, but warnings are for the owner alone.
    const { id, addresses, stop } = await startHomeNode(home, event => {
      if (event.kind === 'warning')
        process.emitWarning(diagnosticText(event.diagnostic), 'SurvsealWarning')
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

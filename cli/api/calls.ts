/** What the library does, on a Node that is new enough. Arguments and results are plain data, so that they can cross to another process. */
import { loadDesign } from '../../config/designs/design-table.ts'
import { curveWarnings } from '../../config/curve-warnings.ts'
import { plainCurve } from '../../config/plain.ts'
import { loadStudy, type LocalType, type Study } from '../../config/study.ts'
import { homeAt } from '../../node/home/home.ts'
import type { RunResult } from '../../node/job.ts'
import { InputError } from '../../reliability/input-error.ts'
import { examineComponent } from '../examine-component.ts'
import type * as Api from './types.ts'

export interface Context {
  readonly signal?: AbortSignal
  /** For what outlives the call. */
  readonly onStop: (stop: () => Promise<void>) => void
}

const warningsOf = (study: Study, types: readonly LocalType[]): string[] => [...study.warnings, ...types.flatMap(type => type.component.warnings)]

const published = ({ times, survival, failure, errorBound, bytes, seconds, methods }: RunResult, warnings: string[]): Api.EncryptedResult =>
  ({ times, survival, failure, errorBound, bytes, seconds, methods, warnings })

export const calls = {
  async signature (_: Context, designFile: string): Promise<Api.SignatureTable> {
    const { signature: { types, counts, working }, warnings } = await loadDesign(designFile)
    return { types, counts, probability: [...working], warnings }
  },

  async component (_: Context, type: string, options: Api.ComponentOptions): Promise<Api.ComponentCurve> {
    if (options.times?.every(time => Number.isFinite(time) && time >= 0) === false) throw new InputError('"times" has a value that is no time', 'Give numbers of at least 0.')
    const { inspection: { component: { method, smoothing, unit }, totals, parameters }, curve, warnings } = await examineComponent(type, options)
    return { method, smoothing, unit, ...totals, parameters, ...curve, warnings }
  },

  async plain (_: Context, chainFile: string): Promise<Api.PlainResult> {
    const study = await loadStudy(chainFile)
    const { curve, types } = await plainCurve(study)
    return { ...curve, warnings: [...warningsOf(study, types), ...curveWarnings(study, curve, types)] }
  },

  async simulate ({ signal }: Context, chainFile: string | undefined): Promise<Api.SimulatedResult> {
    const [{ simulate }, { exampleChain }] = await Promise.all([import('../../simulations/simulate.ts'), import('../../simulations/examples.ts')])
    const study = await loadStudy(chainFile ?? exampleChain('braking'))
    const warnings = [...study.warnings]
    const result = await simulate(study, { signal, onWarning: warning => warnings.push(warning) })
    return { ...published(result, [...warnings, ...curveWarnings(study, result, result.types)]), largestDifference: result.largestDifference }
  },

  async run ({ signal }: Context, chainFile: string, { home, wait }: Omit<Api.RunOptions, 'signal'>): Promise<Api.EncryptedResult> {
    const [{ makeJob }, { asDesigner }] = await Promise.all([import('../../node/job.ts'), import('../../node/designer/as-designer.ts')])
    const study = await loadStudy(chainFile)
    const result = await asDesigner(homeAt(home), 'run', { ...makeJob(study), wait }, { signal })
    return published(result, [...study.warnings, ...curveWarnings(study, result)])
  },

  async startNode ({ onStop }: Context, { home, init }: Api.NodeOptions): Promise<Omit<Api.NodeHandle, 'stop'>> {
    const [{ initialiseHome }, { startDaemon }] = await Promise.all([import('../../node/home/identity.ts'), import('../../node/daemon.ts')])
    if (init !== undefined) await initialiseHome(homeAt(home), init.name, [...init.listen ?? []])
    // Events are in the home's log. Warnings are for the owner, and there is nowhere else to put them.
    const { id, addresses, stop } = await startDaemon(homeAt(home), line => { if (line.startsWith('warning: ')) process.emitWarning(line.slice('warning: '.length), 'SurvsealWarning') })
    onStop(stop)
    return { id, addresses }
  }
}

export type Calls = typeof calls

export async function perform (name: keyof Calls, context: Context, args: readonly unknown[]): Promise<unknown> {
  return (calls[name] as (context: Context, ...args: readonly unknown[]) => Promise<unknown>)(context, ...args)
}

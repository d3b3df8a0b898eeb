/** The three ways to a curve. Each loads the code that only it needs. */
import { plainCurve } from '../config/plain.ts'
import type { LocalType, Study } from '../config/study.ts'
import { curveWarnings } from './curve-warnings.ts'
import type { Outcome, Result } from './outcome.ts'
import { openStudy, type Watcher } from './watcher.ts'

export async function plain(chainFile: string, watcher: Watcher): Promise<Outcome> {
  const began = performance.now()
  const study = await openStudy(chainFile, watcher)
  const { curve, types } = await plainCurve(study)
  for (const warning of types.flatMap(type => type.component.warnings)) watcher.onWarning(warning)
  const methods = study.chain.manufacturers.flatMap(manufacturer => {
    const made = types.filter(type => manufacturer.types.includes(type.name))
    return made.map(({ name, component: { method, smoothing } }) => ({
      type: name,
      manufacturer: manufacturer.name,
      method,
      smoothing
    }))
  })
  const seconds = (performance.now() - began) / 1000
  return outcomeOf(study, { ...curve, methods, hops: [], errorBound: 0, bytes: 0, seconds }, types)
}

/** Without a file, the bundled braking example. */
export async function simulate(chainFile: string | undefined, watcher: Watcher): Promise<Outcome> {
  const { exampleChain } = await import('../simulations/examples.ts')
  const study = await openStudy(chainFile ?? exampleChain('braking'), watcher)
  const simulation = await import('../simulations/simulate.ts')
  const { onEvent, onWarning } = watcher
  const { types, ...result } = await simulation.simulate(study, {
    signal: watcher.cancellation?.(),
    onEvent,
    onWarning
  })
  return outcomeOf(study, result, types)
}

export async function run(
  chainFile: string,
  { home, wait }: { home?: string; wait?: boolean },
  watcher: Watcher
): Promise<Outcome> {
  const { homeAt } = await import('../node/home/home.ts')
  const { makeJob } = await import('../node/job.ts')
  const { asDesigner } = await import('../node/designer/as-designer.ts')
  const study = await openStudy(chainFile, watcher)
  const job = { ...makeJob(study), wait }
  const result = await asDesigner(homeAt(home), 'run', job, {
    signal: watcher.cancellation?.(),
    onEvent: watcher.onEvent
  })
  return outcomeOf(study, result, [])
}

/** `made` are the manufacturers' types, where their data are at hand. */
async function outcomeOf(
  study: Study,
  result: Result,
  made: readonly LocalType[]
): Promise<Outcome> {
  const { unit, precision, manufacturers } = study.chain
  const typeOrder = manufacturers.flatMap(({ types }) => types)
  const encrypted = result.errorBound > 0
  return {
    ...result,
    methods: result.methods.toSorted(
      (one, other) => typeOrder.indexOf(one.type) - typeOrder.indexOf(other.type)
    ),
    methodsAsRun: result.methods,
    unit,
    precision: encrypted ? precision : undefined,
    advice: encrypted ? await adviceFor(study, result) : [],
    cautions: curveWarnings(study, result, made)
  }
}

async function adviceFor(study: Study, result: Result): Promise<string[]> {
  const { precisionAdvice } = await import('./precision-advice.ts')
  const { shapeOf } = await import('../node/job.ts')
  return precisionAdvice(result, shapeOf(study), study.chain.unit)
}

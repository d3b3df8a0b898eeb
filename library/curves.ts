/** The three ways to a curve. Each loads the code that only it needs. */
import { hasDoubts } from '../config/components/doubts.ts'
import { plainCurve } from '../config/plain.ts'
import type { LocalType, Study } from '../config/study.ts'
import { commonReach } from '../reliability/reach.ts'
import { cautionsOf } from './cautions.ts'
import { curveWarnings } from './curve-warnings.ts'
import { type Facts, methodOf, type Outcome, type Result } from './outcome.ts'
import { openStudy, type Watcher } from './watcher.ts'

export async function plain(chainFile: string, watcher: Watcher): Promise<Outcome> {
  const began = performance.now()
  const study = await openStudy(chainFile, watcher)
  const { curve, types } = await plainCurve(study)
  for (const warning of types.flatMap(type => type.component.warnings)) watcher.onWarning(warning)
  const methods = study.chain.manufacturers.flatMap(manufacturer => {
    const made = types.filter(type => manufacturer.types.includes(type.name))
    return made.map(type => methodOf(type, manufacturer.name))
  })
  const seconds = (performance.now() - began) / 1000
  // Nothing is sent, but all is known that protocol 2 would state.
  const unsent = { protocol: 2 as const, parties: [], hops: [], errorBound: 0, bytes: 0 }
  return outcomeOf(study, { ...curve, ...unsent, methods, seconds }, types)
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
  // A daemon of the first release, not yet restarted, leaves these out.
  const { protocol = 1, parties = [] } = result as Partial<Result>
  return outcomeOf(study, { ...result, protocol, parties }, [])
}

/** `made` are the manufacturers' types, where their data are at hand. */
async function outcomeOf(
  study: Study,
  result: Result,
  made: readonly LocalType[]
): Promise<Outcome> {
  const facts = factsOf(study, result)
  return {
    ...facts,
    advice: facts.precision === undefined ? [] : await adviceFor(study, facts),
    cautions: [...cautionsOf(facts), ...curveWarnings(study, result, made)]
  }
}

function factsOf({ chain, design, own }: Study, result: Result): Facts {
  const { title, unit, mission, confidence, precision, manufacturers } = chain
  const typeOrder = manufacturers.flatMap(({ types }) => types)
  const ownMethods = own.map(({ name, component, reach }) => ({
    type: name,
    method: component.method,
    unsettledWarnings: hasDoubts(component),
    ...reach
  }))
  return {
    ...result,
    ...commonReach(chain.times, [...result.methods, ...ownMethods]),
    methods: result.methods.toSorted(
      (one, other) => typeOrder.indexOf(one.type) - typeOrder.indexOf(other.type)
    ),
    methodsAsRun: result.methods,
    ownMethods,
    hasOwnParts: 'parts' in design && design.parts.size > 0,
    title,
    date: new Date().toISOString(),
    unit,
    mission,
    confidence,
    precision: result.errorBound > 0 ? precision : undefined
  }
}

async function adviceFor(study: Study, facts: Facts): Promise<string[]> {
  const { precisionAdvice } = await import('./precision-advice.ts')
  const { shapeOf } = await import('../node/job.ts')
  return precisionAdvice(facts, shapeOf(study, facts.protocol), study.chain.unit)
}

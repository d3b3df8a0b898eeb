/** The three ways to a curve. Each loads the code that only it needs. */
import { plainCurve } from '../config/plain.ts'
import type { Study } from '../config/study.ts'
import type { Job, RunOptions } from '../node/job.ts'
import { outcomeOf } from './outcome-of.ts'
import { methodOf, type Outcome, type Result } from './outcome.ts'
import { VERSION } from './version.ts'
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
export async function simulate(
  chainFile: string | undefined,
  { evidence }: { evidence?: string },
  watcher: Watcher
): Promise<Outcome> {
  const { exampleChain } = await import('../simulations/examples.ts')
  const study = await openStudy(chainFile ?? exampleChain('braking'), watcher)
  const simulation = await import('../simulations/simulate.ts')
  const { onEvent, onWarning } = watcher
  const { types, ...result } = await withEvidence(study, evidence, true, async kept =>
    simulation.simulate(study, { signal: watcher.cancellation?.(), onEvent, onWarning, ...kept })
  )
  return outcomeOf(study, result, types)
}

export async function run(
  chainFile: string,
  { home, wait, evidence }: { home?: string; wait?: boolean; evidence?: string },
  watcher: Watcher
): Promise<Outcome> {
  const { homeAt } = await import('../node/home/home.ts')
  const { makeJob } = await import('../node/job.ts')
  const { asDesigner } = await import('../node/designer/as-designer.ts')
  const study = await openStudy(chainFile, watcher)
  const job = { ...makeJob(study), wait }
  const result = await withEvidence(study, evidence, false, async ({ keep, ...asked }) =>
    asDesigner(
      homeAt(home),
      'run',
      { ...job, ...asked },
      {
        signal: watcher.cancellation?.(),
        onEvent: watcher.onEvent,
        keep
      }
    )
  )
  // A daemon of the first release, not yet restarted, leaves these out.
  const { protocol = 1, parties = [] } = result as Partial<Result>
  return outcomeOf(study, { ...result, protocol, parties }, [])
}

async function withEvidence<Done extends Result>(
  study: Study,
  given: string | undefined,
  simulated: boolean,
  work: (kept: Pick<Job, 'evidence'> & Pick<RunOptions, 'keep'>) => Promise<Done>
): Promise<Done> {
  if (given === undefined) return work({})
  const { EvidenceFolder } = await import('./evidence-folder.ts')
  const { evidenceBytes } = await import('../node/evidence/files.ts')
  const { shapeOf } = await import('../node/job.ts')
  const { planRun } = await import('../protocol/planning/planner.ts')
  const bytes = evidenceBytes(planRun(shapeOf(study)), study.chain.times.length)
  using folder = new EvidenceFolder(given, bytes)
  const result = await work({ evidence: { survseal: VERSION, simulated }, keep: folder.keep })
  folder.finish(result.run ?? '')
  return { ...result, hasEvidence: true }
}

/** The three ways to a curve. Each loads the code that only it needs. */
import { basename, resolve, sep } from 'node:path'
import { dataWarnings } from '../config/local-types.ts'
import { plainCurve } from '../config/plain.ts'
import { protocolOf, type Study } from '../config/study.ts'
import type { Job, RunOptions } from '../node/job.ts'
import { RunError } from '../node/run-error.ts'
import { InputError } from '../reliability/input-error.ts'
import { invitationFileNames } from './enrol/file-names.ts'
import { outcomeOf } from './outcome-of.ts'
import { methodsOf } from './study-facts.ts'
import type { Outcome, Result } from '../views/outcome.ts'
import { VERSION } from '../node/version.ts'
import { openStudy, type Watcher } from './watcher.ts'

export interface Folders {
  /** Is checked and made before the work starts. `saveOutcome` writes to it afterwards. */
  readonly out?: string
  readonly evidence?: string
}

export async function plain(
  chainFile: string,
  folders: Pick<Folders, 'out'>,
  watcher: Watcher
): Promise<Outcome> {
  const began = performance.now()
  const study = await prepare(chainFile, folders, watcher)
  const { curve, types } = await plainCurve(study)
  for (const warning of dataWarnings(types)) watcher.onWarning(warning)
  const methods = study.chain.manufacturers.flatMap(manufacturer => {
    const made = types.filter(type => manufacturer.types.includes(type.type))
    return methodsOf(made, manufacturer.name, study)
  })
  const seconds = (performance.now() - began) / 1000
  // Nothing is sent, but all is known that a run would state.
  const unsent = {
    protocol: protocolOf(study),
    parties: [],
    hops: [],
    errorBound: 0,
    bytes: 0
  }
  return outcomeOf(study, { ...curve, ...unsent, methods, seconds }, types)
}

/** Without a file, the bundled braking example. */
export async function simulate(
  chainFile: string | undefined,
  folders: Folders,
  watcher: Watcher
): Promise<Outcome> {
  const { exampleChain } = await import('../simulations/examples.ts')
  const study = await prepare(chainFile ?? exampleChain('braking'), folders, watcher)
  const simulation = await import('../simulations/simulate.ts')
  const { onEvent, onWarning } = watcher
  const { types, ...result } = await withEvidence(
    study,
    folders.evidence,
    true,
    async (kept, proofsFolder) =>
      simulation.simulate(study, {
        signal: watcher.cancellation?.(),
        onEvent,
        onWarning,
        ...kept,
        proofFolders: proofFoldersIn(proofsFolder, study)
      })
  )
  return outcomeOf(study, result, types)
}

function proofFoldersIn(folder: string | undefined, { chain }: Study): string[] | undefined {
  if (folder === undefined || !chain.proofs) return undefined
  const files = invitationFileNames(chain.manufacturers.map(({ name }) => name))
  return files.map(file => resolve(folder, basename(file, '.json')))
}

export async function run(
  chainFile: string,
  { home, wait, out, evidence }: Folders & { home?: string; wait?: boolean },
  watcher: Watcher
): Promise<Outcome> {
  const { homeAt } = await import('../node/home/home.ts')
  const { makeJob } = await import('../node/job.ts')
  const { asDesigner } = await import('../node/designer/as-designer.ts')
  const study = await prepare(chainFile, { out, evidence }, watcher)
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

export async function saveOutcome(folder: string, outcome: Outcome): Promise<void> {
  const { writeFolder } = await import('./output-folder.ts')
  const { outputFiles } = await import('../views/output-files.ts')
  writeFolder(folder, outputFiles(outcome))
}

const isInside = (folder: string, outer: string): boolean =>
  `${resolve(folder)}${sep}`.startsWith(`${resolve(outer)}${sep}`)

/** Reads the study, and refuses a folder for the outputs now rather than after a long run. */
export async function prepare(
  chainFile: string,
  folders: Folders,
  watcher: Watcher
): Promise<Study> {
  const { out, evidence } = folders
  if (out === undefined) return openStudy(chainFile, watcher)
  if (evidence !== undefined && isInside(out, evidence))
    throw new InputError(
      '--out would put the report among the secrets of --evidence',
      'Give each a folder of its own.',
      { file: out }
    )
  const study = await openStudy(chainFile, watcher)
  const { prepareFolder } = await import('./output-folder.ts')
  prepareFolder(out, study.files)
  return study
}

async function withEvidence<Done extends Result>(
  study: Study,
  given: string | undefined,
  simulated: boolean,
  work: (
    kept: Pick<Job, 'evidence'> & Pick<RunOptions, 'keep'>,
    proofsFolder?: string
  ) => Promise<Done>
): Promise<Done> {
  if (given === undefined) return work({})
  const { EvidenceFolder } = await import('./evidence-folder.ts')
  const { forecastRun } = await import('./forecast.ts')
  const { evidenceBytes, proofs = [] } = forecastRun(study)
  const proofBytes = simulated ? proofs.reduce((sum, { bytes }) => sum + bytes, 0) : 0
  using folder = new EvidenceFolder(given, evidenceBytes + proofBytes)
  const kept = { evidence: { survseal: VERSION, simulated }, keep: folder.keep }
  const result = await work(kept, folder.proofsFolder).catch((error: unknown) => {
    throw folder.salvage(error)
  })
  try {
    folder.finish(result.run ?? '')
    return { ...result, hasEvidence: true }
  } catch (error) {
    // The curve is good, whatever has become of its evidence.
    if (!(error instanceof RunError)) throw error
    return { ...result, hasEvidence: true, evidenceError: error }
  }
}

/** A whole run on one machine. This process is the designer. */
import type { Diagnostic } from '../reliability/diagnostic.ts'
import { dataWarnings } from '../config/local-types.ts'
import { plainCurve } from '../config/plain.ts'
import type { LocalType } from '../config/local-types.ts'
import { shapeOf, type Study } from '../config/study.ts'
import { type Job, makeJob, type RunOptions, type RunResult } from '../node/job.ts'
import { RunError } from '../node/run-error.ts'
import { orAbort } from '../node/waiting.ts'
import { planRun } from '../protocol/planning/planner.ts'
import type { BoundedCurve } from '../reliability/bound.ts'
import { Parties } from './parties.ts'

export interface Simulation extends RunResult {
  /** The same curve, computed with no encryption. */
  readonly plain: BoundedCurve
  readonly largestDifference: number
  readonly types: readonly LocalType[]
}

export interface SimulateOptions extends RunOptions, Pick<Job, 'evidence'> {
  readonly onWarning?: (warning: Diagnostic) => void
  /** For each manufacturer. Without them no proof is kept, as there is nothing to audit. */
  readonly proofFolders?: readonly string[]
}

export async function simulate(study: Study, options: SimulateOptions = {}): Promise<Simulation> {
  const { evidence, proofFolders } = options
  // Bad input is found here, before any process starts.
  const { curve: plain, types } = await plainCurve(study)
  if (study.mode === 'table') planRun(shapeOf(study))
  for (const warning of dataWarnings(types)) options.onWarning?.(warning)

  options.onEvent?.({
    kind: 'notice',
    text: `Starting ${study.made.length + 1} nodes on this machine, one for each party.`
  })
  await using cleanup = new AsyncDisposableStack()
  const parties = cleanup.use(new Parties(study.chain))
  const [{ newIdentity }, { startNode }] = await Promise.all([
    import('../node/home/identity.ts'),
    import('../node/node.ts')
  ])
  const designer = await startNode({ key: await newIdentity() })
  cleanup.defer(designer.stop)
  const addresses = await orAbort(
    parties.introduce(designer.id, proofFolders),
    options.signal ?? new AbortController().signal
  )
  const job = { ...makeJob(study, addresses), evidence, proofs: proofFolders !== undefined }
  const result = await designer.run(job, options)

  const exact = valuesOf(plain)
  const differences = valuesOf(result).map((value, column) => Math.abs(value - exact[column]))
  const largestDifference = Math.max(...differences)
  if (largestDifference > result.errorBound) {
    throw new RunError(
      'failed',
      `the decrypted curve is ${largestDifference} from the plain one, which is more than its bound`,
      'This is a fault in survseal. Please report it.'
    )
  }
  // The parties share this machine, so a late round says nothing and shows nobody anything.
  return { ...result, clock: undefined, plain, largestDifference, types }
}

const valuesOf = ({ survival, bound }: BoundedCurve): number[] => [
  ...survival,
  ...(bound?.survival ?? [])
]

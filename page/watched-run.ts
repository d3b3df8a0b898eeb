/** A run that was started from the page, with how far it has got. */
import { rmdirSync } from 'node:fs'
import { basename, join, relative } from 'node:path'
import type { Mode } from '../config/study.ts'
import { unusedName } from '../library/drafts.ts'
import type { Hop, RunEvent } from '../node/job.ts'
import type { Diagnostic } from '../reliability/diagnostic.ts'
import { failureOf } from './failure.ts'
import type { OpenStudy } from './open-study.ts'
import { type Helpers, Superseded } from './tasks/helpers.ts'

export const RUN_SUBJECT = 'run'

export interface WatchedRun {
  readonly isSimulated: boolean
  /** Of its results, from the study's folder. */
  readonly folder: string
  state: 'running' | 'done' | 'failed' | 'cancelled'
  notice?: string
  mode?: Mode
  /** From the designer, through the chain, and back. Empty until all have accepted. */
  parties: readonly string[]
  hops: Array<{ fraction: number; summary?: Hop }>
  failure?: Diagnostic
}

export interface RunFolders {
  readonly out: string
  readonly evidence?: string
}

/** Every run gets new folders, so that none replaces an earlier result. */
export function newFolders(study: OpenStudy, suffix: string, keepsEvidence: boolean): RunFolders {
  const stamp = new Date().toISOString().slice(0, 19).replace(/[T:]/g, '-')
  const results = join(study.folder, 'results')
  const out = join(results, unusedName(results, stamp + suffix))
  return keepsEvidence ? { out, evidence: join(study.folder, 'evidence', basename(out)) } : { out }
}

export function startRun(
  { chainFile, confinedTo, folder }: OpenStudy,
  helpers: Helpers,
  places: RunFolders & { readonly home: string },
  isSimulated: boolean
): WatchedRun {
  const { out } = places
  const run: WatchedRun = {
    isSimulated,
    folder: relative(folder, out),
    state: 'running',
    parties: [],
    hops: []
  }
  const onStep = (event: RunEvent): void => follow(run, event)
  const options = { subject: RUN_SUBJECT, onStep, confinedTo }
  helpers.perform('compute', [chainFile, places, isSimulated], options).then(
    () => (run.state = 'done'),
    (error: unknown) => {
      run.state = error instanceof Superseded ? 'cancelled' : 'failed'
      if (run.state === 'failed') run.failure = failureOf(error)
      removeIfEmpty(out)
    }
  )
  return run
}

function follow(run: WatchedRun, event: RunEvent): void {
  if (event.kind === 'notice') {
    run.notice = event.text
  } else if (event.kind === 'accepted') {
    run.notice = undefined
    run.mode = event.mode
    run.parties = event.parties
    run.hops = event.parties.slice(1).map(() => ({ fraction: 0 }))
  } else if (event.kind === 'progress') {
    run.hops[event.hop] = { fraction: event.fraction }
  } else {
    run.hops[event.hop] = { fraction: 1, summary: event.summary }
  }
}

function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(folder)
  } catch {
    // It was never made, or it holds what could be saved.
  }
}

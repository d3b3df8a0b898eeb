/**
 * Holds a run's evidence against a design. It needs no home, no network and no manufacturer's data.
 */
import { existsSync, statSync } from 'node:fs'
import { refuseMisplaced } from '../../config/formats/own-files.ts'
import type { Study } from '../../config/study.ts'
import type { BoundedCurve } from '../../reliability/bound.ts'
import { InputError } from '../../reliability/input-error.ts'
import { listText } from '../../views/number-text.ts'
import type { Audit, AuditOptions } from '../public/types.ts'
import { openStudy, type Watcher } from '../watcher.ts'
import { type Evidence, openEvidence } from './evidence.ts'
import { findingsIn } from './findings.ts'
import type { Inspection } from './inspection.ts'
import { inspectLayers } from './layers-inspection.ts'
import { checkProofs } from './proofs.ts'
import { checkReceipt } from './receipt.ts'
import { canRepeatWarnings, checkResult, trueOutcome } from './result.ts'
import { inspectTable } from './table-inspection.ts'
import { Tally } from './tally.ts'
import { checkFingerprints, checkIds, checkNames, checkTerms } from './terms.ts'

const BEYOND_ANY_AUDIT = [
  "that the manufacturers' data are true",
  'that this is the design that gets built',
  'that the design was harmless: an audit proves which one was sent, and points out only some ways of singling a manufacturer out',
  'that no party handed its own keys to another'
]

export async function audit(
  folder: string,
  options: AuditOptions,
  watcher: Watcher & { readonly onProgress?: (fraction: number) => void }
): Promise<Audit> {
  const receipts = [options.receipt ?? []].flat()
  for (const file of [...receipts, options.result].filter(given => given !== undefined)) {
    if (!existsSync(file) || statSync(file).isDirectory())
      throw new InputError(
        'there is no file of this name',
        'Name the receipt, or the result.json, itself.',
        { file }
      )
  }
  for (const file of receipts) refuseMisplaced(file, 'receipt')
  const proofs = [options.proof ?? []].flat()
  const missing = proofs.find(proof => !existsSync(proof) || !statSync(proof).isDirectory())
  if (missing !== undefined)
    throw new InputError(
      'there is no folder of this name',
      'Name the folder that "survseal receipts --proof" made.',
      { file: missing }
    )
  if (options.result !== undefined) refuseMisplaced(options.result, 'result')
  const study = await openStudy(options.chain, watcher)
  const tally = new Tally()
  const opened = await tally.check(
    'the designer and every manufacturer signed this account of the run',
    async () => openEvidence(folder)
  )
  const evidence = opened?.value
  let accused: string[] = []
  if (evidence !== undefined) {
    await checkParties(tally, evidence, study, receipts)
    const { curve, replayOf } = (await checkRun(tally, evidence, study, watcher.onProgress)) ?? {}
    if (curve !== undefined) await checkShownResult(tally, evidence, study, curve, options.result)
    if (replayOf !== undefined)
      accused = await checkProofs(tally, { evidence, chain: study.chain }, proofs, replayOf)
  }
  const { checked, failures, unchecked } = tally
  const passed = failures.length === 0
  return {
    passed,
    failures,
    accused,
    ...(evidence === undefined ? { manufacturers: [] } : partiesIn(evidence)),
    checked,
    unchecked: passed
      ? [...unchecked, ...BEYOND_ANY_AUDIT]
      : ['whatever rests on a check that failed'],
    ...(passed ? findingsIn(study) : { findings: [], notes: [] })
  }
}

function partiesIn({ manifest, terms, methods }: Evidence): Pick<Audit, 'run' | 'manufacturers'> {
  const { simulated, summary } = manifest
  return {
    run: { id: terms.run, date: summary.date, designer: terms.designer, simulated },
    manufacturers: manifest.manufacturers.map(({ name, attestation }, hop) => ({
      name,
      id: attestation.terms.manufacturer,
      fingerprint: attestation.terms.fingerprint,
      methods: methods[hop]
    }))
  }
}

/** Anyone can make a node, so only a receipt ties an id to a company. */
async function checkParties(
  tally: Tally,
  evidence: Evidence,
  study: Study,
  receipts: readonly string[]
): Promise<void> {
  const vouched: string[] = []
  for (const file of receipts) {
    const holder = (await tally.check(undefined, async () => checkReceipt(file, evidence)))?.value
    if (holder === undefined) continue
    tally.checked.push(`this is the run for which ${holder.name} holds the receipt ${file}`)
    vouched.push(holder.id)
  }
  await tally.check(undefined, () => checkNames(evidence, study))
  const { simulated, manufacturers } = evidence.manifest
  if (simulated) {
    if (vouched.length > 0)
      tally.failures.push(
        'the evidence says that it is of a simulation, and those leave no receipts'
      )
    tally.unchecked.push(
      'that any real manufacturer took part: this was a simulation, with every party on one machine'
    )
    return
  }
  const allStated = await tally.check(undefined, () => checkIds(evidence, study))
  if (allStated?.value === true)
    tally.checked.push('the manufacturers have the ids that the chain file gives')
  const others = manufacturers
    .filter(({ attestation }) => !vouched.includes(attestation.terms.manufacturer))
    .map(({ name }) => name)
  if (others.length > 0)
    tally.unchecked.push(
      `who is behind the ids of ${listText(others)}: ask each for its receipt, and give it with --receipt. ` +
        "Until then any of them could be the designer's own node, which can swap the table or have another manufacturer's numbers opened without failing this audit"
    )
}

async function checkRun(
  tally: Tally,
  evidence: Evidence,
  study: Study,
  onProgress: (fraction: number) => void = () => {}
): Promise<Inspection | undefined> {
  const sameTerms = await tally.check(
    "the types, counts, services, times and precision are the chain file's and the design's",
    () => checkTerms(evidence, study)
  )
  await tally.check("each manufacturer was given this design's mark", () =>
    checkFingerprints(evidence, study)
  )
  if (sameTerms === undefined) return undefined
  return study.mode === 'table'
    ? inspectTable(tally, evidence, study, onProgress)
    : inspectLayers(tally, evidence, study, onProgress)
}

async function checkShownResult(
  tally: Tally,
  evidence: Evidence,
  study: Study,
  curve: BoundedCurve,
  resultFile: string | undefined
): Promise<void> {
  if (resultFile === undefined) {
    tally.unchecked.push(
      'that a result which you were shown is that curve: give its result.json with --result'
    )
    return
  }
  const outcome = await trueOutcome(evidence, study, curve)
  await tally.check(`${resultFile} is the true result`, () =>
    checkResult(resultFile, evidence, outcome)
  )
  if (!canRepeatWarnings(evidence))
    tally.unchecked.push(
      `every warning in ${resultFile}, as they are a simulation's or another version's`
    )
}

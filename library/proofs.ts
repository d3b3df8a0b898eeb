/** Hands a manufacturer's proof over, as a copy for an auditor. */
import { cpSync, existsSync, mkdirSync, readdirSync, renameSync, rmdirSync, rmSync } from 'node:fs'
import { basename, dirname, resolve } from 'node:path'
import { causeOf } from '../config/formats/file-cause.ts'
import { existingHome } from '../node/home/home.ts'
import { type KeptProof, Proofs } from '../node/home/proofs.ts'
import { refusal } from '../reliability/diagnostic.ts'
import { draftPath } from './drafts.ts'

export const listProofs = (home: string | undefined): KeptProof[] =>
  new Proofs(existingHome(home).proofsFolder).unexpired()

export function findProof(home: string | undefined, run: string): KeptProof {
  const proof = listProofs(home).find(kept => kept.run === run)
  if (proof !== undefined) return proof
  throw refusal(
    'no-proof',
    'there is no proof of this run: none was kept, the run did not finish, or the proof has expired',
    'One cannot be made afterwards. For later runs, set "keepProofs" in the policy to a number of days.'
  )
}

/** The folder must be new or empty. It is made for its owner alone. */
export function saveProof({ folder }: KeptProof, given: string): void {
  const target = resolve(given)
  const draft = draftPath(dirname(target), `.${basename(target)}-partial-`)
  const hint = 'Give --proof a new folder, on a disk that has room and that you may write to.'
  const refuse = (problem: string): Error =>
    refusal('unwritable-file', problem, hint, { file: given })
  using cleanup = new DisposableStack()
  try {
    const isTaken = existsSync(target) && readdirSync(target).length > 0
    if (!isTaken) {
      mkdirSync(dirname(target), { recursive: true })
      mkdirSync(draft, { mode: 0o700 })
      cleanup.defer(() => rmSync(draft, { recursive: true, force: true }))
      cpSync(folder, draft, { recursive: true })
      if (existsSync(target)) rmdirSync(target)
      return renameSync(draft, target)
    }
  } catch (error) {
    throw refuse(`cannot write the proof (${causeOf(error)})`)
  }
  throw refuse('a proof never replaces anything, and this folder is not empty')
}

/** Carries out a proposal that the owner has agreed to: the home and the reply, or neither. */
import { existsSync, rmdirSync, rmSync } from 'node:fs'
import { dirname } from 'node:path'
import { loadNodeConfig } from '../../config/node-config.ts'
import type { Home } from '../../node/home/home.ts'
import { initialiseHome, loadIdentity } from '../../node/home/identity.ts'
import { stageDocument } from './document-files.ts'
import { signReply, spokenFingerprint } from './documents.ts'
import type { Proposal } from './proposal.ts'

export interface Joined {
  readonly id: string
  readonly address: string
  readonly newKey: boolean
  /** Of the reply. */
  readonly fingerprint: string
  readonly changes: readonly string[]
}

/** `bounds` is the owner's answer, where the invitation asks for a bound. */
export async function join(proposal: Proposal, bounds: boolean | undefined): Promise<Joined> {
  const { home, name, invitation, route, replyFile } = proposal
  const { draft, changes } = proposal.outcome(bounds)
  using undo = new DisposableStack()
  undo.defer(removerOfNewParts(home))
  const { id, newKey } = await initialiseHome(home, name, [])
  const address = `${route.address}/p2p/${id}`
  const reply = await signReply(loadIdentity(home), { id, address, bounds, invitation })
  using stagedConfig = draft.isChanged ? draft.stage(loadNodeConfig) : undefined
  using stagedReply = stageDocument(replyFile, reply)
  stagedReply.commit()
  undo.defer(() => {
    rmSync(replyFile)
  })
  stagedConfig?.commit()
  undo.move()
  return { id, address, newKey, fingerprint: spokenFingerprint(reply), changes }
}

/** Notes which parts of the home are missing now, and gives a way to take those away again. */
function removerOfNewParts({ folder, keyFile, configFile }: Home): () => void {
  const files = [keyFile, configFile].filter(file => !existsSync(file))
  const folders: string[] = []
  for (let path = folder; !existsSync(path) && path !== dirname(path); path = dirname(path))
    folders.push(path)
  return () => {
    for (const file of files.filter(existsSync)) rmSync(file)
    for (const made of folders.filter(existsSync)) rmdirSync(made)
  }
}

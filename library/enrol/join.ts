/** Carries out a proposal that the owner has agreed to: the home and the reply, or neither. */
import { existsSync, rmdirSync, rmSync } from 'node:fs'
import { dirname } from 'node:path'
import { YamlDraft } from '../editing/yaml-draft.ts'
import { loadNodeConfig } from '../../config/node-config.ts'
import type { Home } from '../../node/home/home.ts'
import { initialiseHome, loadIdentity } from '../../node/home/identity.ts'
import { refusal } from '../../reliability/diagnostic.ts'
import { stageDocument } from './document-files.ts'
import { signReply, spokenFingerprint } from './documents.ts'
import { type Answers, type Change, changesFor, type Proposal } from './proposal.ts'

export interface Joined {
  readonly id: string
  readonly address: string
  readonly newKey: boolean
  /** The reply's fingerprint. */
  readonly fingerprint: string
  readonly changes: readonly string[]
}

export async function join(proposal: Proposal, answers: Answers): Promise<Joined> {
  const { bounds } = answers
  const { home, name, invitation, route, replyFile } = proposal
  const changes = changesFor(proposal, answers)
  using undo = new DisposableStack()
  undo.defer(removerOfNewParts(home))
  const { id, newKey } = await initialiseHome(home, name, [])
  const draft = draftOf(proposal, changes)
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
  return {
    id,
    address,
    newKey,
    fingerprint: spokenFingerprint(reply),
    changes: changes.map(({ text }) => text)
  }
}

/** The edits name peers by their position, so in another node.yaml they could reach other peers. */
function draftOf({ home, configHash }: Proposal, changes: readonly Change[]): YamlDraft {
  const draft = YamlDraft.of(home.configFile)
  if (draft.originalHash !== configHash)
    throw refusal(
      'file-changed',
      'the file has changed since it was read',
      'Run the command again.',
      {
        file: home.configFile
      }
    )
  for (const { edit } of changes) draft.apply(edit)
  return draft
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

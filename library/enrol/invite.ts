/** The designer's first step: an invitation for each manufacturer of a chain. */
import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { causeOf } from '../../config/formats/file-cause.ts'
import { loadNodeConfig } from '../../config/node-config.ts'
import { averageNotes } from '../average.ts'
import { loadStudy } from '../../config/study.ts'
import { askDaemon } from '../../node/home/control.ts'
import { existingHome, type Home } from '../../node/home/home.ts'
import { idOf, loadIdentity } from '../../node/home/identity.ts'
import { nodeWarning } from '../../node/node-warning.ts'
import type { Diagnostic } from '../../reliability/diagnostic.ts'
import { InputError } from '../../reliability/input-error.ts'
import { checkWritable, stageDocument } from './document-files.ts'
import { signInvitation, spokenFingerprint } from './documents.ts'
import { invitationFileNames } from './file-names.ts'
import { stageNote } from './invitation-note.ts'
import { endpointsIn, oldKeyWarnings, ownAddress, servedAs } from './own-address.ts'

export interface InviteOptions {
  readonly home?: string
  readonly out: string
  readonly address?: string
}

export interface Invited {
  readonly id: string
  /** Null for a designer that listens nowhere. */
  readonly address: string | null
  readonly invitations: readonly {
    readonly name: string
    readonly file: string
    readonly fingerprint: string
  }[]
  readonly warnings: readonly Diagnostic[]
}

export async function invite(chainFile: string, options: InviteOptions): Promise<Invited> {
  const home = existingHome(options.home)
  const identity = loadIdentity(home)
  const id = idOf(identity)
  const config = loadNodeConfig(home.configFile)
  const { address, warnings } = await designerAddress(home, id, config.listen, options.address)
  const study = await loadStudy(chainFile)
  const { chain, made } = study
  const { unit, precision, confidence } = chain
  const times = [...study.columns.times]
  const names = chain.manufacturers.map(({ name }) => name)
  const files = invitationFileNames(names).map(file => join(options.out, file))

  makeFolder(options.out)
  using cleanup = new DisposableStack()
  const invitations = []
  const staged = []
  for (const [hop, name] of names.entries()) {
    const file = files[hop]
    checkWritable(file, 'invitation')
    const invitation = await signInvitation(identity, {
      designer: { name: config.name, id, address },
      manufacturer: name,
      terms: {
        types: [...made[hop]],
        times,
        unit,
        precision,
        confidence,
        proofs: chain.proofs || undefined,
        layers: study.mode === 'layers' || undefined
      }
    })
    staged.push(cleanup.use(stageDocument(file, invitation)))
    staged.push(cleanup.use(stageNote(invitation, file)))
    invitations.push({ name, file, fingerprint: spokenFingerprint(invitation) })
  }
  for (const file of staged) file.commit()
  return {
    id,
    address: address ?? null,
    invitations,
    warnings: [...study.warnings, ...averageNotes(study), ...warnings]
  }
}

async function designerAddress(
  home: Home,
  id: string,
  listen: readonly string[],
  given: string | undefined
): Promise<{ address?: string; warnings: Diagnostic[] }> {
  const direct = endpointsIn(listen)
  if (direct.length === 0) {
    if (given === undefined) return { warnings: [] }
    throw new InputError(
      '--address is given, but this node listens nowhere',
      'Add a port to "listen", as in "listen: [4100]".',
      { file: home.configFile }
    )
  }
  const status = await askDaemon(home, 'status', undefined)
  const running = status?.addresses
  const { address, warnings } = ownAddress(id, listen, running, given)
  warnings.push(...oldKeyWarnings(status?.id, id))
  if (running !== undefined && direct.some(entry => servedAs(entry, running) === undefined))
    warnings.push(
      nodeWarning(
        'needs-restart',
        'The running node does not listen on all of "listen" yet. Restart it.'
      )
    )
  return { address: `${address}/p2p/${id}`, warnings }
}

function makeFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true })
  } catch (error) {
    throw new InputError(
      `cannot make this folder (${causeOf(error)})`,
      'Choose another with --out.',
      { file: folder }
    )
  }
}

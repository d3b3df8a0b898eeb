/** All that joining would do, worked out before anything is written. */
import { existsSync, statSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { PROXY_HINT, proxyHost, proxyProblem } from '../../config/addresses.ts'
import { type Edit, YamlDraft } from '../editing/yaml-draft.ts'
import { inline } from '../editing/yaml-splice.ts'
import { quote } from '../../config/formats/wording.ts'
import { loadNodeConfig, type NodeConfig, nodeConfigTemplate } from '../../config/node-config.ts'
import { DEFAULT_POLICY, type Policy } from '../../config/policy.ts'
import { askDaemon } from '../../node/home/control.ts'
import { type Home, homeAt } from '../../node/home/home.ts'
import { idOf, loadIdentity } from '../../node/home/identity.ts'
import { nodeWarning } from '../../node/node-warning.ts'
import { type Diagnostic, diagnosticText } from '../../reliability/diagnostic.ts'
import { InputError } from '../../reliability/input-error.ts'
import { checkWritable, readInvitation } from './document-files.ts'
import { type Invitation, spokenFingerprint } from './documents.ts'
import { type Grants, grantsFor } from './grants.ts'
import { type OfferedType, offeredType } from './offered-types.ts'
import { chooseRoute, needsRestart, type Route, type RouteFlags } from './route.ts'
import { askedTypes, type TypeFlags } from './type-flags.ts'

export interface JoinOptions extends TypeFlags, RouteFlags {
  readonly home?: string
  readonly name?: string
  readonly reply: string
  readonly proxy?: string
  /** For every designer of this node. */
  readonly approval?: Policy['approval']
}

/** An edit of node.yaml. `text` hides a proxy's password, but `edit` does not. */
export interface Change {
  readonly edit: Edit
  readonly text: string
}

/**
 * Plain data, which can be kept as JSON until the owner has answered. `join` writes its changes as
 * they stand, so it must never be taken from anyone else.
 */
export interface Proposal {
  readonly invitation: Invitation
  /** The invitation's fingerprint, to read out by telephone. */
  readonly fingerprint: string
  readonly home: Home
  readonly name: string
  readonly isNewHome: boolean
  /** Identifies the node.yaml that the changes were worked out for. */
  readonly configHash: string
  readonly replyFile: string
  readonly types: readonly OfferedType[]
  /** `proxy` is the one that the node would use, and may hold a password. */
  readonly route: Pick<Route, 'address' | 'relayed'> & { readonly proxy?: string }
  /** The policy for this designer, before any change of `bounds`. */
  readonly policy: Pick<
    Policy,
    'approval' | 'bounds' | 'maxTimes' | 'maxComponents' | 'maxPrecision'
  >
  /** Whether the owner has yet to say if it contributes to a bound that is asked for. */
  readonly asksForBounds: boolean
  readonly changes: readonly Change[]
  /** The further changes for each answer about the bound. */
  readonly boundChanges: Readonly<Record<'agreed' | 'declined', readonly Change[]>>
  /** What declares each type's reading. `confirmed` needs a person's word that it is right. */
  readonly readingChanges: ReadonlyArray<{
    readonly type: string
    readonly quiet: readonly Change[]
    readonly confirmed?: readonly Change[]
  }>
  readonly daemon: 'stopped' | 'running' | 'needs restart'
  readonly notes: readonly string[]
  readonly warnings: readonly Diagnostic[]
}

/** What the owner has said. What it has not been asked is left out. */
export interface Answers {
  readonly bounds?: boolean
  /** The types whose doubtful reading is right. */
  readonly confirmed?: readonly string[]
}

export function changesFor(proposal: Proposal, { bounds, confirmed: types }: Answers): Change[] {
  const { agreed, declined } = proposal.boundChanges
  const ofReadings = proposal.readingChanges.flatMap(({ type, quiet, confirmed = quiet }) =>
    types?.includes(type) ? confirmed : quiet
  )
  const ofBounds = bounds ? agreed : declined
  return [...proposal.changes, ...ofReadings, ...(bounds === undefined ? [] : ofBounds)]
}

export async function proposeJoining(file: string, options: JoinOptions): Promise<Proposal> {
  const invitation = await readInvitation(file)
  const { designer, terms } = invitation
  const home = homeAt(options.home)
  const isNewHome = !existsSync(home.configFile)
  const config = isNewHome
    ? emptyConfig(options.name ?? invitation.manufacturer)
    : loadNodeConfig(home.configFile)
  const base = isNewHome
    ? new YamlDraft(home.configFile, nodeConfigTemplate(config.name, []))
    : YamlDraft.of(home.configFile)
  const id = existsSync(home.keyFile) ? idOf(loadIdentity(home)) : undefined
  if (id === designer.id)
    throw new InputError(
      'this is the home of the designer who wrote the invitation',
      'A manufacturer needs a home of its own. Name one with --home.',
      { file: home.folder }
    )
  checkReplyFile(options.reply, home)
  const ofProxy = proxyEdits(options.proxy, config)
  const status = await askDaemon(home, 'status', undefined)
  const running = status?.addresses
  const listener = { id, listen: config.listen, peers: config.peers, running }
  const route = chooseRoute(designer, listener, options)

  const listed = config.peers.find(peer => peer.id === designer.id && peer.role === 'designer')
  const types: OfferedType[] = []
  for (const asked of askedTypes(terms.types, options, listed))
    types.push(await offeredType(asked, terms, home, config.components))
  const grants = grantsFor(invitation, types, config)
  const { approval = grants.policy.approval } = options
  const edits = [...route.edits, ...ofProxy, ...componentEdits(types), ...grants.edits]
  if (approval !== grants.policy.approval)
    edits.push({ path: ['policy', 'approval'], set: approval })
  // An edit that cannot be made is refused now, before the owner is asked.
  for (const edit of edits) base.apply(edit)

  const peerNames = [...config.peers.map(peer => peer.name), grants.name]
  const changeOf = (edit: Edit): Change => ({ edit, text: changeText(edit, peerNames) })
  const { bounds, maxTimes, maxComponents, maxPrecision } = grants.policy
  // Types that share a file would each repeat its warnings.
  const ofTypes = types.flatMap(type => type.warnings)
  const distinct = new Map(ofTypes.map(diagnostic => [diagnosticText(diagnostic), diagnostic]))
  // A daemon keeps the key that it started with.
  const restart = status?.id !== id || needsRestart(route, listener) ? 'needs restart' : 'running'
  return {
    invitation,
    fingerprint: spokenFingerprint(invitation),
    home,
    name: config.name,
    isNewHome,
    configHash: base.originalHash,
    replyFile: options.reply,
    types,
    route: { address: route.address, relayed: route.relayed, proxy: options.proxy ?? config.proxy },
    policy: { approval, bounds, maxTimes, maxComponents, maxPrecision },
    asksForBounds: terms.confidence !== undefined && !(grants.isListed && grants.policy.bounds),
    changes: edits.map(changeOf),
    boundChanges: {
      agreed: boundsEdits(grants, true).map(changeOf),
      declined: boundsEdits(grants, false).map(changeOf)
    },
    readingChanges: [...new Map(types.map(type => [type.own, type.declaration]))].map(
      ([type, { quiet, confirmed }]) => ({
        type,
        quiet: quiet.map(changeOf),
        confirmed: confirmed?.map(changeOf)
      })
    ),
    daemon: running === undefined ? 'stopped' : restart,
    notes: grants.notes,
    warnings: [
      ...distinct.values(),
      ...route.warnings,
      ...grants.warnings,
      ...(isNewHome ? [] : homeWarnings(home, config, options))
    ]
  }
}

function emptyConfig(name: string): NodeConfig {
  return {
    name,
    listen: [],
    peers: [],
    components: new Map(),
    policy: DEFAULT_POLICY,
    relay: false
  }
}

function checkReplyFile(file: string, home: Home): void {
  if ([home.keyFile, home.configFile, home.controlFile, home.logFile].includes(resolve(file)))
    throw new InputError("this is one of the node's own files", 'Choose another with --reply.', {
      file
    })
  const isInNewHome = dirname(resolve(file)) === home.folder && !existsSync(home.folder)
  if (!isInNewHome) checkWritable(file, 'reply')
}

function proxyEdits(proxy: string | undefined, config: NodeConfig): Edit[] {
  if (proxy === undefined || proxy === config.proxy) return []
  const problem = proxyProblem(proxy)
  if (problem !== undefined) throw new InputError(`--proxy ${problem}`, PROXY_HINT)
  return [{ path: ['proxy'], set: proxy }]
}

function componentEdits(types: readonly OfferedType[]): Edit[] {
  const added = new Map(types.map(type => [type.own, type.added]))
  return [...added]
    .filter(([, set]) => set !== undefined)
    .map(([own, set]) => ({ path: ['components', own], set }))
}

function boundsEdits(grants: Grants, bounds: boolean): Edit[] {
  return bounds === grants.policy.bounds ? [] : [grants.boundsEdit(bounds)]
}

const hasLogin = (proxy: string): boolean => proxy.includes('@')

function changeText(edit: Edit, peerNames: readonly string[]): string {
  const [key, second, ...rest] = edit.path
  const isOfPeer = key === 'peers' && typeof second === 'number'
  const steps = isOfPeer ? [key, peerNames[second], ...rest] : edit.path
  const where = steps
    .filter(step => typeof step === 'string')
    .map(inline)
    .join(' > ')
  if ('add' in edit) return `${where}: add ${inline(edit.add)}`
  if ('remove' in edit) return `${where}: remove entry ${edit.remove + 1}`
  if (key === 'listen') return `${where}: move the relay to ${inline(edit.set)}`
  if (key !== 'proxy') return `${where}: ${inline(edit.set)}`
  const proxy = edit.set as string
  return `proxy: http://${hasLogin(proxy) ? '***@' : ''}${proxyHost(proxy)}`
}

function homeWarnings(home: Home, config: NodeConfig, { name, proxy }: JoinOptions): Diagnostic[] {
  const warnings = []
  if (name !== undefined && name !== config.name)
    warnings.push(
      nodeWarning(
        'name-kept',
        `This node keeps its name ${quote(config.name)}: --name is for a new home.`
      )
    )
  const isShared = process.platform !== 'win32' && (statSync(home.configFile).mode & 0o044) !== 0
  if (isShared && proxy !== undefined && hasLogin(proxy))
    warnings.push(
      nodeWarning(
        'readable-password',
        `Other users may read ${home.configFile}, and so the proxy's password. ` +
          'Restrict it with "chmod 600".'
      )
    )
  return warnings
}

/** All that joining would do, worked out before anything is written. */
import { existsSync, statSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { PROXY_HINT, proxyHost, proxyProblem } from '../../config/addresses.ts'
import { type Edit, YamlDraft } from '../../config/editing/yaml-draft.ts'
import { inline } from '../../config/editing/yaml-splice.ts'
import { quote } from '../../config/formats/wording.ts'
import { loadNodeConfig, type NodeConfig, nodeConfigTemplate } from '../../config/node-config.ts'
import { DEFAULT_POLICY, type Policy } from '../../config/policy.ts'
import { askDaemon } from '../../node/home/control.ts'
import { type Home, homeAt } from '../../node/home/home.ts'
import { idOf, loadIdentity } from '../../node/home/identity.ts'
import { InputError } from '../../reliability/input-error.ts'
import { checkWritable, readInvitation } from './document-files.ts'
import type { Invitation } from './documents.ts'
import { type Grants, grantsFor } from './grants.ts'
import { type OfferedType, offeredType } from './offered-types.ts'
import { chooseRoute, needsRestart, type Route, type RouteFlags } from './route.ts'
import { askedTypes, type TypeFlags } from './type-flags.ts'

export interface JoinOptions extends TypeFlags, RouteFlags {
  readonly home?: string
  readonly name?: string
  readonly reply: string
  readonly proxy?: string
}

/** node.yaml as it would be, and the differences in words. */
export interface Outcome {
  readonly draft: YamlDraft
  readonly changes: readonly string[]
}

export interface Proposal {
  readonly invitation: Invitation
  readonly home: Home
  readonly name: string
  readonly isNewHome: boolean
  readonly replyFile: string
  readonly types: readonly OfferedType[]
  readonly route: Route
  /** For this designer, as it is now. */
  readonly policy: Policy
  /** Whether the owner has yet to say if it contributes to a bound that is asked for. */
  readonly asksForBounds: boolean
  readonly outcome: (bounds: boolean | undefined) => Outcome
  readonly daemon: 'stopped' | 'running' | 'needs restart'
  readonly notes: readonly string[]
  readonly warnings: readonly string[]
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
  const running = (await askDaemon(home, 'status', undefined))?.addresses
  const listener = { id, listen: config.listen, running }
  const route = chooseRoute(designer, listener, options)

  const listed = config.peers.find(peer => peer.id === designer.id && peer.role === 'designer')
  const types: OfferedType[] = []
  for (const asked of askedTypes(terms.types, options, listed))
    types.push(await offeredType(asked, terms, home, config.components))
  const grants = grantsFor(invitation, types, config)
  const edits = [...route.edits, ...ofProxy, ...componentEdits(types), ...grants.edits]
  for (const edit of edits) base.apply(edit)

  const peerNames = [...config.peers.map(peer => peer.name), grants.name]
  const outcome = (bounds: boolean | undefined): Outcome => {
    const ofBounds = boundsEdits(grants, bounds)
    const draft = base.copy()
    for (const edit of ofBounds) draft.apply(edit)
    return { draft, changes: [...edits, ...ofBounds].map(edit => changeText(edit, peerNames)) }
  }
  const restart = needsRestart(route, listener) ? 'needs restart' : 'running'
  return {
    invitation,
    home,
    name: config.name,
    isNewHome,
    replyFile: options.reply,
    types,
    route,
    policy: grants.policy,
    asksForBounds: terms.confidence !== undefined && !(grants.isListed && grants.policy.bounds),
    outcome,
    daemon: running === undefined ? 'stopped' : restart,
    notes: grants.notes,
    warnings: [
      ...new Set(types.flatMap(type => type.warnings)),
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

function boundsEdits(grants: Grants, bounds: boolean | undefined): Edit[] {
  return bounds === undefined || bounds === grants.policy.bounds ? [] : [grants.boundsEdit(bounds)]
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

function homeWarnings(home: Home, config: NodeConfig, { name, proxy }: JoinOptions): string[] {
  const warnings = []
  if (name !== undefined && name !== config.name)
    warnings.push(`This node keeps its name ${quote(config.name)}: --name is for a new home.`)
  const isShared = process.platform !== 'win32' && (statSync(home.configFile).mode & 0o044) !== 0
  if (isShared && proxy !== undefined && hasLogin(proxy))
    warnings.push(
      `Other users may read ${home.configFile}, and so the proxy's password. ` +
        'Restrict it with "chmod 600".'
    )
  return warnings
}

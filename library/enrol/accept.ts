/** The designer's second step: replies become addresses in the chain, and peers of its relay. */
import { type Chain, loadChain } from '../../config/chain.ts'
import { forgetting, freePeerName } from '../editing/peers.ts'
import { YamlDraft } from '../editing/yaml-draft.ts'
import { quote } from '../../config/formats/wording.ts'
import { loadNodeConfig, type NodeConfig, type Peer } from '../../config/node-config.ts'
import { askDaemon } from '../../node/home/control.ts'
import { existingHome } from '../../node/home/home.ts'
import { idOf, loadIdentity } from '../../node/home/identity.ts'
import { type Destination, parseDestination } from '../../node/network/address.ts'
import { nodeWarning } from '../../node/node-warning.ts'
import type { Diagnostic } from '../../reliability/diagnostic.ts'
import { InputError } from '../../reliability/input-error.ts'
import { type Answer, readAnswers, termsWarnings } from './answers.ts'
import { spokenFingerprint } from './documents.ts'
import { isSamePlace } from './endpoint.ts'
import { endpointsIn, oldKeyWarnings } from './own-address.ts'

export interface Accepted {
  readonly accepted: readonly {
    readonly name: string
    readonly id: string
    readonly address: string
    readonly relayed: boolean
    readonly fingerprint: string
  }[]
  /** The manufacturers that still have no address. */
  readonly waiting: readonly string[]
  /** The manufacturers that this node's relay carries, if the chain needs it. */
  readonly carried: readonly string[]
  readonly daemonRunning: boolean
  readonly warnings: readonly Diagnostic[]
}

type Stops = readonly (Destination | undefined)[]

export async function accept(
  chainFile: string,
  replyFiles: readonly string[],
  options: { readonly home?: string }
): Promise<Accepted> {
  const home = existingHome(options.home)
  const id = idOf(loadIdentity(home))
  const config = loadNodeConfig(home.configFile)
  const chain = loadChain(chainFile)
  const chainDraft = YamlDraft.of(chainFile)
  const configDraft = YamlDraft.of(home.configFile)
  const answers = await readAnswers(replyFiles, chain, id)
  const stops = stopsOf(chain, answers, id)
  checkDistinct(stops, answers, chain)

  const accepted = []
  const warnings = []
  const replaced: string[] = []
  for (const [hop, answer] of answers) {
    const manufacturer = chain.manufacturers[hop]
    const { reply } = answer
    if (manufacturer.address !== reply.address)
      chainDraft.apply({ path: ['chain', hop, 'address'], set: reply.address })
    const former = parseDestination(manufacturer.address ?? '')?.id ?? reply.id
    if (former !== reply.id) {
      const isReplaced =
        isOnlyListedAs(manufacturer.name, former, config) &&
        !stops.some(stop => stop?.id === former || stop?.relay === former)
      if (isReplaced) replaced.push(former)
      warnings.push(newNodeWarning(manufacturer.name, former, isReplaced, config))
    }
    warnings.push(...termsWarnings(answer, manufacturer, chain))
    accepted.push({
      name: manufacturer.name,
      id: reply.id,
      address: reply.address,
      relayed: stops[hop]?.relay !== undefined,
      fingerprint: spokenFingerprint(reply)
    })
  }
  for (const edit of forgetting(config, replaced).edits) configDraft.apply(edit)
  const peers = config.peers.filter(peer => !replaced.includes(peer.id))
  const carried = carriedBy(id, stops, chain)
  if (carried.length > 0) {
    setUpRelay(configDraft, { ...config, peers }, carried)
    if (endpointsIn(config.listen).length === 0)
      warnings.push(
        nodeWarning(
          'relay-without-port',
          `${home.configFile} has no port in "listen", so nobody can reach the relay.`
        )
      )
  }

  using stagedConfig = configDraft.isChanged ? configDraft.stage(loadNodeConfig) : undefined
  using stagedChain = chainDraft.isChanged ? chainDraft.stage(loadChain) : undefined
  stagedChain?.commit()
  stagedConfig?.commit()

  // Being asked makes a daemon read node.yaml now, so that a run can follow at once.
  const status = await askDaemon(home, 'status', undefined)
  warnings.push(...oldKeyWarnings(status?.id, id))
  const waiting = chain.manufacturers.filter((_, hop) => stops[hop] === undefined)
  return {
    accepted,
    waiting: waiting.map(({ name }) => name),
    carried: carried.map(({ name }) => name),
    daemonRunning: status?.id === id,
    warnings
  }
}

/** An address through this node's relay under an earlier key leads nowhere, and counts as none. */
function stopsOf(chain: Chain, answers: ReadonlyMap<number, Answer>, id: string): Stops {
  const own = [...answers.values()].map(({ reply }) => reply.invitation.designer.address ?? '')
  return chain.manufacturers.map(({ address }, hop) => {
    const answered = answers.get(hop)?.reply.address
    const stop = parseDestination(answered ?? address ?? '')
    if (answered !== undefined || stop?.relay === undefined || stop.relay === id) return stop
    return own.some(place => isSamePlace(stop.address, place)) ? undefined : stop
  })
}

/** Whether a node is among the peers just as `accept` would have put it there for this name. */
function isOnlyListedAs(name: string, id: string, { peers }: NodeConfig): boolean {
  const entries = peers.filter(peer => peer.id === id)
  return entries.length === 1 && entries[0].role === 'manufacturer' && entries[0].name === name
}

function checkDistinct(stops: Stops, answers: ReadonlyMap<number, Answer>, chain: Chain): void {
  for (const [hop, { file, reply }] of answers) {
    const twin = stops.findIndex((stop, other) => other !== hop && stop?.id === reply.id)
    if (twin === -1) continue
    const [one, other] = [hop, twin].map(index => quote(chain.manufacturers[index].name))
    throw new InputError(
      `${one} and ${other} are the same node`,
      'List it once in the chain, with all its types, or have each join with a --home of its own.',
      { file }
    )
  }
}

function newNodeWarning(
  name: string,
  former: string,
  isReplaced: boolean,
  { peers }: NodeConfig
): Diagnostic {
  const fate = isReplaced
    ? ' The old one is no longer a peer.'
    : ` The old one is still a peer: "survseal trust remove ${former}" removes it.`
  const removal = peers.some(peer => peer.id === former) ? fate : ''
  return nodeWarning(
    'changed-id',
    `${quote(name)} was another node until now (${former}). ` +
      `Do compare the fingerprint before a run.${removal}`
  )
}

type Party = Pick<Peer, 'name' | 'id'>

/** Each manufacturer behind this relay, and the one that sends it the table. */
function carriedBy(relay: string, stops: Stops, { manufacturers }: Chain): Party[] {
  return stops.flatMap((stop, hop) => {
    const isCarried = stop?.relay === relay || stops.at(hop + 1)?.relay === relay
    return stop !== undefined && isCarried ? [{ name: manufacturers[hop].name, id: stop.id }] : []
  })
}

function setUpRelay(draft: YamlDraft, config: NodeConfig, carried: readonly Party[]): void {
  if (!config.relay) draft.apply({ path: ['relay'], set: true })
  const parties: Party[] = [...config.peers]
  for (const { name, id } of carried) {
    if (config.peers.some(peer => peer.id === id && peer.role === 'manufacturer')) continue
    const added = { name: freePeerName(name, id, parties), id, role: 'manufacturer' }
    draft.apply({ path: ['peers'], add: added })
    parties.push(added)
  }
}

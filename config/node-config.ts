import { multiaddr } from '@multiformats/multiaddr'
import * as z from 'zod'
import { refusal } from '../reliability/diagnostic.ts'
import type { Place } from '../reliability/input-error.ts'
import { canonicalAddress, listenAddress, PROXY_HINT, proxyProblem } from './addresses.ts'
import {
  type ComponentEntry,
  componentEntries,
  componentsSchema
} from './components/component-entry.ts'
import { parseId } from './peer-id.ts'
import { DEFAULT_POLICY, ownPolicySchema, policySchema } from './policy.ts'
import { readAs } from './formats/own-files.ts'
import { firstRepeat } from './formats/repeats.ts'
import { quote } from './formats/wording.ts'
import { boolean, name, oneOrMore, readYamlFile, wholeNumber } from './formats/yaml/yaml-file.ts'
import { checkedText, NAME_HINT, nameProblem, parsed, refuse } from './formats/yaml/yaml-values.ts'

const VERSION = 1
const ADDRESS_HINT =
  'Write a multiaddr, such as /ip4/192.0.2.7/tcp/4100 or /dns4/pads.example/tcp/4100.'
const LISTEN_HINT = 'Write a port, such as 4100, or a multiaddr, such as /ip4/0.0.0.0/tcp/4100.'
const ID_HINT =
  'Copy the whole id that "survseal init" printed for that party. It starts with 12D3Koo.'

/** Its id is in the spelling of `PeerId.toString()`, so that ids can be compared as text. */
export interface Peer extends Readonly<Omit<z.output<typeof peerSchema>, 'types'>> {
  readonly types?: readonly string[]
  readonly place: Place
}

type Settings = Readonly<z.output<typeof nodeKeysSchema>>

/** A party's node.yaml. Its `proxy` may hold a password. */
export interface NodeConfig extends Omit<Settings, 'version' | 'peers' | 'components'> {
  readonly peers: Peer[]
  readonly components: ReadonlyMap<string, ComponentEntry>
}

const peerSchema = z.strictObject({
  name: name(),
  id: parsed(parseId, 'is not a peer id:', ID_HINT).describe(
    'the id that "survseal init" printed for that party'
  ),
  role: z.enum(['designer', 'manufacturer']),
  address: parsed(canonicalAddress, 'is not an address:', ADDRESS_HINT)
    .optional()
    .describe("where to reach it; wins over the address in a designer's chain"),
  types: oneOrMore(name()).optional().describe('the only types that this designer may use'),
  names: z
    .record(name(), name())
    .optional()
    .describe("by this designer's name for a type, your own"),
  policy: ownPolicySchema.optional().describe("wins over the node's policy, for this designer")
})

// Checked before the rest, as a newer file is likely to have keys that are unknown here.
const versionSchema = z.looseObject({
  version: wholeNumber({ min: 1 })
    .superRefine((version, context) => {
      if (version <= VERSION) return
      const problem = `is ${version}, so this file was written by a newer survseal`
      refuse(context, problem, `Upgrade survseal: this one reads version ${VERSION}.`)
    })
    .optional()
})

export const nodeKeysSchema = z.strictObject({
  version: z.number().optional(),
  name: name().describe("this party's name"),
  listen: oneOrMore(parsed(listenAddress, 'is not an address:', LISTEN_HINT))
    .default([])
    .describe('the multiaddrs on which the node accepts connections'),
  peers: z.array(peerSchema).default([]).describe('the parties that get in'),
  components: componentsSchema,
  policy: policySchema,
  relay: boolean()
    .default(false)
    .describe('whether to carry connections between listed peers that can only dial out'),
  proxy: checkedText(proxyProblem, PROXY_HINT)
    .optional()
    .describe('the HTTP proxy for outgoing links, such as http://proxy.example:3128'),
  onRequest: oneOrMore(z.string())
    .optional()
    .describe('a program and its arguments, run with no shell when a request waits for approval')
})

const nodeSchema = versionSchema.transform((value): unknown => value).pipe(nodeKeysSchema)

export function loadNodeConfig(file: string): NodeConfig {
  const yaml = readAs('settings', file, () => readYamlFile(file, nodeSchema))
  const { name, listen, policy, relay, proxy, onRequest } = yaml.value
  const peers = yaml.value.peers.map((peer, index) => ({
    ...peer,
    place: yaml.place('peers', index)
  }))
  yaml.checkFilled('policy', 'maxDesigns')
  for (const [index, peer] of peers.entries()) {
    checkAddressIsOwn(peer, yaml.place('peers', index, 'address'))
    // A blank list must not pass for no restriction.
    const hasTypes = yaml.keys('peers', index).includes('types')
    if (hasTypes && (peer.types === undefined || peer.role !== 'designer')) {
      const fault = peer.types === undefined ? 'is blank' : 'is only for designers'
      throw refusal(
        peer.types === undefined ? 'missing-value' : 'conflicting-keys',
        `"types" of ${quote(peer.name)} ${fault}`,
        'List the types that a designer may use, or remove the key.',
        peer.place
      )
    }
    const ofDesigners = (['names', 'policy'] as const).find(key => peer[key] !== undefined)
    if (ofDesigners !== undefined && peer.role !== 'designer') {
      const problem = `"${ofDesigners}" of ${quote(peer.name)} is only for designers`
      throw refusal('conflicting-keys', problem, 'Remove the key.', peer.place)
    }
  }
  const repeat = firstRepeat(peers, ({ role, id }) => `${role} ${id}`)
  if (repeat !== undefined) {
    const { earlier, later } = repeat
    const problem =
      `the id of ${quote(later.name)} is already listed as a ${later.role} on line ` +
      `${earlier.place.line}`
    throw refusal('listed-twice', problem, 'List an id once for each role.', later.place)
  }
  const components = componentEntries(yaml)
  return { name, listen, peers, components, policy, relay, proxy, onRequest }
}

function checkAddressIsOwn(peer: Peer, place: Place): void {
  if (peer.address === undefined) return
  const last = multiaddr(peer.address).getComponents().at(-1)
  if (last?.name === 'p2p' && parseId(last.value ?? '') !== peer.id) {
    const problem = `the address of ${quote(peer.name)} ends in an id other than its "id"`
    const hint = 'Ask that party which id is right. The address needs no /p2p/ part.'
    throw refusal('ids-differ', problem, hint, place)
  }
}

/** The node.yaml that `init` writes. Refuses a name or an address that could not be read back. */
export function nodeConfigTemplate(name: string, listen: string[]): string {
  const problem = nameProblem(name)
  if (problem !== undefined) throw refusal('bad-value', `the node's name ${problem}`, NAME_HINT)
  const unusable = listen.find(text => listenAddress(text) === undefined)
  if (unusable !== undefined)
    throw refusal('bad-value', `${quote(unusable)} is not an address to listen on`, LISTEN_HINT)
  // JSON is also YAML, and its quotes keep names such as "null" or "a: b" as text.
  return `# The settings of one survseal node. Paths start from this file's folder.
version: ${VERSION}
name: ${JSON.stringify(name)}

# Where this node accepts connections, such as /ip4/0.0.0.0/tcp/4100. End it in /ws for WebSockets.
# Behind a firewall, give a relay's address followed by /p2p-circuit. A change needs a restart.
listen: [${listen.map(text => JSON.stringify(listenAddress(text))).join(', ')}]

# Whether to carry connections between listed peers that can only dial out.
relay: false

# For outgoing links, where the company allows none but through its proxy.
# proxy: http://proxy.example:3128

# The parties that get in. "survseal join", "accept" and "trust add" add them.
# An address given here wins over the one in a designer's chain.
peers:
  # - { name: carmaker, id: 12D3KooW..., role: designer, types: [P] }
  # - { name: masters, id: 12D3KooW..., role: manufacturer, address: /dns4/masters.example/tcp/4100 }

# The types that this party makes, each with its life test, data sheet or curve.
components:
  # P: { data: P.csv, unit: years }

policy:
  # With "manual", a designer's terms wait for "survseal approve".
  approval: auto
  # Whether to contribute to a confidence bound. "survseal component" says what that reveals.
  bounds: false
  # 2 refuses runs in which a designer and another manufacturer could together read your numbers.
  minProtocol: 1
  # "listed": the manufacturers next to you in a chain must be among the peers. "any": the designer names them.
  neighbours: listed
  # The limits, with their defaults:
  # maxTimes: ${DEFAULT_POLICY.maxTimes}
  # maxComponents: ${DEFAULT_POLICY.maxComponents}
  # maxPrecision: ${DEFAULT_POLICY.maxPrecision}
  # maxBytes: ${DEFAULT_POLICY.maxBytes / 1e9} GB
  # runsPerDay: ${DEFAULT_POLICY.runsPerDay}
  # runsAtOnce: ${DEFAULT_POLICY.runsAtOnce}
  # maxIdleMinutes: ${DEFAULT_POLICY.maxIdleMinutes}
  # By default a designer may run any number of different designs.
  # maxDesigns: 3
`
}

/**
 * What joining changes in `peers` and `policy`: enough for this designer, and nothing for others.
 */
import { freePeerName } from '../editing/peers.ts'
import type { Edit } from '../editing/yaml-draft.ts'
import { plural, quote } from '../../config/formats/wording.ts'
import type { NodeConfig, Peer } from '../../config/node-config.ts'
import type { OwnPolicy, Policy } from '../../config/policy.ts'
import { NO_SETTINGS, ownNameOf, policyFor } from '../../node/settings.ts'
import { nodeWarning } from '../../node/node-warning.ts'
import type { Diagnostic } from '../../reliability/diagnostic.ts'
import { LAYERS_MEAN, PROOF_SHOWS } from '../../views/terms-in-words.ts'
import type { Invitation, Terms } from './documents.ts'
import type { OfferedType } from './offered-types.ts'

/** How long a node that had no choice of its own keeps a proof, once an invitation asks for one. */
const PROOF_DAYS = 90
const JOINED_POLICY = { minProtocol: 2, neighbours: 'any' } as const

export type Holdings = Pick<NodeConfig, 'peers' | 'policy' | 'components'>

export interface Grants {
  /** The designer's name among the peers. */
  readonly name: string
  readonly isListed: boolean
  /** The policy for this designer, before the edits. */
  readonly policy: Policy
  readonly edits: readonly Edit[]
  /** Sets `bounds` for this designer, after the edits. */
  readonly boundsEdit: (bounds: boolean) => Edit
  readonly notes: readonly string[]
  readonly warnings: readonly Diagnostic[]
}

export function grantsFor(
  { designer, terms }: Invitation,
  types: readonly OfferedType[],
  config: Holdings
): Grants {
  const { peers } = config
  const listed = peers.find(peer => peer.id === designer.id && peer.role === 'designer')
  const at = ['peers', listed === undefined ? peers.length : peers.indexOf(listed)]
  const others = peers.filter(peer => peer.role === 'designer' && peer !== listed)
  const name = listed?.name ?? freePeerName(designer.name, designer.id, peers)
  const policy = policyFor({ ...NO_SETTINGS, peers, policy: config.policy }, designer.id)
  const policyEdit = (key: keyof OwnPolicy, set: unknown): Edit => {
    const isOwn = others.length > 0 || listed?.policy?.[key] !== undefined
    return { path: [...(isOwn ? at : []), 'policy', key], set }
  }

  // What the owner has chosen since an earlier join stands.
  const keys = ['minProtocol', 'neighbours'] as const
  const hasJoined = listed !== undefined && keys.some(key => policy[key] === JOINED_POLICY[key])
  const unset = keys.filter(key => others.length > 0 || policy[key] !== JOINED_POLICY[key])
  const keepsNeighbours = hasJoined || policy.neighbours === 'all-listed'
  const ofPolicy = keepsNeighbours ? [] : unset.map(key => policyEdit(key, JOINED_POLICY[key]))
  const keepProofs = policy.keepProofs || (terms.proofs ? PROOF_DAYS : 0)
  if (keepProofs !== policy.keepProofs) ofPolicy.push(policyEdit('keepProofs', keepProofs))
  if (terms.layers && !policy.layers) ofPolicy.push(policyEdit('layers', true))

  const pinned = types.some(type => type.added !== undefined)
    ? others.filter(peer => peer.types === undefined)
    : []
  const pins = pinned.map(peer => ({
    path: ['peers', peers.indexOf(peer), 'types'],
    set: [...config.components.keys()]
  }))
  const notes = pinned.map(
    peer =>
      `${quote(peer.name)} could use every type. It is now limited to those that were here, ` +
      'so that it does not get the new data.'
  )

  if (terms.layers) notes.push(`This design has its runs in layers. ${LAYERS_MEAN}`)
  if (terms.proofs)
    notes.push(
      `Your node will keep a proof of each run for ${plural(keepProofs, 'day')}. ${PROOF_SHOWS}`
    )

  const warnings = limitWarnings(terms, policy)
  if (listed === undefined && name !== designer.name)
    warnings.push(
      nodeWarning(
        'name-taken',
        `Another id is already listed as ${quote(designer.name)}. This invitation is not from that ` +
          `node, and its sender will be listed as ${quote(name)}. Do compare the fingerprint. ` +
          'If it is the same designer with a new key, take the old id away with "survseal trust remove".'
      )
    )
  if (keepsNeighbours && policy.neighbours !== 'any')
    warnings.push(
      nodeWarning(
        'neighbours-must-be-listed',
        `Your policy keeps "neighbours: ${policy.neighbours}", so add ${terms.layers ? 'all the other manufacturers' : 'the manufacturers next to you in the chain'} ` +
          'with "survseal trust add".'
      )
    )
  const ofPeer =
    listed === undefined ? [newPeer(name, designer.id, types)] : widened(listed, at, types)
  return {
    name,
    isListed: listed !== undefined,
    policy,
    edits: [...ofPeer, ...ofPolicy, ...pins],
    boundsEdit: bounds => policyEdit('bounds', bounds),
    notes,
    warnings
  }
}

const ownNames = (types: readonly OfferedType[]): string[] => [
  ...new Set(types.map(({ own }) => own))
]

function newPeer(name: string, id: string, types: readonly OfferedType[]): Edit {
  const renamed = types.filter(type => type.name !== type.own)
  const names = Object.fromEntries(renamed.map(type => [type.name, type.own]))
  return {
    path: ['peers'],
    add: {
      name,
      id,
      role: 'designer',
      types: ownNames(types),
      ...(renamed.length > 0 && { names })
    }
  }
}

function widened(peer: Peer, at: Edit['path'], types: readonly OfferedType[]): Edit[] {
  // A designer with no `types` may use them all already.
  const added = ownNames(types).filter(own => peer.types?.includes(own) === false)
  const renamed = types.filter(({ name, own }) => ownNameOf(peer, name) !== own)
  return [
    ...added.map(own => ({ path: [...at, 'types'], add: own })),
    ...renamed.map(({ name, own }) => ({ path: [...at, 'names', name], set: own }))
  ]
}

function limitWarnings({ types, times, precision }: Terms, policy: Policy): Diagnostic[] {
  const asked = [
    ['maxTimes', times.length],
    ['maxComponents', types.reduce((sum, { count }) => sum + count, 0)],
    ['maxPrecision', precision]
  ] as const
  return asked
    .filter(([rule, amount]) => amount > policy[rule])
    .map(([rule, amount]) =>
      nodeWarning(
        'over-policy-limit',
        `Your policy has "${rule}: ${policy[rule]}", and these terms need ${amount}. ` +
          'The limit stays, so the run will be refused unless one of you gives way.'
      )
    )
}

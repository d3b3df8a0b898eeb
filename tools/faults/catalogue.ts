/** What can go wrong, and at which of a party's outgoing frames. */
import type { Size } from '../workloads.ts'

const FAULTS = [
  'kill',
  'freeze',
  'cut',
  'drop',
  'truncate',
  'repeat',
  'reorder',
  'oversize',
  'flip'
] as const

/**
 * A message's kind or a frame's, and which of its kind in the run. The data of the unlock round
 * are of the kinds `challenge` and `share`. The nth `megabyte` is the frame that takes a party's
 * data past so many.
 */
export type Stage = readonly [kind: string, nth: number]

const DESIGNER_STAGES: readonly Stage[] = [
  ['invite', 1],
  ['start', 2],
  ['credit', 1],
  ['data', 1],
  ['data', 8],
  ['unlock', 1],
  ['challenge', 1],
  ['challenge', 4]
]
const MANUFACTURER_STAGES: readonly Stage[] = [
  ['accept', 1],
  ['credit', 1],
  ['data', 1],
  ['data', 2],
  ['progress', 1],
  ['done', 1],
  ['attest', 1]
]
const STAGES_WITH_A_PREVIOUS: readonly Stage[] = [
  ['signer', 1],
  ['received', 1]
]
const STAGES_WITH_A_NEXT: readonly Stage[] = [
  ['table', 1],
  ['share', 1],
  ['unlocked', 1]
]

/** With two manufacturers and four rounds, these fall in the key shares and in two of the rounds. */
const LAYERS_DESIGNER_STAGES: readonly Stage[] = [
  ['invite', 1],
  ['start', 2],
  ['credit', 1],
  ['keys', 2],
  ['megabyte', 2],
  ['megabyte', 3],
  ['megabyte', 5]
]
/** The data are of its key share, its relinearisation key, its weight, and its answers. */
const LAYERS_MANUFACTURER_STAGES: readonly Stage[] = [
  ['accept', 1],
  ['credit', 1],
  ['data', 1],
  ['key', 1],
  ['megabyte', 4],
  ['megabyte', 9],
  ['megabyte', 10],
  ['megabyte', 11],
  ['done', 1],
  ['attest', 1]
]

/** Party 0 is the designer, and the manufacturers count from 1. */
function stagesOf(party: number, { manufacturers, mode }: Size): readonly Stage[] {
  if (mode === 'layers') return party === 0 ? LAYERS_DESIGNER_STAGES : LAYERS_MANUFACTURER_STAGES
  if (party === 0) return DESIGNER_STAGES
  return [
    ...MANUFACTURER_STAGES,
    ...(party > 1 ? STAGES_WITH_A_PREVIOUS : []),
    ...(party < manufacturers ? STAGES_WITH_A_NEXT : [])
  ]
}

export interface Fault {
  readonly fault: (typeof FAULTS)[number]
  readonly stage: Stage
}

export interface Case extends Fault {
  readonly party: number
}

export function allCases(size: Size): Case[] {
  const casesOf = (party: number): Case[] =>
    stagesOf(party, size).flatMap(stage => FAULTS.map(fault => ({ party, fault, stage })))
  return Array.from({ length: size.manufacturers + 1 }, (_, party) => casesOf(party)).flat()
}

/** What the simulation tells a daemon's saboteur. */
export type Order =
  { readonly arm: Fault } | { readonly stallSeconds: number } | { readonly mend: true }

/** What can go wrong, and at which of a party's outgoing frames. */
export const FAULTS = [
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

/** A message's kind or a frame's, and which of its kind in the run. */
export type Stage = readonly [kind: string, nth: number]

export const DESIGNER_STAGES: readonly Stage[] = [
  ['invite', 1],
  ['start', 2],
  ['credit', 1],
  ['data', 1],
  ['data', 8],
  ['data', 12]
]
export const MANUFACTURER_STAGES: readonly Stage[] = [
  ['accept', 1],
  ['credit', 1],
  ['data', 1],
  ['data', 2],
  ['progress', 1],
  ['done', 1]
]

export interface Fault {
  readonly fault: (typeof FAULTS)[number]
  readonly stage: Stage
}

/** What the simulation tells a daemon's saboteur. */
export type Order =
  { readonly arm: Fault } | { readonly stallSeconds: number } | { readonly mend: true }

/**
 * A run as the designer's node takes it: plain data, so that a command can hand it to the daemon.
 */
import type { Stated } from '../config/components/contribution.ts'
import { designHash } from '../config/design-hash.ts'
import { parseId } from '../config/peer-id.ts'
import { type Mode, shapeOf, type Study } from '../config/study.ts'
import type { TypeCount } from '../config/study-axes.ts'
import type { Table } from '../protocol/table-slots.ts'
import type { Method } from '../protocol/wire/answers.ts'
import type { Protocol } from '../protocol/wire/fields.ts'
import { type Program, programOf } from '../protocol/layers/program.ts'
import type { Shape } from '../protocol/planning/plan.ts'
import type { BoundedCurve } from '../reliability/bound.ts'
import type { GridReach } from '../reliability/reach.ts'
import { InputError } from '../reliability/input-error.ts'
import { isMonotone } from '../reliability/signature.ts'
import type { SystemTable } from '../reliability/system-table.ts'
import type { EvidenceKeeper } from './evidence/files.ts'
import { type Destination, parseDestination } from './network/address.ts'

export interface Stop extends Destination {
  readonly name: string
  readonly types: readonly TypeCount[]
}

export interface TableJob extends AnyJob {
  readonly table: Table
}

export interface LayersJob extends AnyJob {
  readonly shape: Shape & Required<Pick<Shape, 'layers'>>
  readonly program: Program
  /** The types whose scattered parts make the run larger, to name if a policy refuses its size. */
  readonly scattered: readonly string[]
}

export type Job = TableJob | LayersJob

interface AnyJob {
  readonly stops: readonly Stop[]
  readonly times: readonly number[]
  readonly unit: string | undefined
  /** Asks for a lower bound, and so for two columns at each time. */
  readonly confidence?: number
  /** Whether it is locked is settled anew, once the manufacturers' protocols are known. */
  readonly shape: Shape
  /** A command of the first release leaves it out. */
  readonly designHash?: Uint8Array
  /**
   * Asks for evidence, which goes to the options' `keep`, and says what it is to be labelled with.
   */
  readonly evidence?: { readonly survseal: string; readonly simulated: boolean }
  /** Whether every manufacturer must keep a proof of its step. */
  readonly proofs?: boolean
  /** Whether to wait for manufacturers that are offline, or have yet to approve. */
  readonly wait?: boolean
}

export interface Hop {
  readonly from: string
  readonly to: string
  /** Of all the keys and ciphertexts that `from` sent, to `to` and to others. */
  readonly bytes: number
  /** From the start of the run until it had sent them all. */
  readonly seconds: number
}

/** What is stated of one type. Under protocol 1 that is only its method. */
export interface TypeMethod
  extends Method, Partial<GridReach>, Pick<Stated, 'renewsWear' | 'priorDecides'> {
  readonly type: string
  readonly manufacturer: string
  /** Whether its owner has a warning about the data that it has not settled. */
  readonly unsettledWarnings?: boolean
  /** Of its data, under a key of its manufacturer's. */
  readonly digest?: string
}

export interface Party {
  readonly name: string
  readonly id: string
  /** The highest that it speaks, of those that the run had use for. */
  readonly protocol: Protocol
}

export interface Clock {
  readonly tickMs: number
  /** How many rounds took more than one tick. */
  readonly overruns: number
}

export interface RunResult extends BoundedCurve {
  readonly errorBound: number
  readonly bytes: number
  readonly seconds: number
  readonly hops: readonly Hop[]
  readonly methods: readonly TypeMethod[]
  readonly protocol: Protocol
  /** The id that every party's log has for the run. */
  readonly run?: string
  /** When it ended, in ISO 8601. */
  readonly date?: string
  /** In layers: the clock that the rounds were sent on. */
  readonly clock?: Clock
  /** The designer, and then the chain. */
  readonly parties: readonly Party[]
}

/** What a manufacturer would do with a job. */
export interface Verdict {
  readonly status: 'accepts' | 'needs approval' | 'refuses' | 'unreachable'
  /** Where it accepts. */
  readonly methods?: readonly TypeMethod[]
  readonly problem?: {
    readonly kind: 'failed' | 'refused'
    readonly message: string
    readonly hint: string
  }
}

export interface RunStatus {
  readonly run: string
  readonly role: 'designer' | 'manufacturer'
  readonly with: readonly string[]
  readonly since: string
  readonly fraction: number
}

/** A manufacturer of a run that waits. */
export interface Attendee {
  readonly name: string
  /** Absent if the run does not wait for it. */
  readonly why?: string
  /** In ISO 8601, or null if it has not been seen since the run began to wait. */
  readonly lastSeen: string | null
}

/** How a queue follows one of its runs. Such a run outlasts every absence and broken link. */
export interface Queued {
  /** As they were when the daemon last stopped. */
  readonly attendees: readonly Attendee[]
  /** `broken` is why the last try failed, if the run only waits to be tried again. */
  readonly onWaiting: (attendees: readonly Attendee[], broken?: string) => void
  /** Is awaited before the run is logged as done, so that no run is done twice. */
  readonly onResult: (result: RunResult) => Promise<void>
}

export type RunEvent =
  | { readonly kind: 'notice'; readonly text: string }
  | { readonly kind: 'accepted'; readonly parties: readonly string[]; readonly mode?: Mode }
  | {
      readonly kind: 'progress'
      readonly hop: number
      readonly fraction: number
      readonly seconds: number
    }
  | { readonly kind: 'sent'; readonly hop: number; readonly summary: Hop }

/** Who sends to whom in each hop. A table goes round the parties, and in layers each has a link to the designer. */
export function routesOf({
  parties,
  mode
}: {
  readonly parties: readonly string[]
  readonly mode?: Mode
}): Array<Pick<Hop, 'from' | 'to'>> {
  const [designer] = parties
  return parties.slice(1).map((next, hop) => {
    if (mode !== 'layers') return { from: parties[hop], to: next }
    return { from: parties[hop], to: hop === 0 ? 'each manufacturer' : designer }
  })
}

export interface RunOptions {
  readonly signal?: AbortSignal
  readonly onEvent?: (event: RunEvent) => void
  readonly keep?: EvidenceKeeper
  readonly queued?: Queued
}

const INVITE_FIRST =
  'Invite the manufacturers with "survseal invite", and give their replies to "survseal accept", ' +
  'which writes their addresses. Or do it by hand.\n'

function addressProblem(name: string, text: string | undefined): string {
  if (text === undefined) return `${name} has no address`
  const lastPart = text.replace(/^.*\//, '')
  if (/\/p2p\/[^/]*$/.test(text) && parseId(lastPart) === undefined)
    return `the address of ${name} does not end in a whole node's id`
  return `the address of ${name} is not a host, a TCP port and a node's id`
}

/** `addresses` stand in for those of the chain file. */
export function makeJob(study: Study, addresses?: readonly string[]): Job {
  const { chain } = study
  const stops: Stop[] = []
  chain.manufacturers.forEach(({ name, address, place }, index) => {
    const text = addresses?.[index] ?? address
    const destination = parseDestination(text ?? '')
    if (destination === undefined) {
      throw new InputError(
        addressProblem(name, text),
        (text === undefined ? INVITE_FIRST : '') +
          'Copy an address that its "survseal node" prints, ' +
          'such as /ip4/192.0.2.7/tcp/4100/p2p/12D3Koo….',
        place
      )
    }
    const twin = stops.find(stop => stop.id === destination.id)
    if (twin !== undefined)
      throw new InputError(
        `${name} and ${twin.name} are the same node`,
        'List it once, with all its types.',
        place
      )
    stops.push({ ...destination, name, types: study.made[index] })
  })
  const job = {
    stops,
    times: study.columns.times,
    unit: chain.unit,
    confidence: chain.confidence,
    proofs: chain.proofs,
    shape: shapeOf(study),
    designHash: designHash(study)
  }
  if (study.mode === 'table') return { ...job, table: tableToEncrypt(study.table) }
  const { diagram, layers } = study
  const program = programOf(diagram, layers.rounds, job.shape.timeCount)
  return { ...job, shape: { ...job.shape, layers }, program, scattered: diagram.scattered }
}

export function tableToEncrypt({ signatures, inHouse }: SystemTable): Table {
  if (!signatures.every(signature => signature.mayFall ?? isMonotone(signature)))
    throw new Error(
      'the signature falls where one more component works, so the error bound would not hold'
    )
  return signatures.length === 1
    ? { signature: signatures[0].working, inHouse }
    : { columns: signatures.map(({ working }) => working) }
}

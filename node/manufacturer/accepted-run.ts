/** What a session needs of a run that it has accepted, whether as a table or in layers. */
import type { Signer } from '../../protocol/kinds.ts'
import type { Invitation } from '../../protocol/wire/invitations.ts'
import { type FailureReason, signedStart, type Start, start } from '../../protocol/wire/messages.ts'
import type { Part } from '../evidence/documents.ts'
import { type Link, LinkError } from '../network/link.ts'
import type { Network } from '../network/network.ts'
import { watchForStall } from '../network/stall.ts'
import { within } from '../waiting.ts'

/** The other manufacturers may need a while to answer. */
const START_MS = 600_000

export class Stall extends Error {}

/** What the run needs of its session as it goes. */
export interface Hooks {
  readonly onStart: (start: Start) => Promise<void>
  readonly listsNeighbours: boolean
  /** Throws if the policy does not go on with such a chain. */
  readonly onUnlistedLink: () => void
  readonly onTableRead: (bytes: Uint8Array) => void
}

export interface AcceptedRun extends Disposable {
  /** Of all that it has to send. */
  readonly fraction: number
  /** The key that signs a table's results, once it is known. */
  readonly signer?: Signer
  /** Those that this manufacturer has put on a table's results, in hexadecimal. */
  readonly signatures?: readonly string[]
  /** What this manufacturer signs for. It is complete only once `perform` has ended. */
  readonly part: Part
  offerTable?: (link: Link, from: string) => boolean
  perform: (
    network: Network,
    idleMinutes: number,
    stopping: AbortSignal,
    hooks: Hooks
  ) => Promise<void>
  /** What to tell the designer of an error from `perform`. */
  reasonFor: (error: unknown) => FailureReason
}

export const awaitStart = async (session: Link, { fingerprint }: Invitation): Promise<Start> =>
  within(
    START_MS,
    session.receive<Start>(fingerprint === undefined ? start : signedStart),
    () => new LinkError(session, 'silent', 'the run never started')
  )

export const abortOnStall = (
  links: () => ReadonlyArray<Link | undefined>,
  minutes: number,
  ended: AbortController
): Disposable =>
  watchForStall(links, minutes, () => {
    ended.abort(new Stall(`nothing but heartbeats came or went for ${minutes} minutes`))
  })

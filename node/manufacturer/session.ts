/** One invitation at a manufacturer, from the answer to the last line in the log. */
import { setTimeout as sleep } from 'node:timers/promises'
import type { PrivateKey } from '@libp2p/interface'
import type { Policy } from '../../config/policy.ts'
import type { Message, Start } from '../../protocol/wire/messages.ts'
import type { Invitation } from '../../protocol/wire/invitations.ts'
import type { Protocol } from '../../protocol/wire/fields.ts'
import type { LogEvent } from '../home/log.ts'
import type { Records } from '../home/records.ts'
import type { RunStatus } from '../job.ts'
import { type Link, LinkError } from '../network/link.ts'
import type { Network } from '../network/network.ts'
import { peerIn, policyFor, type Settings } from '../settings.ts'
import type { Workers } from '../threads/workers.ts'
import type { AcceptedRun } from './accepted-run.ts'
import { type Admission, admit, type Denial } from './admission.ts'
import { LayersRun } from './layers-run.ts'
import { UnlistedLink } from './listed-links.ts'
import { trafficOf, unlistedNeighbours } from './objections.ts'
import { failureForOwner, protocol1Text, refusalForOwner, statementsText } from './owner-wording.ts'
import { Prover } from './prover.ts'
import { TableRun } from './table-run.ts'
import { termsOf, termsText } from './terms.ts'
import { Witness } from './witness.ts'
import { nodeWarning } from '../node-warning.ts'
import type { Diagnostic } from '../../reliability/diagnostic.ts'

/**
 * After a failure, or the designer's leaving. The links to the neighbours stay up meanwhile, or
 * they would report this node instead of the cause.
 */
const LINGER_MS = 5000
/** After success, while the rest of the chain works. Only the links remain by then. */
const FAREWELL_MS = 24 * 3600 * 1000

export interface Surroundings {
  readonly identity: PrivateKey
  readonly network: Network
  readonly workers: Workers
  readonly records: Records
  readonly settings: () => Promise<Settings>
  readonly warn: (diagnostic: Diagnostic) => void
}

/** Protocol 1 has room for one reason, and for less of each method. */
function messageOf(answer: Admission | Denial, protocol: Protocol): Message {
  if (answer.kind === 'refuse') {
    const [first, ...others] = answer.reasons
    return { kind: 'refuse', ...first, ...(protocol > 1 && others.length > 0 && { others }) }
  }
  if (protocol > 1) return { kind: 'accept', methods: answer.statements }
  return {
    kind: 'accept',
    methods: answer.statements.map(({ method, smoothing }) => ({ method, smoothing }))
  }
}

function eventFor(answer: Admission | Denial): LogEvent['event'] {
  if (answer.kind === 'accept') return 'accepted'
  return answer.reasons[0].reason === 'pending' ? 'waiting' : 'refused'
}

export class Session {
  readonly link: Link
  readonly designer: string
  readonly invited: Invitation
  /** While it is being weighed or served, and so counts towards the limits. */
  isWorking = true
  readonly #protocol: Protocol
  readonly #settings: Settings
  readonly #around: Surroundings
  readonly #since = new Date().toISOString()
  readonly #designerName: string
  readonly #policy: Policy
  #keepsProof = false
  #started = false
  #run: AcceptedRun | undefined

  constructor(
    {
      link,
      protocol,
      designer,
      invited
    }: { link: Link; protocol: Protocol; designer: string; invited: Invitation },
    settings: Settings,
    around: Surroundings
  ) {
    this.link = link
    this.designer = designer
    this.invited = invited
    this.#protocol = protocol
    this.#settings = settings
    this.#around = around
    this.#policy = policyFor(settings, designer)
    this.#designerName = peerIn(settings, designer)?.name ?? designer
  }

  get status(): RunStatus | undefined {
    if (this.#run === undefined) return undefined
    const { fraction } = this.#run
    return {
      run: this.invited.run,
      role: 'manufacturer',
      with: [this.#designerName],
      since: this.#since,
      fraction
    }
  }

  offerTable(link: Link, protocol: Protocol, from: string): boolean {
    return (
      (protocol === 1) === (this.#protocol === 1) && this.#run?.offerTable?.(link, from) === true
    )
  }

  async serve(others: readonly Session[], stopping: AbortSignal): Promise<void> {
    const { link, invited } = this
    using links = new DisposableStack()
    let didItsPart = false
    try {
      const answer = await this.#decide(others, stopping)
      link.send(messageOf(answer, this.#protocol))
      if (answer.kind === 'accept' && !invited.trial) {
        using prover = new Prover(answer)
        this.#run = links.use(this.#newRun(answer, prover, links))
        didItsPart = await this.#perform(this.#run, prover, stopping)
      }
    } finally {
      this.isWorking = false
    }
    await link.linger(didItsPart ? FAREWELL_MS : LINGER_MS)
    // The neighbours may not yet have heard that the designer has left.
    if (this.#run !== undefined && !didItsPart)
      await sleep(LINGER_MS, undefined, { signal: stopping, ref: false })
  }

  #newRun(admission: Admission, { seed }: Prover, links: DisposableStack): AcceptedRun {
    const { link, invited } = this
    const { identity, network, workers } = this.#around
    if ('place' in invited)
      return new LayersRun(link, invited, admission, { workers, identity, seed })
    const run = new TableRun(link, invited, admission, { workers, seed })
    if (invited.previous !== null && this.#protocol > 1)
      links.use(network.admitGuest({ id: invited.previous, isAwaited: () => !run.hasTable }))
    return run
  }

  async #decide(all: readonly Session[], stopping: AbortSignal): Promise<Admission | Denial> {
    const { identity, network, records, warn } = this.#around
    const { designer, invited } = this
    const { run, fingerprint = '', trial } = invited
    // Checks may crowd out each other, but never a run.
    const others = all.filter(other => trial || !other.invited.trial)
    const aboutToStart = others.filter(
      other => other.designer === designer && !other.#started && !other.invited.trial
    )
    const terms = termsText(termsOf(designer, invited), this.#settings.peers)
    try {
      if (!trial) records.log(this.#entry('request', terms))
      const used = records.usage.of(designer)
      const coming = [this, ...aboutToStart].flatMap(other => other.invited.fingerprint ?? [])
      const wantsProof = this.#protocol === 3 && this.#policy.keepProofs > 0
      this.#keepsProof = wantsProof && records.proofs?.hasRoomFor(trafficOf(invited).reads) === true
      if (wantsProof && !this.#keepsProof && !trial && !invited.proofs)
        records.log(this.#entry('warning', 'no proof is kept, as the disk has no room for one'))
      let answer = await admit(designer, invited, {
        identity,
        protocol: this.#protocol,
        settings: this.#settings,
        approvals: records.approvals,
        hasRoomForProof: this.#keepsProof,
        keepsProof: this.#keepsProof && !trial,
        isRepeat: run in used.runs || records.receipts?.has(run) === true,
        runsUnderWay: others.length,
        runsToday: Object.keys(used.runs).length + aboutToStart.length,
        designs:
          this.#protocol === 1 || used.designs.includes(fingerprint)
            ? 0
            : new Set([...used.designs, ...coming]).size,
        tellOwner: warn
      })
      if (trial && answer.next !== undefined && !(await network.reaches(answer.next, stopping))) {
        const earlier = answer.kind === 'refuse' ? answer.reasons : []
        answer = { kind: 'refuse', reasons: [...earlier, { reason: 'next-unreachable' }] }
      }
      const why = this.#reasonsFor(answer)
      if (trial) records.logSparingly(this.#entry('check', `${terms}: ${why}`))
      else records.log(this.#entry(eventFor(answer), why))
      return answer
    } catch (error) {
      warn(nodeWarning('cannot-decide', (error as Error).message))
      records.logSparingly(
        this.#entry('refused', 'this node has a fault; "survseal status" says which')
      )
      return { kind: 'refuse', reasons: [{ reason: 'internal' }] }
    }
  }

  /** Gives whether it did its part. */
  async #perform(run: AcceptedRun, prover: Prover, stopping: AbortSignal): Promise<boolean> {
    const { identity, network, records } = this.#around
    const { link, designer, invited } = this
    try {
      let witness: Witness | undefined
      const onStart = async (start: Start): Promise<void> => {
        witness = await Witness.of(identity, designer, invited, start)
        await witness?.keepReceipt(records.receipts, null)
        records.usage.add(
          designer,
          { [invited.run]: new Date().toISOString() },
          invited.fingerprint
        )
        this.#started = true
        records.log(this.#entry('started', 'every manufacturer has accepted'))
        const { proofs } = records
        if (this.#keepsProof && proofs)
          prover.keepIn(() => proofs.begin(invited.run, trafficOf(invited).reads))
      }
      link.onRead = prover.keepFromDesigner
      await run.perform(network, this.#policy.maxIdleMinutes, stopping, {
        onStart,
        listsNeighbours: unlistedNeighbours(invited, this.#settings).length === 0,
        onUnlistedLink: () => this.#meetUnlistedLink(),
        onTableRead: prover.keepFromPrevious
      })
      if (witness !== undefined) {
        const commitment = this.#protocol === 3 ? prover.commitment : undefined
        const attestation = await witness.attest({ ...run.part, commitment })
        const { part, signature } = attestation
        await prover.finish(identity, attestation, run, this.#policy.keepProofs)
        await witness.keepReceipt(records.receipts, part)
        link.send({
          kind: 'attest',
          fromPrevious: part.fromPrevious,
          toNext: part.toNext,
          commitment,
          signature
        })
      }
      records.tryLog(this.#entry('done', `did its part for ${this.#designerName}`))
      return true
    } catch (error) {
      const reason = stopping.aborted ? 'stopping' : run.reasonFor(error)
      const designerLeft =
        error instanceof LinkError && error.link === link && error.fault !== 'malformed'
      const leaving = this.#started
        ? 'ended the run, or its link failed'
        : 'did not start the run; another manufacturer may have refused'
      const text = designerLeft
        ? `${this.#designerName} ${leaving}`
        : failureForOwner(reason, error)
      records.tryLog(this.#entry('failed', text))
      link.send({ kind: 'failed', reason })
      return false
    }
  }

  #meetUnlistedLink(): void {
    const { neighbours } = this.#policy
    if (neighbours === 'all-listed') throw new UnlistedLink()
    // The log has said already what a run under protocol 1 lacks.
    if (neighbours === 'any' || this.#protocol === 1) return
    const text = `${new UnlistedLink().message}. "neighbours: all-listed" in the policy stops such a run`
    this.#around.records.log(this.#entry('warning', text))
  }

  #reasonsFor(answer: Admission | Denial): string {
    const { invited } = this
    if (answer.kind === 'refuse') {
      return answer.reasons
        .map(reason => refusalForOwner(reason, invited, this.#policy, this.#protocol))
        .join('; ')
    }
    if (this.#protocol === 1) return `the terms are acceptable; ${protocol1Text(invited)}`
    return `the terms are acceptable; ${statementsText(answer.statements, invited)}`
  }

  #entry(event: LogEvent['event'], text: string): LogEvent {
    const { run, fingerprint } = this.invited
    return { event, role: 'manufacturer', run, peer: this.designer, fingerprint, text }
  }
}

/** Shows a manufacturer an invitation and what it would give away, asks, and joins. */
import { join, type Joined } from '../../library/enrol/join.ts'
import { type JoinOptions, type Proposal, proposeJoining } from '../../library/enrol/proposal.ts'
import { type RouteTrial, tryRoute } from '../../library/enrol/route-trial.ts'
import { diagnosticText } from '../../reliability/diagnostic.ts'
import type { Options } from '../options.ts'
import { briefingText, changesText } from '../proposal-text.ts'
import { Questions, readingQuestion } from '../questions.ts'
import { print, printJson, tell, warn } from '../terminal.ts'

export interface JoinFlags extends JoinOptions {
  readonly yes?: boolean
  /** False with --no-bounds. */
  readonly bounds: boolean
}

const NEXT_STEP: Record<Proposal['daemon'], string> = {
  stopped: 'Start "survseal node", and leave it running.',
  running: 'Your running node takes this in by itself.',
  'needs restart': 'Restart your running node: it reads "listen" and its key only when it starts.'
}

export async function joinCommand(file: string, options: Options & JoinFlags): Promise<void> {
  const proposal = await proposeJoining(file, options)
  const { designer, terms } = proposal.invitation
  const isJson = options.json === true
  const isAsked = options.yes !== true
  let bounds = settledBounds(proposal, options)
  const show = (text: string): void => {
    if (!isJson) print(text)
    else if (isAsked) tell(text)
  }
  show(`${briefingText(proposal)}\n`)
  proposal.warnings.forEach(warn)
  show(`${changesText(proposal, bounds)}\n`)
  const trial = await tryRoute(proposal, way => tell(`Trying ${way}, under a throwaway id.`))
  trial.warnings.forEach(warn)
  if (trial.works === true) tell('The route works: the right node answers there.')
  if (trial.works === null)
    tell(
      'Others dial this node, which cannot be tried from here. The designer\'s "survseal check" does.'
    )

  const confirmed: string[] = []
  if (isAsked) {
    using questions = new Questions()
    if (
      !(await questions.agrees(
        `Join the chain of ${designer.name}${terms.layers ? ', in layers' : ''}${terms.proofs ? ', and keep proofs' : ''}?`
      ))
    ) {
      tell('Not joined, and nothing was written. To agree without being asked, add --yes.')
      if (isJson) printJson({ joined: false, ...fieldsOf(proposal, trial) })
      process.exitCode = 1
      return
    }
    if (terms.confidence !== undefined)
      bounds ??= await questions.agrees('Also contribute to the lower bound?')
    for (const { type } of proposal.readingChanges.filter(one => one.confirmed))
      if (await questions.agrees(readingQuestion(type))) confirmed.push(type)
  }

  const joined = await join(proposal, { bounds, confirmed })
  if (isJson)
    printJson({
      joined: true,
      ...fieldsOf(proposal, trial),
      ...outcomeFields(proposal, joined),
      bounds
    })
  else print(`Wrote the reply ${proposal.replyFile}, with the fingerprint ${joined.fingerprint}`)
  if (joined.newKey) tell(`Made the key ${proposal.home.keyFile}. Keep it secret, and back it up.`)
  if (bounds === false)
    tell('Your node will refuse a run that asks for a bound, as the reply says.')
  tell(`Send the reply to ${designer.name}, and compare its fingerprint by telephone.`)
  tell(NEXT_STEP[proposal.daemon])
}

/** Undefined if no bound is asked for, or if the owner has yet to be asked. */
function settledBounds(proposal: Proposal, { yes, bounds }: JoinFlags): boolean | undefined {
  if (proposal.invitation.terms.confidence === undefined) return undefined
  if (!bounds) return false
  return yes === true || !proposal.asksForBounds ? true : undefined
}

function fieldsOf(
  { invitation, fingerprint, types, notes, warnings }: Proposal,
  trial: RouteTrial
): object {
  return {
    designer: invitation.designer,
    terms: invitation.terms,
    invitationFingerprint: fingerprint,
    types: types.map(({ name, own, summary, reach }) => ({
      type: name,
      own,
      method: summary.method,
      unit: summary.unit,
      ...summary.totals,
      reading: summary.reading,
      ...reach
    })),
    notes,
    routeWorks: trial.works,
    warnings: [...warnings, ...trial.warnings].map(diagnosticText)
  }
}

function outcomeFields({ route, replyFile, daemon }: Proposal, joined: Joined): object {
  return {
    id: joined.id,
    address: joined.address,
    relayed: route.relayed,
    reply: replyFile,
    replyFingerprint: joined.fingerprint,
    changes: joined.changes,
    restart: daemon === 'needs restart'
  }
}

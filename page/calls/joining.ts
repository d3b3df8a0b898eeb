/** From an invitation to a reply. The proposal stays here, since `join` writes it as it stands. */
import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import * as z from 'zod'
import { unusedName } from '../../library/drafts.ts'
import { readInvitation, readReply } from '../../library/enrol/document-files.ts'
import { spokenFingerprint } from '../../library/enrol/documents.ts'
import { endpointOf } from '../../library/enrol/endpoint.ts'
import { invitationFileNames } from '../../library/enrol/file-names.ts'
import { invitationWords } from '../../library/enrol/invitation-note.ts'
import { changesFor, type Proposal } from '../../library/enrol/proposal.ts'
import { refusal } from '../../reliability/diagnostic.ts'
import { reachText } from '../../views/component/facts.ts'
import type { Session } from '../session.ts'
import { call, type Download, text } from './call.ts'
import { draftSchema, keysOf } from './entry-draft.ts'

const offerShape = {
  invitation: text,
  /** A type with no draft is offered as it stands in node.yaml. */
  types: z.array(z.object({ name: text, own: text, draft: draftSchema.optional() })),
  approval: z.enum(['auto', 'manual']),
  proxy: text.optional(),
  listen: text.optional(),
  address: text.optional()
}
export type Offer = z.infer<z.ZodObject<typeof offerShape>>

/** Only with `undo` does anything go into the home. */
async function propose(offer: Offer, session: Session, undo?: DisposableStack): Promise<Proposal> {
  const { home, uploads, helpers } = session
  const { types, approval, proxy, listen, address } = offer
  const file = uploads.pathOf(offer.invitation)
  const { manufacturer, designer } = await readInvitation(file)
  const [name] = invitationFileNames([`${manufacturer}-reply-to-${designer.name}`])
  if (undo !== undefined) mkdirSync(home.repliesFolder, { recursive: true, mode: 0o700 })
  const entries = types.flatMap(({ name, draft }) =>
    draft === undefined ? [] : [[name, keysOf(draft, session, undo)] as const]
  )
  return helpers.perform('proposeJoining', [
    file,
    {
      home: home.folder,
      reply:
        undo === undefined
          ? `${file}.reply`
          : join(home.repliesFolder, unusedName(home.repliesFolder, name)),
      type: types.map(({ name, own }) => `${name}=${own}`),
      entries: new Map(entries),
      ...{ approval, proxy, listen, address }
    }
  ])
}

const repliesIn = ({ home }: Session): string[] =>
  existsSync(home.repliesFolder) ? readdirSync(home.repliesFolder) : []

export const JOINING_CALLS = {
  readInvitation: call({ upload: text }, async ({ upload }, { uploads }) => {
    const invitation = await readInvitation(uploads.pathOf(upload))
    const { terms, designer } = invitation
    const relay = endpointOf(designer.address ?? '')
    return {
      ...invitationWords(invitation),
      types: [...new Set(terms.types.map(({ name }) => name))],
      unit: terms.unit,
      confidence: terms.confidence,
      relay: relay && `${relay.host}, port ${relay.port}`
    }
  }),
  reviewOffer: call(offerShape, async (offer, session) => {
    const proposal = await propose(offer, session)
    const { types, invitation, readingChanges, configHash, notes, warnings, route } = proposal
    return {
      types: types.map(({ name, own, summary: { method, totals }, reach }) => ({
        ...{ name, own, method, totals },
        reach: reachText(reach, invitation.terms)
      })),
      doubtful: readingChanges.filter(({ confirmed }) => confirmed).map(({ type }) => type),
      changes: changesFor(proposal, {}).map(({ text }) => text),
      hasAgreedToBounds: !proposal.asksForBounds,
      isRelayed: route.relayed,
      ...{ configHash, notes, warnings }
    }
  }),
  tryRoute: call(offerShape, async (offer, session) =>
    session.helpers.perform('tryRoute', [await propose(offer, session)])
  ),
  join: call(
    { ...offerShape, configHash: text, bounds: z.boolean().optional(), confirmed: z.array(text) },
    async ({ configHash, bounds, confirmed, ...offer }, session) => {
      using undo = new DisposableStack()
      const proposal = await propose(offer, session, undo)
      if (proposal.configHash !== configHash)
        throw refusal(
          'file-changed',
          'your settings have changed since this was shown',
          'Go back a step, and look again.'
        )
      const joined = await session.helpers.perform('join', [proposal, { bounds, confirmed }])
      undo.move()
      await (proposal.daemon === 'needs restart' ? session.node.restart() : session.node.start())
      return { reply: basename(proposal.replyFile), fingerprint: joined.fingerprint }
    }
  ),
  replies: call({}, async (_, session) => {
    const read = repliesIn(session).map(async name => {
      const reply = await readReply(join(session.home.repliesFolder, name))
      const designer = reply.invitation.designer.name
      return { name, designer, fingerprint: spokenFingerprint(reply) }
    })
    return (await Promise.allSettled(read)).flatMap(one => ('value' in one ? one.value : []))
  }),
  reply: call({ name: text }, ({ name }, session): Download => {
    if (!repliesIn(session).includes(name))
      throw refusal('missing-file', 'there is no such reply', 'Answer the invitation again.')
    return { name, text: readFileSync(join(session.home.repliesFolder, name), 'utf8') }
  })
}

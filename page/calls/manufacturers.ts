/** A designer's dealings with its manufacturers: invitations, replies, and who would take part. */
import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import * as z from 'zod'
import { listenAddress } from '../../config/addresses.ts'
import { isReallyWithin } from '../../config/formats/confinement.ts'
import { readTextFile } from '../../config/formats/text-file.ts'
import { loadNodeConfig } from '../../config/node-config.ts'
import { editConfig } from '../../library/editing/peers.ts'
import { readInvitation } from '../../library/enrol/document-files.ts'
import { spokenFingerprint } from '../../library/enrol/documents.ts'
import { endpointOf } from '../../library/enrol/endpoint.ts'
import { noteText } from '../../library/enrol/invitation-note.ts'
import { endpointsIn } from '../../library/enrol/own-address.ts'
import { initHome } from '../../library/init.ts'
import { refusal } from '../../reliability/diagnostic.ts'
import type { Session } from '../session.ts'
import { call, type Download, text } from './call.ts'

const folderOf = ({ openStudy }: Session): string => join(openStudy.folder, 'invitations')

function invitationFiles(session: Session): string[] {
  const folder = folderOf(session)
  const isOwn = (name: string): boolean =>
    name.endsWith('.json') && isReallyWithin(join(folder, name), session.openStudy.folder)
  return existsSync(folder) ? readdirSync(folder).filter(isOwn) : []
}

export const MANUFACTURER_CALLS = {
  ports: call({}, (_, { home }) => {
    const listen = existsSync(home.configFile) ? loadNodeConfig(home.configFile).listen : []
    return endpointsIn(listen).map(({ port }) => port)
  }),
  /** A port takes the place of any earlier one, which may have been in use. */
  setUpDesigner: call({ name: text, port: text }, async ({ name, port }, { home, node }) => {
    const wanted = listenAddress(port)
    if (wanted === undefined)
      throw refusal('bad-value', 'that is not a port', 'Write a number, such as 4100.')
    await initHome(home.folder, name, [port])
    const { listen } = loadNodeConfig(home.configFile)
    const relays = listen.filter(entry => endpointsIn([entry]).length === 0)
    editConfig(home.configFile, [{ path: ['listen'], set: [wanted, ...relays] }])
    await node.restart()
  }),
  invite: call(
    { chainFile: text, address: text.optional() },
    async ({ chainFile, address }, session) => {
      const { confinedTo } = session.studyShown(chainFile)
      const options = { home: session.home.folder, out: folderOf(session), address }
      const invited = await session.helpers.perform('invite', [chainFile, options], { confinedTo })
      return invited.warnings
    }
  ),
  invitations: call({}, async (_, session) => {
    const read = invitationFiles(session).map(async name => {
      const invitation = await readInvitation(join(folderOf(session), name))
      const { manufacturer, designer } = invitation
      const reached = endpointOf(designer.address ?? '')
      const at = reached && `${reached.host}, port ${reached.port}`
      return {
        name,
        manufacturer,
        at,
        from: designer.id,
        fingerprint: spokenFingerprint(invitation)
      }
    })
    return (await Promise.allSettled(read)).flatMap(one => ('value' in one ? one.value : []))
  }),
  invitation: call(
    { name: text, isNote: z.boolean() },
    async ({ name, isNote }, session): Promise<Download> => {
      if (!invitationFiles(session).includes(name))
        throw refusal('missing-file', 'there is no such invitation', 'Write the invitations again.')
      const file = join(folderOf(session), name)
      const invitation = await readInvitation(file)
      if (!isNote) return { name, text: readTextFile(file) }
      return { name: name.replace(/json$/, 'txt'), text: noteText(invitation, file) }
    }
  ),
  accept: call(
    { chainFile: text, uploads: z.array(text).min(1) },
    async ({ chainFile, uploads }, session) => {
      const { helpers, home, node } = session
      const openStudy = session.studyShown(chainFile)
      const files = uploads.map(id => session.uploads.pathOf(id))
      const accepted = await helpers.perform(
        'accept',
        [openStudy.chainFile, files, { home: home.folder }],
        { confinedTo: openStudy.confinedTo && [...openStudy.confinedTo, ...files] }
      )
      node.forgetView()
      return accepted
    }
  ),
  check: call({}, async (_, { openStudy: { chainFile, confinedTo }, helpers, home }) => {
    const checked = await helpers.perform('check', [chainFile, home.folder], { confinedTo })
    return { manufacturers: checked.manufacturers, warnings: checked.methodWarnings }
  })
}

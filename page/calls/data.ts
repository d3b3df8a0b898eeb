/** A manufacturer's data: how a sheet is read, what follows from it, and its replacement. */
import { existsSync } from 'node:fs'
import * as z from 'zod'
import { entryFrom, keysText, parseKeys, writtenEntries } from '../../library/entry-keys.ts'
import { call } from './call.ts'
import { draftOf, draftSchema, keysOf } from './entry-draft.ts'

const draft = draftSchema

export const DATA_CALLS = {
  entries: call({}, (_, { home }) =>
    existsSync(home.configFile) ? [...writtenEntries(home)].map(entry => draftOf(...entry)) : []
  ),
  previewSheet: call({ draft }, async ({ draft }, session) => {
    const entry = entryFrom(draft.type, keysOf(draft, session), session.home)
    return session.helpers.perform('previewSheet', [entry], { subject: `sheet ${draft.type}` })
  }),
  viewEntry: call({ draft }, async ({ draft }, session) =>
    session.helpers.perform('viewEntry', [draft.type, keysOf(draft, session), session.home], {
      subject: `sheet ${draft.type}`
    })
  ),
  keysText: call({ keys: draft.shape.keys }, ({ keys }) => keysText(keys)),
  parseKeys: call({ text: z.string() }, ({ text }) => parseKeys(text)),
  replaceEntry: call(
    { draft, hasConfirmed: z.boolean() },
    async ({ draft, hasConfirmed }, session) => {
      const { helpers, home, node } = session
      using undo = new DisposableStack()
      const keys = keysOf(draft, session, undo)
      await helpers.perform('replaceEntry', [draft.type, keys, home, hasConfirmed])
      undo.move()
      node.forgetView()
    }
  )
}

/** Opening a study, and what its design comes to. */
import * as z from 'zod'
import { keepExample, type KeptStudy, keepStudy, listStudies } from '../../library/studies.ts'
import { refusal } from '../../reliability/diagnostic.ts'
import { openOnDesktop } from '../desktop.ts'
import { OpenStudy } from '../open-study.ts'
import type { Session } from '../session.ts'
import { call, text } from './call.ts'

const MOST_FILES = 500

function open(find: () => KeptStudy | undefined, session: Session): void {
  if (session.run?.state === 'running')
    throw refusal('run-under-way', 'a run is under way', 'Let it end, or cancel it, first.')
  const study = find()
  if (study === undefined)
    throw refusal('missing-file', 'there is no such study', 'Choose one from the list.')
  session.study = new OpenStudy(study.chainFile, session, true)
  session.run = undefined
}

export const STUDY_CALLS = {
  studies: call({}, (_, { home }) => listStudies(home).map(({ name }) => name)),
  openStudy: call({ name: text }, ({ name }, session) => {
    open(() => listStudies(session.home).find(study => study.name === name), session)
  }),
  openExample: call(
    { example: z.enum(['braking', 'cooling', 'firewater', 'plant', 'safety-function']) },
    ({ example }, session) => open(() => keepExample(session.home, example), session)
  ),
  addStudy: call(
    {
      name: text.min(1),
      files: z.array(z.object({ upload: text, path: z.array(text.min(1)).min(1) })).max(MOST_FILES)
    },
    ({ name, files }, session) => {
      const { uploads, home } = session
      const sources = files.map(({ upload, path }) => ({ source: uploads.pathOf(upload), path }))
      open(() => keepStudy(home, name, sources), session)
    }
  ),
  study: call({}, (_, { openStudy }) => openStudy.view),
  showStudyFolder: call({}, (_, { openStudy }) => openOnDesktop(openStudy.folder))
}

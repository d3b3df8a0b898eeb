/** Running a study, now or from the queue, and the results that it has had. */
import { relative } from 'node:path'
import * as z from 'zod'
import { pastResults, resultFile } from '../../library/past-results.ts'
import { cancelRun, listRuns } from '../../library/queue/runs.ts'
import { refusal } from '../../reliability/diagnostic.ts'
import { newFolders, RUN_SUBJECT, startRun } from '../watched-run.ts'
import { call, type Download, text } from './call.ts'

export const RUN_CALLS = {
  run: call(
    { chainFile: text, isSimulated: z.boolean(), keepsEvidence: z.boolean() },
    ({ chainFile, isSimulated, keepsEvidence }, session) => {
      const { helpers, home, run } = session
      const openStudy = session.studyToRun(chainFile)
      if (run?.state === 'running')
        throw refusal('run-under-way', 'a run is under way', 'Let it end, or cancel it, first.')
      const folders = newFolders(openStudy, isSimulated ? '-simulated' : '', keepsEvidence)
      session.run = startRun(openStudy, helpers, { home: home.folder, ...folders }, isSimulated)
    }
  ),
  cancelRun: call({}, (_, { helpers }) => helpers.end(RUN_SUBJECT)),
  queue: call(
    { chainFile: text, keepsEvidence: z.boolean() },
    async ({ chainFile, keepsEvidence }, session) => {
      const { helpers, home } = session
      const openStudy = session.studyToRun(chainFile)
      const { confinedTo } = openStudy
      const places = { home: home.folder, ...newFolders(openStudy, '', keepsEvidence) }
      await helpers.perform('queue', [chainFile, places], { confinedTo })
    }
  ),
  queuedRuns: call({}, async (_, { home, openStudy }) => {
    const { runs, diagnostics } = await listRuns(home.folder)
    const ofStudy = runs.filter(({ chain }) => chain === openStudy.chainFile).reverse()
    return {
      runs: ofStudy.map(run => ({ ...run, folder: relative(openStudy.folder, run.out) })),
      diagnostics
    }
  }),
  cancelQueued: call({ id: text }, async ({ id }, { home }) => cancelRun(home.folder, id)),
  results: call({}, (_, { openStudy }) => pastResults(openStudy.folder)),
  report: call({ folder: text }, ({ folder }, session) =>
    session.offerReport(resultFile(session.openStudy.folder, folder, 'report.html'))
  ),
  resultFile: call(
    { folder: text, name: z.enum(['curve.csv', 'result.json', 'report.html']) },
    ({ folder, name }, { openStudy }): Download => ({
      name,
      text: resultFile(openStudy.folder, folder, name)
    })
  )
}

/** Homes that the release made and used, and what today's commands and daemons make of them. */
import assert from 'node:assert/strict'
import type { RunResult } from '../../node/job.ts'
import type { Curve } from '../../reliability/curve.ts'
import { checkedDifference } from '../accuracy.ts'
import type { Program } from '../programs.ts'
import { type Answers, daemonAnswers, homeAnswers, studyAnswers } from './answers.ts'
import { shortfalls } from './fields.ts'
import { Site } from './site.ts'
import type { Tally } from './tally.ts'

export async function checkUpgrade(tally: Tally, release: Program, today: Program): Promise<void> {
  await using site = await Site.usedBy(release)
  const { folder } = site
  const released: Answers = {}
  for (const answersOf of [studyAnswers, homeAnswers, daemonAnswers])
    Object.assign(released, await answersOf(release, folder))

  const compare = async (title: string, asking: Promise<Answers>): Promise<void> => {
    let answers: Answers
    try {
      answers = await asking
    } catch (error) {
      return tally.fail(title, error)
    }
    for (const [label, answer] of Object.entries(answers))
      await tally.check(`${title}: ${label}`, () => {
        const problems = shortfalls(released[label], answer)
        assert.ok(problems.length === 0, problems.join('\n'))
        if (['simulate', 'run of approved terms'].includes(label))
          checkedDifference(answer.json as RunResult, released.plain.json as Curve)
      })
  }
  await compare("the release's study", studyAnswers(today, folder))
  await compare("the release's home", homeAnswers(today, folder))
  await compare("today's daemons in the release's homes", daemonAnswers(today, folder))
  await compare("today's command with the release's daemons", daemonAnswers(today, folder, release))
}

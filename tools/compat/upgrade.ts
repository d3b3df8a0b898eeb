/** Homes that a release made and used, and what today's commands and daemons make of them. */
import assert from 'node:assert/strict'
import type { RunResult } from '../../node/job.ts'
import type { Curve } from '../../reliability/curve.ts'
import { checkedDifference } from '../accuracy.ts'
import type { Program } from '../programs.ts'
import { type Release, releasedProgram } from '../release.ts'
import {
  type Answers,
  daemonAnswers,
  homeAnswers,
  simulationAnswers,
  studyAnswers
} from './answers.ts'
import { shortfalls } from './fields.ts'
import { Site } from './site.ts'
import type { Tally } from './tally.ts'

export async function checkUpgrade(tally: Tally, release: Release, today: Program): Promise<void> {
  const old = releasedProgram(release)
  await using site = await Site.usedBy(old)
  const { folder } = site
  const released: Answers = {}
  for (const answersOf of [studyAnswers, simulationAnswers, homeAnswers, daemonAnswers])
    Object.assign(released, await answersOf(old, folder))

  const compare = async (title: string, asking: Promise<Answers>): Promise<void> => {
    let answers: Answers
    try {
      answers = await asking
    } catch (error) {
      return tally.fail(title, error)
    }
    for (const [label, answer] of Object.entries(answers))
      await tally.check(`${title}: ${label}`, () => {
        const problems = shortfalls(release, released[label], answer)
        assert.ok(problems.length === 0, problems.join('\n'))
        if (['simulate', 'run of approved terms'].includes(label))
          checkedDifference(answer.json as RunResult, released.plain.json as Curve)
      })
  }
  await compare('its study', studyAnswers(today, folder))
  await compare('its study', simulationAnswers(today, folder))
  await compare('its home', homeAnswers(today, folder))
  await compare("today's daemons in its homes", daemonAnswers(today, folder))
  await compare("today's command with its daemons", daemonAnswers(today, folder, old))
}

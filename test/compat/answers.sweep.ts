// Today's encrypted runs, in the homes that each release made, against the release's own answers.
import { describe, expect, it } from 'vitest'
import * as library from '../../index.ts'
import { checkedDifference } from '../../tools/accuracy.ts'
import { daemonAnswers, simulationAnswers } from '../../tools/compat/answers.ts'
import { shortfalls } from '../../tools/compat/fields.ts'
import { SOURCE } from '../../tools/programs.ts'
import { RELEASES } from '../../tools/release.ts'
import { libraryRunAnswers } from './library-answers.ts'
import { recorded, recordPath } from './records.ts'
import { expectReleasedAnswers } from './released-answers.ts'

describe.each(RELEASES)('release $name', release => {
  const site = recordPath(release, 'site')

  describe('a simulation of its study', () => {
    expectReleasedAnswers(release, 'simulation', () => simulationAnswers(SOURCE, site))
  })

  describe('daemons in its homes', () => {
    const today = expectReleasedAnswers(release, 'daemons', () => daemonAnswers(SOURCE, site))

    it('honour the stored approval, and give the right curve', () => {
      const { code, json } = today['run of approved terms']
      const { plain } = recorded(release, 'answers').study
      expect(code).toBe(0)
      expect(checkedDifference(json, plain.json)).toBeLessThan(1e-4)
    })

    it('write every field of the stored result.json', () => {
      const stored = recorded(release, 'site/result/result')
      expect(shortfalls(release, stored, today['result.json of run'].json)).toEqual([])
    })
  })

  describe("the library's runs", () => {
    expectReleasedAnswers(release, 'libraryRuns', () => libraryRunAnswers(library, site))
  })
})

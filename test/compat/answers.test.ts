// Today's source, on the files and homes that each release made, against the release's own answers.
// answers.sweep.ts has those that need an encrypted run.
import { describe, expect, it } from 'vitest'
import * as library from '../../index.ts'
import { homeAnswers, studyAnswers } from '../../tools/compat/answers.ts'
import { documentAnswers } from '../../tools/compat/enrolment.ts'
import { SOURCE } from '../../tools/programs.ts'
import { RELEASES } from '../../tools/release.ts'
import { libraryAnswers, libraryAuditAnswers } from './library-answers.ts'
import { recorded, recordPath } from './records.ts'
import { expectReleasedAnswers } from './released-answers.ts'

describe.each(RELEASES)('release $name', release => {
  const site = recordPath(release, 'site')

  describe('commands on its study', () => {
    expectReleasedAnswers(release, 'study', () => studyAnswers(SOURCE, site))
  })

  describe('commands on its home', () => {
    expectReleasedAnswers(release, 'home', () => homeAnswers(SOURCE, site))
  })

  describe('the library', () => {
    expectReleasedAnswers(release, 'library', () => libraryAnswers(library, site))
  })
})

describe.each(RELEASES.filter(({ protocol }) => protocol >= 2))('release $name', release => {
  const site = recordPath(release, 'enrolled')

  describe('commands on its invitations, replies, receipts and evidence', () => {
    const today = expectReleasedAnswers(release, 'documents', () => documentAnswers(SOURCE, site))

    it('pass its result, which has warnings', () => {
      const { survseal, warnings } = recorded(release, 'enrolled/result/result')
      expect(survseal).toBe(release.version)
      expect(warnings).not.toEqual([])
      expect(today['audit --result']).toMatchObject({ code: 0, json: { passed: true } })
    })

    it('write the very invitation and reply that it wrote', () => {
      expect([today['the invitation'].json, today['the reply'].json]).toEqual([
        recorded(release, 'enrolled/invitations/hydraulics'),
        recorded(release, 'enrolled/controls-reply')
      ])
    })
  })

  describe('the library on its evidence', () => {
    expectReleasedAnswers(release, 'libraryAudit', () => libraryAuditAnswers(library, site))
  })
})

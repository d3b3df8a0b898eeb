// Today's source, on the files and homes that the release made, against the release's own answers.
import { beforeAll, describe, expect, it } from 'vitest'
import * as library from '../../index.ts'
import { checkedDifference } from '../../simulations/accuracy.ts'
import { daemonAnswers, homeAnswers, studyAnswers } from '../../simulations/compat/answers.ts'
import { shortfalls } from '../../simulations/compat/fields.ts'
import { SOURCE } from '../../simulations/programs.ts'
import { libraryAnswers } from './library-answers.ts'
import { recorded, SITE } from './records.ts'

const released = recorded('answers')

/** Gives an object that holds today's answers once the group's tests run. */
function expectReleasedAnswers(group, ask) {
  const today = {}
  beforeAll(async () => {
    Object.assign(today, await ask())
  })
  it.each(Object.keys(released[group]))('%s', label => {
    expect(shortfalls(released[group][label], today[label])).toEqual([])
  })
  return today
}

describe("commands on the release's study", () => {
  expectReleasedAnswers('study', () => studyAnswers(SOURCE, SITE))
})

describe("commands on the release's home", () => {
  expectReleasedAnswers('home', () => homeAnswers(SOURCE, SITE))
})

describe("daemons in the release's homes", () => {
  const today = expectReleasedAnswers('daemons', () => daemonAnswers(SOURCE, SITE))

  it('honour the stored approval, and give the right curve', () => {
    const { code, json } = today['run of approved terms']
    expect(code).toBe(0)
    expect(checkedDifference(json, released.study.plain.json)).toBeLessThan(1e-4)
  })

  it('write every field of the stored result.json', () => {
    const stored = recorded('site/result/result')
    expect(shortfalls(stored, today['result.json of run'].json)).toEqual([])
  })
})

describe('the library', () => {
  expectReleasedAnswers('library', () => libraryAnswers(library, SITE))
})

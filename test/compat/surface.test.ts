import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { buildProgram } from '../../cli/program.ts'
import * as library from '../../index.ts'
import { VERSION } from '../../node/version.ts'
import { CHECKOUT } from '../../tools/programs.ts'
import { RELEASES } from '../../tools/release.ts'
import { recorded } from './records.ts'
import { commandFacts, exportFacts, keyFacts } from './surface.ts'

describe.each(RELEASES)('release $name', release => {
  it.each([
    ['commands', () => commandFacts(buildProgram('0'))],
    ['keys', () => keyFacts(CHECKOUT)],
    ['exports', () => exportFacts(CHECKOUT, library, 'library/public/types.ts')]
  ])('its %s are all still there', (name, factsOfToday) => {
    const released = new Set(recorded(release, 'surface')[name])
    expect(released.size).toBeGreaterThan(20)
    expect([...released.difference(new Set(factsOfToday()))]).toEqual([])
  })

  // An audit compares a result's warnings word for word when the versions are the same.
  it("its version is not today's", () => {
    expect(VERSION).not.toBe(release.version)
  })
})

it("the lock file has today's version", () => {
  const lock = JSON.parse(readFileSync(join(CHECKOUT, 'package-lock.json'), 'utf8'))
  expect([lock.version, lock.packages[''].version]).toEqual([VERSION, VERSION])
})

import { expect, it } from 'vitest'
import { buildProgram } from '../../cli/program.ts'
import * as library from '../../index.ts'
import { CHECKOUT } from '../../simulations/programs.ts'
import { recorded } from './records.ts'
import { commandFacts, exportFacts, keyFacts } from './surface.ts'

it.each([
  ['commands', () => commandFacts(buildProgram('0'))],
  ['keys', () => keyFacts(CHECKOUT)],
  ['exports', () => exportFacts(CHECKOUT, library, 'library/public/types.ts')]
])("the release's %s are all still there", (name, factsOfToday) => {
  const released = new Set(recorded('surface')[name])
  expect(released.size).toBeGreaterThan(20)
  expect([...released.difference(new Set(factsOfToday()))]).toEqual([])
})

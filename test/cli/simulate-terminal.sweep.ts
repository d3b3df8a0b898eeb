import { expect, it } from 'vitest'
import { start, survseal } from '../support/cli.ts'
import { noReference } from '../support/reference.ts'
import { expectReferenceAnswers } from './reliability-theory.ts'

it('shows a person each hop, a plot, a table and the difference from the plain curve', async () => {
  const { code, stdout, stderr } = await survseal('simulate')
  expect(code).toBe(0)
  expect(stderr).toMatch(/masters → pads +\d\.\d MB +at [\d.]+ s/)
  expect(stdout).toMatch(
    /0\.5 ┤[^]*time \(years\) +survival +failure[^]*Largest difference from the unencrypted curve: [\d.]+e-[67]/
  )
})

// Every node inherits stderr, so the pipe closes only when the last of them has ended.
it.each([
  ['SIGINT', 130],
  ['SIGKILL', null]
])('leaves no process behind after %s', async (signal, code) => {
  const simulation = start(['simulate'])
  await simulation.said(/accepted/)
  simulation.child.kill(signal)
  expect(await simulation.ended).toMatchObject({ code, stdout: '' })
})

// simulate.sweep.ts has the other systems.
it.skipIf(noReference)("gives ReliabilityTheory's answers for coolen-fig1 at precision 12", () =>
  expectReferenceAnswers('coolen-fig1', 12)
)

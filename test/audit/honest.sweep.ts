// The commands, on every bundled example that sends a table.
import { it } from 'vitest'
import { expectAuditPassed } from './examples.ts'

it.each([
  ['braking', 'a bound and padding', chain => ({ ...chain, confidence: 0.9, pad: { H: 2 } })],
  ['cooling', 'a type of its own', chain => ({ ...chain, chain: chain.chain.slice(1) })],
  ['firewater', 'its own parts', chain => chain],
  ['safety-function', 'proof tests and an average', chain => chain]
])('passes %s, with %s', (name, _, change) => expectAuditPassed(name, change))

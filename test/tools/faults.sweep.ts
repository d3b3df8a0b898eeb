import { CAUGHT, expectOutcomes } from './faults.ts'

expectOutcomes([
  ['drop', 2, ['data', 1], 'right curve'],
  ['freeze', 1, ['data', 2], 'failed, naming the party'],
  ['truncate', 1, ['data', 1], CAUGHT],
  ['repeat', 2, ['data', 2], CAUGHT],
  ['reorder', 1, ['data', 1], CAUGHT],
  ['oversize', 3, ['accept', 1], 'failed on a bad frame'],
  ['flip', 0, ['challenge', 1], 'failed on a bad frame'],
  ['drop', 1, ['share', 1], 'right curve'],
  ['kill', 2, ['share', 1], 'failed, naming the party']
])

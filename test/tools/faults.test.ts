// faults.sweep.ts has the other kinds of fault, and the other stages.
import { expectOutcomes } from './faults.ts'

expectOutcomes([
  ['drop', 0, ['data', 8], 'right curve'],
  ['kill', 2, ['data', 1], 'failed, naming the party'],
  ['flip', 2, ['data', 1], 'failed on a bad frame']
])

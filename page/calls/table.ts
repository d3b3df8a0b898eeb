import { DATA_CALLS } from './data.ts'
import { JOINING_CALLS } from './joining.ts'
import { NODE_CALLS } from './node.ts'
import { RECORD_CALLS } from './records.ts'
import { RUN_CALLS } from './runs.ts'
import { STUDY_CALLS } from './study.ts'
import { MANUFACTURER_CALLS } from './manufacturers.ts'

/** They are between this version's page and its own node, and are promised to no other program. */
export const CALLS = {
  ...NODE_CALLS,
  ...RECORD_CALLS,
  ...DATA_CALLS,
  ...JOINING_CALLS,
  ...STUDY_CALLS,
  ...MANUFACTURER_CALLS,
  ...RUN_CALLS
}

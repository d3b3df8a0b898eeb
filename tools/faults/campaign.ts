/** Cases from the catalogue at random, over every route. A seed always draws the same ones. */
import { seededRandom } from '../seeded-random.ts'
import type { Size } from '../workloads.ts'
import { allCases } from './catalogue.ts'
import type { Line } from './line.ts'
import { ROUTES } from './rig.ts'
import { type Batch, RIGS } from './tally.ts'

/** Starting four daemons costs several runs, so each set serves many. */
const BATCH_RUNS = 40
const THROTTLED_SHARE = 1 / 3
/** Quick enough for two tries and a silence to fit within a faulted run's minute, if it sends a table. */
const LINES: readonly Line[] = [
  { up: 125e3, down: 1e6, delayMs: 20 },
  { up: 1e6, down: 125e3, delayMs: 20 },
  { up: 250e3, down: 250e3, delayMs: 100 }
]

export function drawCampaign(size: Size, runs: number, seed: number): Batch[] {
  const random = seededRandom(seed)
  const oneOf = <T>(choices: readonly T[]): T => choices[Math.floor(random() * choices.length)]
  const catalogue = allCases(size)
  const batchRuns = Math.min(BATCH_RUNS, Math.ceil(runs / RIGS))
  return Array.from({ length: Math.ceil(runs / batchRuns) }, (_, index) => {
    const throttle = { line: oneOf(LINES), parties: [Math.ceil(random() * size.manufacturers)] }
    const length = Math.min(batchRuns, runs - index * batchRuns)
    return {
      size,
      route: oneOf(ROUTES),
      ...(random() < THROTTLED_SHARE && size.mode === undefined && { throttle }),
      cases: Array.from({ length }, () => oneOf(catalogue))
    }
  })
}

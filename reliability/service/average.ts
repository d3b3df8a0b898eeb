/** The mean of a curve over time, from its values at nodes that lie between the tests. */
import { refusal } from '../diagnostic.ts'
import type { Service } from './service.ts'

/** Kronrod's rule of 7 nodes on [−1, 1], which holds Gauss's of 3. Their difference shows the error. */
const RULE = [
  { node: 0.9604912687080203, kronrod: 0.1046562260264673, gauss: 0 },
  { node: 0.7745966692414834, kronrod: 0.2684880898683334, gauss: 5 / 9 },
  { node: 0.4342437493468026, kronrod: 0.4013974147759622, gauss: 0 },
  { node: 0, kronrod: 0.4509165386584741, gauss: 8 / 9 }
].flatMap(point => (point.node === 0 ? [point] : [{ ...point, node: -point.node }, point]))
const FEWEST_PANELS = 8
/** Without tests to part it, a curve may rise steeply anywhere. */
const FEWEST_UNTESTED_PANELS = 16
/** The panels shrink towards the start, down to this share of the span or to the quickest repair. */
const FIRST_PANEL = 1 / 512
const LEAST_PANEL = 1e-9
/** After a test, in mean times of the repair that follows it. */
const REPAIR_STEPS = [2, 8, 24]

export interface Panel {
  readonly from: number
  readonly to: number
}

export interface Average {
  readonly until: number
  /** The mean of the chance of being down, from 0 to `until`. */
  readonly failure: number
  readonly error: number
}

export const nodesIn = ({ from, to }: Panel): number[] =>
  RULE.map(({ node }) => Number(((from + to + node * (to - from)) / 2).toPrecision(15)))

/** Spans from 0 to `until`, in each of which a system with these services has a smooth curve. */
export function panelsTo(until: number, services: readonly Service[], mostNodes: number): Panel[] {
  const tooMany = (): Error =>
    refusal(
      'too-large',
      `"average" needs ${RULE.length} times between each two tests, and there is room for only ${mostNodes} in all`,
      'Average over a shorter time. One that all the test intervals divide gives the same mean as any multiple of it.'
    )
  const ends = new Set([0, until])
  let firstPanel = FIRST_PANEL * until
  for (const { proofTest, firstTest = proofTest ?? Infinity, repair } of services) {
    if (proofTest === undefined) {
      firstPanel = Math.max(LEAST_PANEL * until, Math.min(firstPanel, repair ?? Infinity))
      continue
    }
    if ((until - firstTest) / proofTest > mostNodes) throw tooMany()
    const delays = repair === undefined ? [0] : [0, ...REPAIR_STEPS.map(steps => steps * repair)]
    for (let test = 0; firstTest + test * proofTest < until; test++)
      for (const delay of delays) ends.add(Math.min(until, firstTest + test * proofTest + delay))
  }
  const fewest = ends.size > 2 ? FEWEST_PANELS : FEWEST_UNTESTED_PANELS
  for (let end = until / fewest; end > firstPanel; end /= 4) ends.add(end / 4)
  const distinct = [...ends]
    .sort((one, other) => one - other)
    .filter((end, index, all) => index === 0 || end - all[index - 1] > (LEAST_PANEL / 8) * until)
  const panels = distinct
    .slice(1)
    .flatMap((to, index) => split(distinct[index], to, until / fewest))
  if (panels.length * RULE.length > mostNodes) throw tooMany()
  return panels
}

function split(from: number, to: number, widest: number): Panel[] {
  const count = Math.max(1, Math.ceil((to - from) / widest - 1e-9))
  const endOf = (panel: number): number => from + ((to - from) * panel) / count
  return Array.from({ length: count }, (_, panel) => ({ from: endOf(panel), to: endOf(panel + 1) }))
}

/** The error is that of the quadrature alone. */
export function averageOver(
  panels: readonly Panel[],
  until: number,
  failureAt: (node: number) => number
): Average {
  let [failure, difference] = [0, 0]
  for (const panel of panels) {
    const values = nodesIn(panel).map(failureAt)
    const meanBy = (weightOf: (point: (typeof RULE)[number]) => number): number =>
      values.reduce((sum, value, index) => sum + (value * weightOf(RULE[index])) / 2, 0)
    const evenGap = meanBy(({ kronrod, gauss }) => kronrod - gauss)
    // The two rules agree by chance for a kink at some places, and the odd part of their gap does not.
    const oddGap = meanBy(({ node, kronrod, gauss }) => node * (kronrod - gauss))
    const share = (panel.to - panel.from) / until
    failure += share * meanBy(({ kronrod }) => kronrod)
    difference += share * Math.hypot(evenGap, oddGap)
  }
  // At a kink, the finer rule is not much the better of the two.
  return { until, failure, error: 2 * difference + 1e-9 * failure }
}

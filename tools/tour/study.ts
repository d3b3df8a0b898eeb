/** The tour's study: two pumps and a valve. Its sheets are simulated. */
import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { seededRandom } from '../seeded-random.ts'

const DESIGN = `types: { pump: pump-*, valve: valve-* }
blocks:
  series:
    - valve-in
    - parallel: [pump-A, pump-B]
    - valve-out
`
const CHAIN = `title: Cooling water supply (simulated data)
design: design.yaml
times: { from: 0, to: 2, count: 21 }
unit: years
chain:
  - { name: Pump maker, types: [pump] }
  - { name: Valve maker, types: [valve] }
`
/** What the manufacturers are to arrive at through their pages. */
const COMPONENTS = `components:
  pump: { data: pump-tests.csv, unit: hours, columns: { time: Run (h) }, ignore: [Age (h)], method: weibull }
  valve: { data: valve-tests.csv, unit: hours, states: { failed: [Leak], suspended: [Tight] } }
`
const TEST_HOURS = 20_000

function lives(seed: number, count: number, shape: number, scale: number): number[] {
  const random = seededRandom(seed)
  const life = (): number => Math.ceil(scale * (-Math.log(random())) ** (1 / shape))
  return Array.from({ length: count }, () => Math.min(TEST_HOURS, life()))
}

/** The pumps' sheet has two columns of hours, and the valves' has words of its own. */
export function writeStudy(folder: string): void {
  const pumps = lives(1, 40, 2.2, 19_000).map((hours, unit) =>
    [
      `P-${101 + unit}`,
      Math.round(1.6 * hours),
      hours,
      hours < TEST_HOURS ? 'failed' : 'running'
    ].join()
  )
  const valves = lives(2, 120, 1.6, 48_000).map(
    hours => `${hours},${hours < TEST_HOURS ? 'Leak' : 'Tight'}`
  )
  const files = {
    'design.yaml': DESIGN,
    'chain.yaml': CHAIN,
    'plain.yaml': CHAIN + COMPONENTS,
    'pump-tests.csv': ['Serial,Age (h),Run (h),Status', ...pumps].join('\r\n'),
    'valve-tests.csv': ['Hours,Status', ...valves].join('\r\n')
  }
  mkdirSync(folder, { recursive: true })
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text)
}

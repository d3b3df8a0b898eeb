/** The truths, tests and systems of the coverage study. */
import { dirname, join } from 'node:path'
import { loadDesign } from '../../config/designs/design-table.ts'
import { FAMILIES } from '../../reliability/inference/families.ts'
import { rowCount, type Signature } from '../../reliability/signature.ts'
import { BRAKING_DISTRIBUTIONS, type Weibull } from '../example-data/braking-lifetimes.ts'
import { exampleChain } from '../../simulations/examples.ts'
import { lifeOf, type Plan, type Truth } from './life-tests.ts'

export interface StudiedSystem {
  readonly name: string
  readonly signature: Signature
  /** For each of the signature's types, the position of its truth. Each type has a test of its own. */
  readonly truths: readonly number[]
}

export interface Scenario {
  readonly truths: readonly Truth[]
  readonly plan: Plan
  readonly times: readonly number[]
  readonly systems: readonly StudiedSystem[]
}

/** The lognormal has the Weibull's median, and its standard deviation of log life. */
export function truthLike({ shape, scale }: Weibull, family: Truth['family']): Truth {
  const weibull: Truth = { family: 'weibull', ...FAMILIES.weibull.fromParameters({ shape, scale }) }
  if (family === 'weibull') return weibull
  const spread = Math.PI / Math.sqrt(6) / shape
  return { family, location: Math.log(lifeOf(weibull, 0.5)), spread }
}

function inSeries(counts: readonly number[]): Signature {
  const working = new Float64Array(rowCount(counts)).fill(1, -1)
  const types = counts.map((_, type) => `T${type + 1}`)
  return { types, counts, working, failing: working.map(value => 1 - value) }
}

export const KINDS = ['complete', 'stopped early', 'random withdrawals', 'no failure'] as const
export type Kind = (typeof KINDS)[number]

/** In years, as are braking's truths. */
const TIMES = [0.02, 0.05, 0.1, 0.2, 0.3, 0.45, 0.65, 0.9, 1.3, 1.7, 2.2, 3, 4.5]
const EARLY_STOP = 1.3
const LAST_WITHDRAWAL = 5
/** Of the tests of the weakest type. The others have no failure more often still. */
const SHARE_WITH_NO_FAILURE = 0.6

export async function systemScenario(
  family: Truth['family'],
  units: number,
  kind: Kind
): Promise<Scenario> {
  const { signature } = await loadDesign(join(dirname(exampleChain('braking')), 'design.yaml'))
  const truths = signature.types.map(type => truthLike(BRAKING_DISTRIBUTIONS[type], family))
  const failing = 1 - SHARE_WITH_NO_FAILURE ** (1 / units)
  const briefStop = Math.min(...truths.map(truth => lifeOf(truth, failing)))
  const withdrawals: Record<Kind, Plan['withdrawal']> = {
    complete: () => Infinity,
    'stopped early': () => EARLY_STOP,
    'random withdrawals': random => LAST_WITHDRAWAL * random(),
    'no failure': () => briefStop
  }
  const ofTen = Array.from({ length: 10 }, (_, type) => type % truths.length)
  return {
    truths,
    plan: { units, withdrawal: withdrawals[kind] },
    times: kind === 'no failure' ? [...TIMES, briefStop].sort((one, other) => one - other) : TIMES,
    systems: [
      { name: 'braking', signature, truths: [...truths.keys()] },
      { name: 'ten types in series', signature: inSeries(ofTen.map(() => 1)), truths: ofTen }
    ]
  }
}

/** A test of ten units that stops here has no failure 22% of the time, which is hard on a limit. */
export const FEW_FAILED = 0.14
const SHARES_FAILED = [0.001, 0.01, 0.05, FEW_FAILED, 0.3, 0.6]

/** One type ten times in series, where no other type's caution makes up for a miss. */
export function oneTypeScenario(truth: Truth, units: number, stopAtShare: number): Scenario {
  const stop = stopAtShare < 1 ? lifeOf(truth, stopAtShare) : Infinity
  return {
    truths: [truth],
    plan: { units, withdrawal: () => stop },
    times: SHARES_FAILED.map(share => lifeOf(truth, share)),
    systems: [{ name: 'one type ten times', signature: inSeries([10]), truths: [0] }]
  }
}

/** Simulated life tests, and how often a fit to them is rejected. */
import { testFit } from '../../reliability/goodness/fit-test.ts'
import { familyOf, type FamilyName } from '../../reliability/inference/families.ts'
import { type LifeData, type Observation, tally } from '../../reliability/inference/life-data.ts'
import { crossingAnywhere } from '../../reliability/inference/maximise.ts'
import type { FittedMethod } from '../../reliability/inference/test-inference.ts'
import type { Random } from '../seeded-random.ts'

/** The time by which a share has failed. */
export type Truth = (share: number) => number

export function truthOf(name: FamilyName, shape?: number): Truth {
  const family = familyOf(name, shape)
  const spread = family.fixedSpread ?? 1
  const { logSurvival } = family.standard(spread)
  return share => {
    const z = crossingAnywhere(value => Math.log(logSurvival(value) / Math.log1p(-share)), 1e-9)
    return 1000 * Math.exp(spread * z)
  }
}

/** Three units in ten are of a weak batch, which wears out ten times sooner. */
export const twoPopulations: Truth = share => {
  const wearOut = truthOf('weibull', 4)
  return share < 0.3 ? wearOut(share / 0.3) / 10 : wearOut((share - 0.3) / 0.7)
}

type Unit = Omit<Observation, 'quantity'>
/** What is recorded of a unit with a given life. */
type Plan = (life: number, truth: Truth, random: Random) => Unit

const watched = (life: number, end: number): Unit => ({
  time: Math.min(life, end),
  failed: life <= end
})

function inspected(life: number, inspections: readonly number[]): Unit {
  const found = inspections.findIndex(time => life <= time)
  if (found === -1) return { time: inspections[inspections.length - 1], failed: false }
  return { time: inspections[found], lastWorking: inspections[found - 1] ?? 0, failed: true }
}

const multiples = (step: number, factors: readonly number[]): number[] =>
  factors.map(factor => factor * step)

/** To a quarter of the median life, and never to 0. */
function rounded({ time, failed }: Unit, truth: Truth, round: (value: number) => number): Unit {
  const step = truth(0.5) / 4
  return { time: step * Math.max(1, round(time / step)), failed }
}

export const PLANS: Readonly<Record<string, Plan>> = {
  complete: life => watched(life, Infinity),
  'stopped at 50% failed': (life, truth) => watched(life, truth(0.5)),
  'stopped at 10% failed': (life, truth) => watched(life, truth(0.1)),
  'random withdrawals': (life, truth, random) => watched(life, truth(random())),
  'common inspections': (life, truth) =>
    inspected(life, multiples(truth(0.9) / 6, [1, 2, 3, 4, 5, 6])),
  'uneven inspections': (life, truth, random) =>
    inspected(life, multiples((truth(0.8) * (0.5 + random())) / 4, [1, 2, 3, 4])),
  'one inspection each': (life, truth, random) => inspected(life, [truth(random())]),
  'late entry': (life, truth, random) => {
    const entry = truth(0.6 * random())
    return { ...watched(life, entry + truth(0.7)), entry }
  },
  'rounded to nearest': (life, truth) => rounded(watched(life, Infinity), truth, Math.round),
  'rounded up, with withdrawals': (life, truth, random) =>
    rounded(watched(life, truth(random())), truth, Math.ceil),
  'grouped counts': (life, truth) => {
    const { time, failed } = inspected(life, multiples(truth(0.8) / 10, [1, 2, 4, 7, 10]))
    return { time, failed }
  }
}

export function drawTest(truth: Truth, plan: Plan, units: number, random: Random): LifeData {
  const seen: Observation[] = []
  while (seen.length < units) {
    const life = truth(random())
    const unit = plan(life, truth, random)
    // A unit that failed before it would have entered is never seen.
    if (life > (unit.entry ?? 0)) seen.push({ ...unit, quantity: 1 })
  }
  return tally(seen)
}

export interface Case {
  readonly truth: Truth
  readonly fitted: FittedMethod
  readonly plan: string
  readonly units: number
}

export function shareRejected(
  { truth, fitted, plan, units }: Case,
  tests: number,
  random: Random
): number {
  let rejected = 0
  for (let test = 0; test < tests; test++)
    if (testFit(fitted, drawTest(truth, PLANS[plan], units, random)).rejected) rejected++
  return rejected / tests
}

export const RIGHT_FITS: Readonly<Record<string, Pick<Case, 'truth' | 'fitted'>>> = {
  exponential: { truth: truthOf('exponential'), fitted: { method: 'exponential' } },
  'weibull 0.7': { truth: truthOf('weibull', 0.7), fitted: { method: 'weibull' } },
  'weibull 3': { truth: truthOf('weibull', 3), fitted: { method: 'weibull' } },
  'lognormal 0.8': { truth: truthOf('lognormal', 0.8), fitted: { method: 'lognormal' } },
  'gamma 2': { truth: truthOf('gamma', 2), fitted: { method: 'gamma' } },
  'known shape 2': { truth: truthOf('weibull', 2), fitted: { method: 'weibull', shape: 2 } }
}

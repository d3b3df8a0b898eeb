/** Measures how often a fit is rejected, rightly and wrongly. `-- 200` draws 200 tests a case. */
import { seededRandom } from '../seeded-random.ts'
import { type Case, PLANS, RIGHT_FITS, shareRejected, truthOf, twoPopulations } from './study.ts'

const TESTS = Number(process.argv.at(2) ?? 400)
const random = seededRandom(1)
const SIZES = [10, 30, 300]
const MOST_FALSE_ALARMS = 0.03
const LEAST_POWER = 0.95

const WRONG_FITS: Readonly<Record<string, Pick<Case, 'truth' | 'fitted'>>> = {
  'exponential to weibull 3': { truth: truthOf('weibull', 3), fitted: { method: 'exponential' } },
  'known shape 1.5 to weibull 3': {
    truth: truthOf('weibull', 3),
    fitted: { method: 'weibull', shape: 1.5 }
  },
  'weibull to lognormal 0.8': { truth: truthOf('lognormal', 0.8), fitted: { method: 'weibull' } },
  'weibull to two populations': { truth: twoPopulations, fitted: { method: 'weibull' } }
}

function measure(name: string, fit: Pick<Case, 'truth' | 'fitted'>, plan: string): number[] {
  const shares = SIZES.map(units => shareRejected({ ...fit, plan, units }, TESTS, random))
  const cells = shares.map(share => (100 * share).toFixed(1))
  console.log(`| ${[name, plan, ...cells].join(' | ')} |`)
  return shares
}

console.log(`Of ${TESTS} simulated tests, the % rejected at ${SIZES.join(', ')} units.\n`)
const [[, power]] = Object.entries(WRONG_FITS).flatMap(([name, fit]) =>
  ['complete', 'random withdrawals', 'common inspections'].map(plan => measure(name, fit, plan))
)
const falseAlarms = Object.entries(RIGHT_FITS).flatMap(([name, fit]) =>
  Object.keys(PLANS).flatMap(plan => measure(name, fit, plan))
)
const worst = Math.max(...falseAlarms)
const mean = falseAlarms.reduce((sum, share) => sum + share) / falseAlarms.length
console.log(
  `\nThe right family: ${(100 * mean).toFixed(1)}% on average, ${(100 * worst).toFixed(1)}% at most.`
)
if (worst > MOST_FALSE_ALARMS || power < LEAST_POWER) process.exitCode = 1

/** Open-PSA's laws of time, applied to arguments that have been read. */
import { refusal } from '../../../reliability/diagnostic.ts'
import type { InputError } from '../../../reliability/input-error.ts'
import { type Chances, chancesOfHazard } from '../../../reliability/law.ts'
import { canonical, type Service } from '../../../reliability/service/service.ts'
import type { XmlElement } from '../../formats/xml-file.ts'
import { tagOf } from './elements.ts'
import {
  definitionOf,
  type Expression,
  isAlways,
  operandOf,
  refuseCount,
  restorationsOf
} from './expression.ts'
import { underRepair, underTests } from './restored.ts'
import { checkPower, checkUnitsAreClear, dimensionOf } from './units.ts'
import { onCalendar, usageOfLaw } from './usage.ts'

type ChancesAt = (time: number, ...values: number[]) => Chances

interface BuiltInLaw {
  /** The power of time in each argument before the time. */
  readonly powers: readonly number[]
  readonly chances: ChancesAt
  /** The arguments of the lifetime itself, and its chances by them. */
  readonly life: { readonly of: readonly number[]; readonly chances: ChancesAt }
  /** Its tests and repair, on the clock of its last argument. */
  readonly restoration?: (...values: number[]) => Service | undefined
}

const exponential: ChancesAt = (time, rate) => chancesOfHazard(rate * time)
const weibull: ChancesAt = (time, scale, shape, shift) =>
  chancesOfHazard(scale > 0 && shape > 0 ? (Math.max(0, time - shift) / scale) ** shape : NaN)
const BY_FIRST_RATE = { of: [0], chances: exponential }

const TESTED_AND_REPAIRED: BuiltInLaw = {
  powers: [-1, -1, 1, 1],
  chances: (time, rate, repairRate, interval, first) =>
    repairRate === 0
      ? exponential(time, rate)
      : underTests(time, rate, repairRate, interval, first),
  life: BY_FIRST_RATE,
  restoration: (_, repairRate, proofTest, firstTest) =>
    repairRate === 0 ? undefined : { proofTest, firstTest, repair: 1 / repairRate }
}

/** Each law's forms, which differ in their number of arguments. */
const LAWS = new Map<string, readonly BuiltInLaw[]>([
  ['exponential', [{ powers: [-1], chances: exponential, life: BY_FIRST_RATE }]],
  ['Weibull', [{ powers: [1, 0, 1], chances: weibull, life: { of: [0, 1, 2], chances: weibull } }]],
  [
    'GLM',
    [
      {
        powers: [0, -1, -1],
        chances: (time, onDemand, rate, repairRate) =>
          repairRate === 0
            ? chancesOfHazard(rate * time - Math.log1p(-onDemand))
            : underRepair(time, onDemand, rate, repairRate),
        life: { of: [1], chances: exponential },
        restoration: (_, __, repairRate) =>
          repairRate === 0 ? undefined : { repair: 1 / repairRate }
      }
    ]
  ],
  [
    'periodic-test',
    [
      {
        powers: [-1, 1, 1],
        chances: (time, rate, interval, first) => underTests(time, rate, Infinity, interval, first),
        life: BY_FIRST_RATE,
        restoration: (_, proofTest, firstTest) => ({ proofTest, firstTest })
      },
      TESTED_AND_REPAIRED
    ]
  ]
])

const FULL_TEST_ARGUMENTS = 11
/** In the full <periodic-test>. With no duration, the rate and the state under test have no say. */
const TEST_EXTRAS = [
  { index: 6, neutral: 0, spoken: 'takes time' },
  { index: 8, neutral: 1, spoken: 'misses faults' },
  { index: 5, neutral: 0, spoken: 'can fail the part' },
  { index: 9, neutral: 0, spoken: 'is followed by a restart that can fail' }
]
/** The code of a refusal of tests or repair. */
export const UNUSABLE_LAW = 'unusable-law'

export const isBuiltInLaw = (element: XmlElement): boolean => LAWS.has(element.tag)

export function builtInLaw(element: XmlElement, written: readonly Expression[]): Expression {
  const isFullTest = element.tag === 'periodic-test' && written.length === FULL_TEST_ARGUMENTS
  const inputs = isFullTest ? withoutExtras(element, written) : written
  const law = formFor(element, inputs.length)
  const { powers } = law
  const values = inputs.slice(0, -1)
  const duration = inputs[powers.length]
  const dimension = dimensionOf(element, inputs)
  inputs.forEach((input, index) => {
    checkPower(element, input, powers.at(index) ?? 1)
  })
  const withTime = inputs.filter((_, index) => powers.at(index) !== 0)
  checkUnitsAreClear(element, withTime.map(operandOf))
  const restoration = restorationOf(element, law, values, duration)

  const chances = (time: number): Chances =>
    law.chances(duration.at(time), ...values.map(value => value.at(time)))
  // With a rate of 0, the time has no say.
  const neverFails = element.tag === 'exponential' && isAlways(values[0], 0)
  const constant = neverFails || inputs.every(input => input.constant)
  const ofLife = law.life.of.map(index => values[index])
  const life = {
    constant: false,
    at: (time: number) => law.life.chances(time, ...ofLife.map(value => value.at(time))),
    definition: definitionOf('life', ofLife)
  }
  const usage =
    element.tag === 'GLM' && !isAlways(values[0], 0)
      ? { beyondService: 'a chance of failing on demand' }
      : usageOfLaw(ofLife, duration, restoration)
  const own = restoration && !constant && canonical(onCalendar(restoration, duration.at(1)))
  return {
    ...dimension,
    at: time => chances(time).failing,
    chances,
    constant,
    definition: definitionOf(element.tag, inputs),
    fixedTime: constant && !neverFails,
    restorations: own ? [own] : restorationsOf(inputs),
    usage: { ...usage, life }
  }
}

function formFor(element: XmlElement, count: number): BuiltInLaw {
  const forms = LAWS.get(element.tag) ?? []
  const form = forms.find(({ powers }) => powers.length + 1 === count)
  if (form !== undefined) return form
  const counts = forms.map(({ powers }) => powers.length + 1).join(', ')
  const [wanted, before] =
    element.tag === 'periodic-test'
      ? [`${counts} or ${FULL_TEST_ARGUMENTS}`, 'The shortest has rate, interval and first test']
      : [counts, '<Weibull> has scale, shape and a shift in time']
  const hint = `The last is the time, as <system-mission-time/>. ${before} before it.`
  return refuseCount(element, count, wanted, hint)
}

const unusable = (element: XmlElement, problem: string, hint: string): InputError =>
  refusal(UNUSABLE_LAW, `${tagOf(element)} ${problem}`, hint, element.place)

function withoutExtras(element: XmlElement, inputs: readonly Expression[]): Expression[] {
  const extra = TEST_EXTRAS.find(({ index, neutral }) => !isAlways(inputs[index], neutral))
  if (extra === undefined) return [0, 2, 3, 4, 10].map(index => inputs[index])
  const hint =
    `Only tests that are instant and perfect are supported. Make argument ${extra.index + 1} ` +
    `${extra.neutral}, and write its effect as a basic event of its own, under an <or> with this one.`
  throw unusable(element, `has a test that ${extra.spoken}`, hint)
}

/** A curve's average needs the instants of the tests, so they must be plain to see. */
function restorationOf(
  element: XmlElement,
  { restoration, powers }: BuiltInLaw,
  values: readonly Expression[],
  duration: Expression
): Service | undefined {
  const numbers = values.map(value => value.at(0))
  const found = restoration?.(...numbers)
  const rates = values.filter((_, index) => powers[index] === -1)
  const hasVaryingRepair = rates.length > 1 && !rates[1].constant
  if (found === undefined && !hasVaryingRepair) return undefined
  const isSteady = duration.constant || (duration.timeFactors !== undefined && duration.at(1) > 0)
  if (!isSteady || values.some(value => !value.constant)) {
    const hint =
      'Make its last argument <system-mission-time/> or a multiple of it, and the others constant.'
    throw unusable(element, 'has tests or repair together with arithmetic on the time', hint)
  }
  if (found?.proofTest !== 0 && numbers.every(number => number >= 0 && number < Infinity))
    return found
  const hint = 'Correct it, and check the order of the arguments.'
  throw unusable(element, 'has a negative or infinite argument, or a test interval of 0', hint)
}

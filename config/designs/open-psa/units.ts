/** The units that Open-PSA's parameters may state, and the way from them to the design's. */
import { refusal } from '../../../reliability/diagnostic.ts'
import { convertTimes, sameUnit } from '../../units.ts'
import { quote } from '../../formats/wording.ts'
import type { XmlElement } from '../../formats/xml-file.ts'
import { tagOf } from './elements.ts'

export interface PsaUnit {
  readonly time: string
  /** 1 for a time, and −1 for a rate. */
  readonly power: number
  readonly factor: number
}

const OF_NO_TIME = ['bool', 'int', 'float', 'demands', 'unitless']
const OF_TIME = new Map<string, PsaUnit>([
  ['hours', { time: 'hours', power: 1, factor: 1 }],
  ['years', { time: 'years', power: 1, factor: 1 }],
  ['hours-1', { time: 'hours', power: -1, factor: 1 }],
  ['years-1', { time: 'years', power: -1, factor: 1 }],
  ['fit', { time: 'hours', power: -1, factor: 1e-9 }]
])

/** Undefined unless the element states a unit of time, or of rate. */
export function unitOf(element: XmlElement): PsaUnit | undefined {
  const text = element.attributes.get('unit')
  if (text === undefined || OF_NO_TIME.includes(text.toLowerCase())) return undefined
  const unit = OF_TIME.get(text.toLowerCase())
  if (unit !== undefined) return unit
  const hint = `Use one of: ${[...OF_TIME.keys(), 'float', 'demands'].join(', ')}.`
  throw refusal('unknown-unit', `Open-PSA has no unit ${quote(text)}`, hint, element.place)
}

/** Whether a unit counts time otherwise than the design does. */
export const isForeign = ({ time }: PsaUnit, target = 'hours'): boolean => !sameUnit(time, target)

/** What a value in the element's unit is multiplied by. */
export function scaleOf(unit: PsaUnit, element: XmlElement, target?: string): number {
  if (!isForeign(unit, target) && unit.factor === 1) return 1
  const stated = `this is in ${quote(element.attributes.get('unit') ?? '')}`
  if (target === undefined) {
    const problem = `${stated}, but the design states no unit to convert it to`
    const hint =
      'Add "unit: hours" to design.yaml, or whichever unit the plain numbers of the file are in.'
    throw refusal('no-unit', problem, hint, element.place)
  }
  try {
    return unit.factor * convertTimes([1], unit.time, target)[0] ** unit.power
  } catch {
    const problem = `${stated}, which cannot be converted to the design's unit, ${quote(target)}`
    throw refusal('units-differ', problem, 'Correct the one that is wrong.', element.place)
  }
}

/** What is known of the units in an expression. */
export interface Dimension {
  /** The power of time in its unit, where the file shows that. */
  readonly power?: number
  /** A parameter in it has been converted to the design's unit. */
  readonly converted?: boolean
  /** And from another unit of time, so that a plain number beside it could be in either. */
  readonly foreign?: boolean
  /** It has a plain factor so far from 1 that it may be the file's own change of unit. */
  readonly rescaled?: boolean
  /** Those that its parameters and the mission time state. */
  readonly units?: ReadonlySet<PsaUnit | 'mission'>
}

/** With the value that it has at every time, if it is a number with no unit other than 0. */
export type Operand = Dimension & { readonly plain?: number }

/** A day has 24 hours. Factors for duty and environment are smaller. */
const LARGEST_FACTOR = 20
const TAKE_RATES = ['exponential', 'GLM', 'periodic-test']
const GIVE_PURE_NUMBERS = [...TAKE_RATES, 'Weibull', 'exp', 'log', 'log10', 'pow']
const COMPARISONS = ['lt', 'gt', 'leq', 'geq', 'eq', 'df']

export function dimensionOf(operation: XmlElement, operands: readonly Operand[]): Dimension {
  const multiplies = operation.tag === 'mul' || operation.tag === 'div'
  const isLarge = ({ plain = 1 }: Operand): boolean =>
    Math.abs(Math.log(Math.abs(plain))) > Math.log(LARGEST_FACTOR + 0.01)
  const converted = operands.some(operand => operand.converted)
  const rescaled = operands.some(
    operand => operand.rescaled === true || (multiplies && isLarge(operand))
  )
  if (converted && rescaled) {
    const problem =
      'this seems to change the unit of a parameter, which is also converted by its "unit"'
    const hint =
      'Remove either the factor or the "unit" of the parameter, ' +
      'or make the result a parameter that states its own unit.'
    throw refusal('ambiguous-unit', problem, hint, operation.place)
  }
  // A plain factor may be a time or a rate in the design's unit, unless a conversion shows that the
  // file states its units.
  const isUnknown =
    multiplies && !converted && operands.some(operand => operand.power === undefined)
  const powers = operands.map(operand => operand.power)
  return {
    power: isUnknown ? undefined : powerOf(operation.tag, powers),
    converted,
    rescaled,
    foreign: operands.some(operand => operand.foreign),
    units: new Set(operands.flatMap(operand => [...(operand.units ?? [])]))
  }
}

function powerOf(tag: string, powers: ReadonlyArray<number | undefined>): number | undefined {
  if (GIVE_PURE_NUMBERS.includes(tag) || COMPARISONS.includes(tag)) return undefined
  if (powers.every(power => power === undefined)) return undefined
  if (tag === 'ite' || tag === 'switch') return powers.at(-1)
  if (tag !== 'mul' && tag !== 'div') return powers.find(power => power !== undefined)
  return powers.reduce<number>(
    (sum, power = 0, index) => sum + (tag === 'div' && index > 0 ? -power : power),
    0
  )
}

/**
 * `operands` must be in one unit of time. Beside the mission time, a plain number is in the
 * design's.
 */
export function checkUnitsAreClear(operation: XmlElement, operands: readonly Operand[]): void {
  const takesRate = TAKE_RATES.includes(operation.tag)
  const isRisky = (operand: Operand): boolean =>
    (operand.power ?? 0) !== 0 && (takesRate ? operand.foreign : operand.converted) === true
  if (!operands.some(isRisky) || operands.every(operand => operand.plain === undefined)) return
  const problem =
    `${tagOf(operation)} has a plain number beside a parameter in another unit than the ` +
    `design's, so the number could be in either`
  const hint =
    'Make the number a parameter with a unit. For the time of a law, use <system-mission-time/>.'
  throw refusal('ambiguous-unit', problem, hint, operation.place)
}

/** By their power of time. */
const QUANTITIES = new Map([
  [-1, 'a rate'],
  [0, 'a probability'],
  [1, 'a time']
])

export function checkPower(element: XmlElement, { power }: Dimension, wanted: number): void {
  if (power === undefined || power === wanted) return
  const spoken = (of: number): string => QUANTITIES.get(of) ?? 'something else'
  const problem =
    `${tagOf(element)} needs ${spoken(wanted)}, ` +
    `and by the units of its parameters it is given ${spoken(power)}`
  const hint =
    'Correct the expression or the "unit". ' +
    'A rate becomes a probability through <exponential>, with <system-mission-time/>.'
  throw refusal('wrong-dimension', problem, hint, element.place)
}

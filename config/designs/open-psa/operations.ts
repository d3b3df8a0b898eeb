/** Open-PSA's built-in laws and operations, applied to arguments that have been read. */
import { hash } from 'node:crypto'
import { InputError } from '../../../reliability/input-error.ts'
import { type Chances, chancesOfHazard } from '../../../reliability/law.ts'
import type { XmlElement } from '../../formats/xml-file.ts'
import { RepairError } from '../own-parts.ts'
import { tagOf } from './elements.ts'
import { type Operator, OPERATORS } from './operators.ts'
import {
  checkPower,
  checkUnitsAreClear,
  type Dimension,
  dimensionOf,
  type Operand
} from './units.ts'

export interface Expression extends Dimension {
  readonly at: (time: number) => number
  /** Of a built-in law, whose complement keeps its digits too. */
  readonly chances?: (time: number) => Chances
  /** Of an <exp>. */
  readonly exponent?: Expression
  readonly constant: boolean
  /** Stands for all that it is made of. */
  readonly definition: string
  /** It has a law of time that is given a number in place of the mission time. */
  readonly fixedTime?: boolean
}

interface BuiltInLaw {
  /** The power of time in each argument before the time. */
  readonly powers: readonly number[]
  /** Cumulative. */
  readonly hazard: (time: number, ...values: number[]) => number
}

const LAWS = new Map<string, BuiltInLaw>([
  ['exponential', { powers: [-1], hazard: (time, rate) => rate * time }],
  [
    'Weibull',
    {
      powers: [1, 0, 1],
      hazard: (time, scale, shape, shift) =>
        scale > 0 && shape > 0 ? (Math.max(0, time - shift) / scale) ** shape : NaN
    }
  ],
  [
    'GLM',
    { powers: [0, -1, -1], hazard: (time, onDemand, rate) => rate * time - Math.log1p(-onDemand) }
  ]
])

/** What an element makes of its arguments. Undefined if it is no law and no operator. */
export function operationFor(
  element: XmlElement
): ((inputs: readonly Expression[]) => Expression) | undefined {
  const law = LAWS.get(element.tag)
  if (law !== undefined) return inputs => lawOf(element, law, inputs)
  const operator = OPERATORS.get(element.tag)
  if (operator !== undefined) return inputs => operationOf(element, operator, inputs)
  return undefined
}

function checkCount(element: XmlElement, count: number, least: number, most: number): void {
  if (count >= least && count <= most) return
  const wanted = spokenRange(least, most)
  const hint = LAWS.has(element.tag)
    ? 'The last is the time, as <system-mission-time/>. ' +
      '<Weibull> has scale, shape and a shift in time before it.'
    : 'Add the missing ones, or remove the extra.'
  throw new InputError(
    `${tagOf(element)} takes ${wanted} arguments, and has ${count}`,
    hint,
    element.place
  )
}

function spokenRange(least: number, most: number): string {
  if (least === most) return `${least}`
  return most === Infinity ? `at least ${least}` : `${least} or ${most}`
}

function lawOf(
  element: XmlElement,
  { powers, hazard }: BuiltInLaw,
  inputs: readonly Expression[]
): Expression {
  checkCount(element, inputs.length, powers.length + 1, powers.length + 1)
  const values = inputs.slice(0, -1)
  const duration = inputs[powers.length]
  if (element.tag === 'GLM' && !isZero(values[2]))
    throw repaired('<GLM> is a law with repair', element)
  const dimension = dimensionOf(element, inputs)
  inputs.forEach((input, index) => {
    checkPower(element, input, powers.at(index) ?? 1)
  })
  const withTime = inputs.filter((_, index) => powers.at(index) !== 0)
  checkUnitsAreClear(element, withTime.map(operandOf))
  const chances = (time: number): Chances =>
    chancesOfHazard(hazard(duration.at(time), ...values.map(value => value.at(time))))
  // With a rate of 0, the time has no say.
  const neverFails = element.tag === 'exponential' && isZero(values[0])
  const constant = neverFails || inputs.every(input => input.constant)
  return {
    ...dimension,
    at: time => chances(time).failing,
    chances,
    constant,
    definition: definitionOf(element.tag, inputs),
    fixedTime: constant && !neverFails
  }
}

function operationOf(
  element: XmlElement,
  { least, most, apply, alike }: Operator,
  inputs: readonly Expression[]
): Expression {
  checkCount(element, inputs.length, least, most)
  if (alike === true) checkUnitsAreClear(element, inputs.map(operandOf))
  const [first, second] = inputs
  // 1 − exp(x) is how a law is written out by hand, and would lose a small probability's digits.
  const isComplement =
    element.tag === 'sub' && inputs.length === 2 && first.constant && first.at(0) === 1
  const exponent = isComplement ? second.exponent : undefined
  const at: Expression['at'] =
    exponent === undefined
      ? time => apply(...inputs.map(input => input.at(time)))
      : time => -Math.expm1(exponent.at(time))
  return {
    at,
    exponent: element.tag === 'exp' ? first : undefined,
    constant: inputs.every(input => input.constant),
    definition: definitionOf(element.tag, inputs),
    fixedTime: inputs.some(input => input.fixedTime),
    ...dimensionOf(element, inputs.map(operandOf))
  }
}

/** Hashed, as parameters that are used many times over would make it very long. */
const definitionOf = (tag: string, inputs: readonly Expression[]): string =>
  hash('sha256', JSON.stringify([tag, ...inputs.map(input => input.definition)]))

const isZero = (value: Expression): boolean => value.constant && value.at(0) === 0

function operandOf(value: Expression): Operand {
  const isPlain =
    value.constant &&
    value.power === undefined &&
    value.converted !== true &&
    (value.units?.size ?? 0) === 0 &&
    !isZero(value)
  return { ...value, plain: isPlain ? value.at(0) : undefined }
}

export function repaired(what: string, element: XmlElement): InputError {
  return new RepairError(
    `${what}: it gives unavailability, and the result would be no survival curve`,
    'Give the event a law without repair, such as <exponential>, or a constant probability.',
    element.place
  )
}

/** Open-PSA's expressions, as functions of the mission time in the design's unit. */
import { InputError } from '../../../reliability/input-error.ts'
import { type Chances, chancesOfHazard } from '../../../reliability/law.ts'
import { closest, quote } from '../../formats/wording.ts'
import type { XmlElement } from '../../formats/xml-file.ts'
import { parseDecimal } from '../../formats/yaml/yaml-values.ts'
import { RepairError } from '../own-parts.ts'
import { checkAttributes, contentOf, nameOf, tagOf, truthOf, unsupported } from './elements.ts'
import { type Definition, Names, type PsaModel, type Scoped } from './model.ts'
import { OPERATORS } from './operators.ts'
import {
  checkPower,
  checkUnitsAreClear,
  type Dimension,
  dimensionOf,
  type Operand,
  UnitConverter,
  unitOf
} from './units.ts'

const MAX_DEPTH = 500

export interface Expression extends Dimension {
  readonly at: (time: number) => number
  /** Of a built-in law, whose complement keeps its digits too. */
  readonly chances?: (time: number) => Chances
  /** Of an <exp>. */
  readonly exponent?: Expression
  readonly constant: boolean
  /** It has a law of time that is given a number in place of the mission time. */
  readonly fixedTime?: boolean
}

interface Context {
  readonly scope: string
  readonly depth: number
  /** Whether parameters are left in their own units. */
  readonly asWritten: boolean
}

/** The built-in laws: the power of time in each argument before the time, and the cumulative hazard. */
const LAWS = new Map<
  string,
  { powers: readonly number[]; hazard: (time: number, ...values: number[]) => number }
>([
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

export class Expressions {
  readonly #definitions: readonly Scoped[]
  readonly #units: UnitConverter
  readonly #parameters = new Map<
    Definition,
    { asWritten: Expression; converted: () => Expression } | 'under way'
  >()
  #names: Names | undefined

  constructor(model: PsaModel, unit: string | undefined) {
    this.#definitions = model.parameters
    this.#units = new UnitConverter(unit)
  }

  /** The one expression in an element. */
  inside(element: XmlElement, scope: string): Expression {
    return this.#inside(element, { scope, depth: 0, asWritten: false })
  }

  #inside(element: XmlElement, context: Context): Expression {
    const content = contentOf(element)
    if (content.length !== 1)
      throw new InputError(
        `${tagOf(element)} must hold one expression, and has ${content.length}`,
        'Give it one, such as <float value="0.001"/>.',
        element.place
      )
    return this.#read(content[0], context)
  }

  #read(element: XmlElement, outer: Context): Expression {
    const context = { ...outer, depth: outer.depth + 1 }
    const { tag, place } = element
    if (context.depth > MAX_DEPTH)
      throw new InputError(
        `this expression is nested more than ${MAX_DEPTH} deep`,
        'Work part of it out.',
        place
      )
    if (['float', 'int', 'bool', 'constant'].includes(tag)) return constantIn(element)
    if (tag === 'parameter') return this.#parameter(element, context)
    if (tag === 'system-mission-time' || tag === 'mission-time') return this.#missionTime(element)
    if (tag === 'periodic-test')
      throw repaired('<periodic-test> is a law with periodic tests and repair', element)
    if (tag === 'extern-function')
      throw new InputError(
        '<extern-function> calls a library, and none is loaded',
        'Write the law with arithmetic, or give the event a type.',
        place
      )
    if (!LAWS.has(tag) && !OPERATORS.has(tag))
      throw unsupported(element, [
        'float',
        'parameter',
        'exponential',
        'Weibull',
        'system-mission-time',
        'add',
        'sub',
        'mul',
        'div'
      ])
    checkAttributes(element, [])
    const inputs = argumentsOf(element).map(child => this.#read(child, context))
    return LAWS.has(tag) ? lawOf(element, inputs) : operationOf(element, inputs)
  }

  #missionTime(element: XmlElement): Expression {
    checkAttributes(element, ['unit'])
    const unit = unitOf(element)
    if (unit !== undefined && this.#units.isForeign(unit)) {
      throw new InputError(
        `the mission time is in ${unit.time} here, which is not the design's unit`,
        `Write "unit: ${unit.time}" in design.yaml. The chain's times are converted to it.`,
        element.place
      )
    }
    return { at: time => time, constant: false, power: 1, units: new Set(['mission']) }
  }

  #parameter(reference: XmlElement, context: Context): Expression {
    checkAttributes(reference, ['name', 'unit'])
    const parameter = this.#find(reference, context.scope)
    const { definition } = parameter
    if (unitOf(reference) !== undefined && unitOf(reference) !== unitOf(definition)) {
      throw new InputError(
        `the parameter ${quote(parameter.id)} is used in a unit that its definition does not state`,
        'State the unit in the definition, and the same or none here.',
        reference.place
      )
    }
    let known = this.#parameters.get(parameter)
    if (known === 'under way')
      throw new InputError(
        `the parameter ${quote(parameter.id)} depends on itself`,
        'Give one parameter of the cycle a value.',
        reference.place
      )
    if (known === undefined) {
      this.#parameters.set(parameter, 'under way')
      try {
        known = this.#define(parameter, context.depth)
      } finally {
        this.#parameters.delete(parameter)
      }
      this.#parameters.set(parameter, known)
    }
    return context.asWritten ? known.asWritten : known.converted()
  }

  #define(
    { definition, scope }: Definition,
    depth: number
  ): { asWritten: Expression; converted: () => Expression } {
    checkAttributes(definition, ['name', 'role', 'unit'])
    const unit = unitOf(definition)
    const read = (asWritten: boolean): Expression =>
      remembered(this.#inside(definition, { scope, depth, asWritten }))
    const written = read(true)
    if (unit === undefined) {
      let converted: Expression | undefined
      return { asWritten: written, converted: () => (converted ??= read(false)) }
    }
    const scale = this.#units.scaleOf(unit, definition)
    // Its value is in its own unit, unless it takes in other units and does not convert them itself.
    const isInOwnUnit =
      written.rescaled === true || [...(written.units ?? [])].every(inner => inner === unit)
    const { at, constant } = isInOwnUnit ? scaled(written, scale) : read(false)
    const converted = {
      at,
      constant,
      power: unit.power,
      converted: scale !== 1,
      foreign: this.#units.isForeign(unit)
    }
    return {
      asWritten: { ...scaled(converted, 1 / scale), units: new Set([unit]) },
      converted: () => converted
    }
  }

  #find(reference: XmlElement, scope: string): Definition {
    if (this.#names === undefined) {
      const names = new Names()
      for (const definition of this.#definitions) names.define('parameter', definition)
      this.#names = names
    }
    const name = nameOf(reference)
    const parameter = this.#names.find(name, scope)
    if (parameter !== undefined) return parameter
    const meant = closest(
      name.slice(0, 100),
      this.#names.all.map(({ id }) => id)
    )
    const hint =
      meant === undefined
        ? 'Define it, or list the file that does under "faultTree".'
        : `Did you mean ${quote(meant)}?`
    throw new InputError(`the parameter ${quote(name)} is not defined`, hint, reference.place)
  }
}

const scaled = ({ at, constant }: Expression, factor: number): Expression => ({
  at: time => factor * at(time),
  constant
})

function constantIn(element: XmlElement): Expression {
  checkAttributes(element, ['value'])
  const text = element.attributes.get('value') ?? ''
  const value =
    element.tag === 'bool' || element.tag === 'constant'
      ? Number(truthOf(element))
      : parseDecimal(text)
  if (value === undefined)
    throw new InputError(
      `${quote(text)} is not a number`,
      'Write it like value="2.5e-6", with a decimal point and no unit.',
      element.place
    )
  return { at: () => value, constant: true }
}

/** A histogram's bins and a switch's cases hold two arguments each. */
function argumentsOf(element: XmlElement): XmlElement[] {
  const content = contentOf(element)
  const pairTag = { histogram: 'bin', switch: 'case' }[element.tag]
  if (pairTag === undefined) return content
  const alone = element.tag === 'histogram' ? 0 : content.length - 1
  return content.flatMap((child, index) => {
    if (index === alone) return [child]
    if (child.tag === pairTag && contentOf(child).length === 2) return contentOf(child)
    throw new InputError(
      `${tagOf(element)} needs a <${pairTag}> with two expressions here`,
      'Correct it, or write the value that is meant.',
      child.place
    )
  })
}

function checkCount(element: XmlElement, count: number, least: number, most: number): void {
  if (count >= least && count <= most) return
  const wanted =
    least === most ? least : most === Infinity ? `at least ${least}` : `${least} or ${most}`
  const hint = LAWS.has(element.tag)
    ? 'The last is the time, as <system-mission-time/>. <Weibull> has scale, shape and a shift in time before it.'
    : 'Add the missing ones, or remove the extra.'
  throw new InputError(
    `${tagOf(element)} takes ${wanted} arguments, and has ${count}`,
    hint,
    element.place
  )
}

function lawOf(element: XmlElement, inputs: readonly Expression[]): Expression {
  const { powers, hazard } = LAWS.get(element.tag) ?? { powers: [], hazard: () => NaN }
  checkCount(element, inputs.length, powers.length + 1, powers.length + 1)
  const [values, duration] = [inputs.slice(0, -1), inputs[powers.length]]
  if (element.tag === 'GLM' && !isZero(values[2]))
    throw repaired('<GLM> is a law with repair', element)
  const dimension = dimensionOf(element, inputs)
  inputs.forEach((input, index) => {
    checkPower(element, input, powers.at(index) ?? 1)
  })
  checkUnitsAreClear(element, inputs.filter((_, index) => powers.at(index) !== 0).map(operandOf))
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
    fixedTime: constant && !neverFails
  }
}

function operationOf(element: XmlElement, inputs: readonly Expression[]): Expression {
  const { least, most, apply, alike } = OPERATORS.get(element.tag) ?? {
    least: 0,
    most: 0,
    apply: () => NaN
  }
  checkCount(element, inputs.length, least, most)
  if (alike === true) checkUnitsAreClear(element, inputs.map(operandOf))
  const [first, second] = inputs
  // 1 − exp(x) is how a law is written out by hand, and would lose a small probability's digits.
  const exponent =
    element.tag === 'sub' && inputs.length === 2 && first.constant && first.at(0) === 1
      ? second.exponent
      : undefined
  return {
    at:
      exponent === undefined
        ? time => apply(...inputs.map(input => input.at(time)))
        : time => -Math.expm1(exponent.at(time)),
    exponent: element.tag === 'exp' ? first : undefined,
    constant: inputs.every(input => input.constant),
    fixedTime: inputs.some(input => input.fixedTime),
    ...dimensionOf(element, inputs.map(operandOf))
  }
}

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

function repaired(what: string, element: XmlElement): InputError {
  return new RepairError(
    `${what}: it gives unavailability, and the result would be no survival curve`,
    'Give the event a law without repair, such as <exponential>, or a constant probability.',
    element.place
  )
}

/** Parameters that each use the one before twice would otherwise take exponential time. */
function remembered(value: Expression): Expression {
  let last: { time: number; value: number } | undefined
  const at = (time: number): number => {
    if (last === undefined || (last.time !== time && !value.constant))
      last = { time, value: value.at(time) }
    return last.value
  }
  return { ...value, at }
}

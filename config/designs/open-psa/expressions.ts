/** Open-PSA's expressions, as functions of the mission time in the design's unit. */
import { InputError } from '../../../reliability/input-error.ts'
import { type Chances, chancesOfHazard } from '../../../reliability/law.ts'
import { closest, quote } from '../../wording.ts'
import type { XmlElement } from '../../xml-file.ts'
import { parseDecimal } from '../../yaml/yaml-values.ts'
import { RepairError } from '../own-parts.ts'
import { checkAttributes, contentOf, nameOf, tagOf, truthOf, unsupported } from './elements.ts'
import { type Definition, Names, type PsaModel, type Scoped } from './model.ts'
import { OPERATORS } from './operators.ts'
import { isConversionFactor, UnitConverter, unitOf } from './units.ts'

const MAX_DEPTH = 500

export interface Expression {
  readonly at: (time: number) => number
  /** Of a built-in law, whose complement keeps its digits too. */
  readonly chances?: (time: number) => Chances
  /** Of an <exp>. */
  readonly exponent?: Expression
  readonly constant: boolean
  /** It has a law of time that is given a number in place of the mission time. */
  readonly fixedTime?: boolean
  /** The power of time in its unit, where the file states that. */
  readonly power?: number
  /** A parameter in it has been converted to the design's unit. */
  readonly converted?: boolean
  /** And from another unit of time, so that a plain number beside it could be in either. */
  readonly foreign?: boolean
}

/** The built-in laws: their arguments before the time, and the cumulative hazard. */
const LAWS = new Map<string, { count: number, hazard: (time: number, ...values: number[]) => number }>([
  ['exponential', { count: 1, hazard: (time, rate) => rate * time }],
  ['Weibull', { count: 3, hazard: (time, scale, shape, shift) => scale > 0 && shape > 0 ? (Math.max(0, time - shift) / scale) ** shape : NaN }],
  ['GLM', { count: 3, hazard: (time, onDemand, rate) => rate * time - Math.log1p(-onDemand) }]
])

export class Expressions {
  readonly #definitions: readonly Scoped[]
  readonly #units: UnitConverter
  readonly #parameters = new Map<Definition, Expression | 'under way'>()
  #names: Names | undefined

  constructor (model: PsaModel, unit: string | undefined) {
    this.#definitions = model.parameters
    this.#units = new UnitConverter(unit)
  }

  /** The one expression in an element. */
  inside (element: XmlElement, scope: string, depth = 0): Expression {
    const content = contentOf(element)
    if (content.length !== 1) throw new InputError(`${tagOf(element)} must hold one expression, and has ${content.length}`, 'Give it one, such as <float value="0.001"/>.', element.place)
    return this.#read(content[0], scope, depth + 1)
  }

  #read (element: XmlElement, scope: string, depth: number): Expression {
    const { tag, place } = element
    if (depth > MAX_DEPTH) throw new InputError(`this expression is nested more than ${MAX_DEPTH} deep`, 'Work part of it out.', place)
    if (['float', 'int', 'bool', 'constant'].includes(tag)) return constantIn(element)
    if (tag === 'parameter') return this.#parameter(element, scope, depth)
    if (tag === 'system-mission-time' || tag === 'mission-time') return this.#missionTime(element)
    if (tag === 'periodic-test') throw repaired('<periodic-test> is a law with periodic tests and repair', element)
    if (tag === 'extern-function') throw new InputError('<extern-function> calls a library, and none is loaded', 'Write the law with arithmetic, or give the event a type.', place)
    if (!LAWS.has(tag) && !OPERATORS.has(tag)) throw unsupported(element, ['float', 'parameter', 'exponential', 'Weibull', 'system-mission-time', 'add', 'sub', 'mul', 'div'])
    checkAttributes(element, [])
    const inputs = argumentsOf(element).map(child => this.#read(child, scope, depth + 1))
    return LAWS.has(tag) ? lawOf(element, inputs) : operationOf(element, inputs)
  }

  #missionTime (element: XmlElement): Expression {
    checkAttributes(element, ['unit'])
    const unit = unitOf(element)
    if (unit !== undefined && this.#units.isForeign(unit)) {
      throw new InputError(`the mission time is in ${unit.time} here, which is not the design's unit`, `Write "unit: ${unit.time}" in design.yaml. The chain's times are converted to it.`, element.place)
    }
    return { at: time => time, constant: false, power: 1 }
  }

  #parameter (reference: XmlElement, scope: string, depth: number): Expression {
    checkAttributes(reference, ['name', 'unit'])
    const parameter = this.#find(reference, scope)
    const { definition } = parameter
    if (unitOf(reference) !== undefined && unitOf(reference) !== unitOf(definition)) {
      throw new InputError(`the parameter ${quote(parameter.id)} is used in a unit that its definition does not state`, 'State the unit in the definition, and the same or none here.', reference.place)
    }
    const known = this.#parameters.get(parameter)
    if (known === 'under way') throw new InputError(`the parameter ${quote(parameter.id)} depends on itself`, 'Give one parameter of the cycle a value.', reference.place)
    if (known !== undefined) return known
    this.#parameters.set(parameter, 'under way')
    try {
      checkAttributes(definition, ['name', 'role', 'unit'])
      const value = remembered(this.#inDesignUnit(this.inside(definition, parameter.scope, depth), definition))
      this.#parameters.set(parameter, value)
      return value
    } catch (error) {
      this.#parameters.delete(parameter)
      throw error
    }
  }

  #find (reference: XmlElement, scope: string): Definition {
    if (this.#names === undefined) {
      const names = new Names()
      for (const definition of this.#definitions) names.define('parameter', definition)
      this.#names = names
    }
    const name = nameOf(reference)
    const parameter = this.#names.find(name, scope)
    if (parameter !== undefined) return parameter
    const meant = closest(name.slice(0, 100), this.#names.all.map(({ id }) => id))
    const hint = meant === undefined ? 'Define it, or list the file that does under "faultTree".' : `Did you mean ${quote(meant)}?`
    throw new InputError(`the parameter ${quote(name)} is not defined`, hint, reference.place)
  }

  #inDesignUnit (value: Expression, definition: XmlElement): Expression {
    const unit = unitOf(definition)
    if (unit === undefined) return value
    const scale = this.#units.scaleOf(unit, definition)
    // What is made of quantities with units is in the design's unit already.
    if (value.power !== undefined) return scale === 1 ? value : { ...value, converted: true }
    return { at: time => scale * value.at(time), constant: value.constant, power: unit.power, converted: scale !== 1, foreign: this.#units.isForeign(unit) }
  }
}

function constantIn (element: XmlElement): Expression {
  checkAttributes(element, ['value'])
  const text = element.attributes.get('value') ?? ''
  const value = element.tag === 'bool' || element.tag === 'constant' ? Number(truthOf(element)) : parseDecimal(text)
  if (value === undefined) throw new InputError(`${quote(text)} is not a number`, 'Write it like value="2.5e-6", with a decimal point and no unit.', element.place)
  return { at: () => value, constant: true }
}

/** A histogram's bins and a switch's cases hold two arguments each. */
function argumentsOf (element: XmlElement): XmlElement[] {
  const content = contentOf(element)
  const pairTag = { histogram: 'bin', switch: 'case' }[element.tag]
  if (pairTag === undefined) return content
  const alone = element.tag === 'histogram' ? 0 : content.length - 1
  return content.flatMap((child, index) => {
    if (index === alone) return [child]
    if (child.tag === pairTag && contentOf(child).length === 2) return contentOf(child)
    throw new InputError(`${tagOf(element)} needs a <${pairTag}> with two expressions here`, 'Correct it, or write the value that is meant.', child.place)
  })
}

function checkCount (element: XmlElement, count: number, least: number, most: number): void {
  if (count >= least && count <= most) return
  const wanted = least === most ? least : most === Infinity ? `at least ${least}` : `${least} or ${most}`
  const hint = LAWS.has(element.tag) ? 'The last is the time, as <system-mission-time/>. <Weibull> has scale, shape and a shift in time before it.' : 'Add the missing ones, or remove the extra.'
  throw new InputError(`${tagOf(element)} takes ${wanted} arguments, and has ${count}`, hint, element.place)
}

function lawOf (element: XmlElement, inputs: readonly Expression[]): Expression {
  const { count, hazard } = LAWS.get(element.tag) ?? { count: 0, hazard: () => NaN }
  checkCount(element, inputs.length, count + 1, count + 1)
  const [values, duration] = [inputs.slice(0, count), inputs[count]]
  if (element.tag === 'GLM' && !isZero(values[2])) throw repaired('<GLM> is a law with repair', element)
  checkUnitsAreClear(element, element.tag === 'Weibull' ? [values[0], values[2], duration] : [values[element.tag === 'GLM' ? 1 : 0], duration], duration)
  const chances = (time: number): Chances => chancesOfHazard(hazard(duration.at(time), ...values.map(value => value.at(time))))
  // With a rate of 0, the time has no say.
  const neverFails = element.tag === 'exponential' && isZero(values[0])
  const constant = neverFails || inputs.every(input => input.constant)
  return { at: time => chances(time).failing, chances, constant, fixedTime: constant && !neverFails }
}

function operationOf (element: XmlElement, inputs: readonly Expression[]): Expression {
  const { least, most, apply, alike } = OPERATORS.get(element.tag) ?? { least: 0, most: 0, apply: () => NaN }
  checkCount(element, inputs.length, least, most)
  if (alike === true) checkUnitsAreClear(element, inputs)
  const multiplies = element.tag === 'mul' || element.tag === 'div'
  const converted = inputs.some(input => input.converted)
  if (multiplies && converted && inputs.some(input => isPlain(input) && isConversionFactor(input.at(0)))) {
    throw new InputError('this seems to change the unit of a parameter, which is also converted by its "unit"', 'Remove either this factor or the "unit" of the parameter.', element.place)
  }
  const [first, second] = inputs
  // 1 − exp(x) is how a law is written out by hand, and would lose a small probability's digits.
  const exponent = element.tag === 'sub' && inputs.length === 2 && first.constant && first.at(0) === 1 ? second.exponent : undefined
  return {
    at: exponent === undefined ? time => apply(...inputs.map(input => input.at(time))) : time => -Math.expm1(exponent.at(time)),
    exponent: element.tag === 'exp' ? first : undefined,
    constant: inputs.every(input => input.constant),
    fixedTime: inputs.some(input => input.fixedTime),
    power: powerOf(element.tag, inputs),
    converted,
    foreign: inputs.some(input => input.foreign)
  }
}

function powerOf (tag: string, inputs: readonly Expression[]): number | undefined {
  const powers = inputs.map(input => input.power)
  if (powers.every(power => power === undefined)) return undefined
  if (tag === 'mul' || tag === 'div') return powers.reduce<number>((sum, power = 0, index) => sum + (tag === 'div' && index > 0 ? -power : power), 0)
  return ['exp', 'log', 'log10', 'pow'].includes(tag) ? 0 : powers.find(power => power !== undefined)
}

const isZero = (value: Expression): boolean => value.constant && value.at(0) === 0
const isPlain = (value: Expression): boolean => value.constant && value.power === undefined && !isZero(value)

/** `quantities` must be in one unit of time. Beside the mission time, a plain number is in the design's. */
function checkUnitsAreClear (element: XmlElement, quantities: readonly Expression[], duration?: Expression): void {
  const hasForeign = quantities.some(quantity => quantity.foreign === true && quantity.power !== 0)
  if (!hasForeign || !quantities.some(isPlain)) return
  throw new InputError(
    `${tagOf(element)} has a plain number beside a parameter in another unit than the design's, so the number could be in either`,
    duration !== undefined && isPlain(duration) ? 'Use <system-mission-time/>, or make the time a parameter with a unit.' : 'Make the number a parameter with a unit.',
    element.place
  )
}

function repaired (what: string, element: XmlElement): InputError {
  return new RepairError(`${what}: it gives unavailability, and the result would be no survival curve`, 'Give the event a law without repair, such as <exponential>, or a constant probability.', element.place)
}

/** Parameters that each use the one before twice would otherwise take exponential time. */
function remembered (value: Expression): Expression {
  let last: { time: number, value: number } | undefined
  const at = (time: number): number => {
    if (last === undefined || (last.time !== time && !value.constant)) last = { time, value: value.at(time) }
    return last.value
  }
  return { ...value, at }
}

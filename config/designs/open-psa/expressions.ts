/** Open-PSA's expressions, as functions of the mission time in the design's unit. */
import { refusal } from '../../../reliability/diagnostic.ts'
import { didYouMean, quote } from '../../formats/wording.ts'
import type { XmlElement } from '../../formats/xml-file.ts'
import { parseDecimal } from '../../formats/yaml/yaml-values.ts'
import { checkAttributes, contentOf, nameOf, tagOf, truthOf, unsupported } from './elements.ts'
import type { Expression } from './expression.ts'
import { type Definition, Names, type PsaModel, type Scoped } from './model.ts'
import { operationFor } from './operations.ts'
import { isForeign, scaleOf, unitOf } from './units.ts'

const MAX_DEPTH = 500
const USUAL_TAGS = [
  'float',
  'parameter',
  'exponential',
  'Weibull',
  'GLM',
  'periodic-test',
  'system-mission-time',
  'add',
  'sub',
  'mul',
  'div'
]

interface Context {
  readonly scope: string
  readonly depth: number
  /** Whether parameters are left in their own units. */
  readonly asWritten: boolean
}

interface Parameter {
  readonly asWritten: Expression
  readonly converted: () => Expression
}

export class Expressions {
  readonly #definitions: readonly Scoped[]
  readonly #unit: string | undefined
  readonly #parameters = new Map<Definition, Parameter | 'under way'>()
  #names: Names | undefined

  constructor(model: PsaModel, unit: string | undefined) {
    this.#definitions = model.parameters
    this.#unit = unit
  }

  /** The one expression in an element. */
  inside(element: XmlElement, scope: string, depth = 0, asWritten = false): Expression {
    const content = contentOf(element)
    if (content.length !== 1) {
      const problem = `${tagOf(element)} must hold one expression, and has ${content.length}`
      const hint = 'Give it one, such as <float value="0.001"/>.'
      throw refusal('wrong-input-count', problem, hint, element.place)
    }
    return this.#read(content[0], { scope, depth, asWritten })
  }

  #read(element: XmlElement, outer: Context): Expression {
    const context = { ...outer, depth: outer.depth + 1 }
    const { tag, place } = element
    if (context.depth > MAX_DEPTH) {
      const problem = `this expression is nested more than ${MAX_DEPTH} deep`
      throw refusal('too-large', problem, 'Work part of it out.', place)
    }
    if (['float', 'int', 'bool', 'constant'].includes(tag)) return constantIn(element)
    if (tag === 'parameter') return this.#parameter(element, context)
    if (tag === 'system-mission-time' || tag === 'mission-time') return this.#missionTime(element)
    if (tag === 'extern-function') {
      const problem = '<extern-function> calls a library, and none is loaded'
      const hint = 'Write the law with arithmetic, or give the event a type.'
      throw refusal('unsupported-element', problem, hint, place)
    }
    const operation = operationFor(element)
    if (operation === undefined) throw unsupported(element, USUAL_TAGS)
    checkAttributes(element, [])
    const inputs = argumentsOf(element).map(child => this.#read(child, context))
    return operation(inputs)
  }

  #missionTime(element: XmlElement): Expression {
    checkAttributes(element, ['unit'])
    const unit = unitOf(element)
    if (unit !== undefined && isForeign(unit, this.#unit)) {
      const problem = `the mission time is in ${unit.time} here, which is not the design's unit`
      const hint =
        `Write "unit: ${unit.time}" in design.yaml. ` + `The chain's times are converted to it.`
      throw refusal('units-differ', problem, hint, element.place)
    }
    return {
      at: time => time,
      constant: false,
      definition: 'time',
      timeFactors: 0,
      power: 1,
      units: new Set(['mission'])
    }
  }

  #parameter(reference: XmlElement, context: Context): Expression {
    checkAttributes(reference, ['name', 'unit'])
    const parameter = this.#find(reference, context.scope)
    const { definition } = parameter
    if (unitOf(reference) !== undefined && unitOf(reference) !== unitOf(definition)) {
      const problem =
        `the parameter ${quote(parameter.id)} is used in a unit ` +
        `that its definition does not state`
      const hint = 'State the unit in the definition, and the same or none here.'
      throw refusal('units-differ', problem, hint, reference.place)
    }
    let known = this.#parameters.get(parameter)
    if (known === 'under way') {
      const problem = `the parameter ${quote(parameter.id)} depends on itself`
      throw refusal('cycle', problem, 'Give one parameter of the cycle a value.', reference.place)
    }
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

  #define({ definition, scope }: Definition, depth: number): Parameter {
    checkAttributes(definition, ['name', 'role', 'unit'])
    const unit = unitOf(definition)
    const read = (asWritten: boolean): Expression =>
      remembered(this.inside(definition, scope, depth, asWritten))
    const written = read(true)
    if (unit === undefined) {
      let converted: Expression | undefined
      return { asWritten: written, converted: () => (converted ??= read(false)) }
    }
    const scale = scaleOf(unit, definition, this.#unit)
    // Its value is in its own unit, unless it takes in other units and does not convert them
    // itself.
    const isInOwnUnit =
      written.rescaled === true || [...(written.units ?? [])].every(inner => inner === unit)
    const inDesignUnit = isInOwnUnit ? scaled(written, scale) : read(false)
    const converted = {
      ...scaled(inDesignUnit, 1),
      power: unit.power,
      converted: scale !== 1,
      foreign: isForeign(unit, this.#unit)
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
    const ids = this.#names.all.map(({ id }) => id)
    const define = 'Define it, or list the file that does under "faultTree".'
    const hint = didYouMean(name.slice(0, 100), ids) ?? define
    const problem = `the parameter ${quote(name)} is not defined`
    throw refusal('undefined-name', problem, hint, reference.place)
  }
}

function scaled(value: Expression, factor: number): Expression {
  const { at, constant, definition, restorations, timeFactors, factored } = value
  return {
    at: time => factor * at(time),
    constant,
    definition: factor === 1 ? definition : `${factor} × ${definition}`,
    restorations,
    timeFactors,
    factored
  }
}

function constantIn(element: XmlElement): Expression {
  checkAttributes(element, ['value'])
  const text = element.attributes.get('value') ?? ''
  const isTruth = element.tag === 'bool' || element.tag === 'constant'
  const value = isTruth ? Number(truthOf(element)) : parseDecimal(text)
  if (value === undefined) {
    const hint = 'Write it like value="2.5e-6", with a decimal point and no unit.'
    throw refusal('bad-attribute', `${quote(text)} is not a number`, hint, element.place)
  }
  return { at: () => value, constant: true, definition: String(value) }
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
    const problem = `${tagOf(element)} needs a <${pairTag}> with two expressions here`
    const hint = 'Correct it, or write the value that is meant.'
    throw refusal('bad-element', problem, hint, child.place)
  })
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

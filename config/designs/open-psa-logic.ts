// The logic of an Open-PSA model: references followed, and failures turned into a formula for working.
import { atLeast, inputsFirst, type Formula } from '../../reliability/structure/formula.ts'
import { InputError, type Place } from '../../reliability/input-error.ts'
import { checkGateInputs } from '../../reliability/size-limits.ts'
import { withPlace, type Mentions } from './design-structure.ts'
import { checkAttributes, contentOf, EVENT_KINDS, nameOf, tagOf, unsupported, type PsaEvent, type PsaModel } from './open-psa.ts'
import { closest, quote } from '../wording.ts'
import type { XmlElement } from '../xml-file.ts'

const REFERENCES = [...EVENT_KINDS, 'event']
const COHERENT = ['and', 'or', 'atleast', 'null']
const NOT_COHERENT = ['not', 'xor', 'nand', 'nor', 'iff', 'imply', 'cardinality']

/** An event's definition, or an element of its formula. */
interface Term {
  readonly element: XmlElement
  readonly owner: PsaEvent
  readonly inputs: Term[]
  /** For a basic event, or a reference to one that the file does not define. */
  component?: string
}

export class PsaLogic {
  /** The gates that no other uses. */
  readonly tops: readonly PsaEvent[]
  readonly #model: PsaModel
  readonly #definitions = new Map<PsaEvent, Term>()

  constructor (model: PsaModel) {
    this.#model = model
    const terms: Term[] = model.events.map(owner => ({ element: owner.definition, owner, inputs: [] }))
    for (const term of terms) this.#definitions.set(term.owner, term)
    const referred = new Set<PsaEvent>()
    // The list grows as it is walked, so that nesting needs no recursion.
    for (const term of terms) {
      const { element, owner } = term
      if (owner.kind === 'basic-event') {
        term.component = owner.id
      } else if (REFERENCES.includes(element.tag)) {
        const event = this.#follow(element, owner)
        if (event === undefined) term.component = nameOf(element)
        else term.inputs.push(this.#termOf(event))
        if (event !== undefined) referred.add(event)
      } else {
        for (const child of operandsOf(element, owner)) {
          const input = { element: child, owner, inputs: [] }
          term.inputs.push(input)
          terms.push(input)
        }
      }
    }
    withPlace({ file: terms[0].element.place.file }, () => checkGateInputs(terms.filter(term => REFERENCES.includes(term.element.tag)).length))
    inputsFirst(this.#definitions.values(), term => term.inputs, refuseCycle)
    this.tops = model.events.filter(event => event.kind === 'gate' && !referred.has(event))
  }

  /**
   * When the system works, which is when `top` does not occur. A basic event needs no definition if the
   * design has it `named` in full, or if the file defines none; otherwise it may well be a slip.
   */
  worksUnless (top: PsaEvent, named: ReadonlySet<string>): { formula: Formula, used: Mentions } {
    const definesNone = this.#model.events.every(event => event.kind !== 'basic-event')
    const used = new Map<string, Place>()
    const works = new Map<Term, Formula>()
    const variable = new Set<Term>()
    for (const term of inputsFirst([this.#termOf(top)], term => term.inputs)) {
      const { element, owner, inputs, component } = term
      if (component !== undefined || inputs.some(input => variable.has(input))) variable.add(term)
      if (component === undefined) {
        // Negating a house event is a switch, and leaves the tree coherent.
        if (NOT_COHERENT.includes(element.tag) && (element.tag !== 'not' || variable.has(term))) throw notCoherent(term)
        works.set(term, combine(element, inputs.map(input => works.get(input) ?? false)))
        continue
      }
      const isKnown = element === owner.definition || named.has(component) || (definesNone && kindOf(element) === 'basic-event')
      if (!isKnown) throw this.#undefined(element)
      if (!used.has(component)) used.set(component, element.place)
      works.set(term, component)
    }
    return { formula: works.get(this.#termOf(top)) ?? false, used }
  }

  #termOf (event: PsaEvent): Term {
    const term = this.#definitions.get(event)
    if (term === undefined) throw new Error('The event is not of this model.')
    return term
  }

  /** Undefined for what may be a basic event without a definition. */
  #follow (reference: XmlElement, owner: PsaEvent): PsaEvent | undefined {
    checkAttributes(reference, ['name', 'type'])
    const [inside] = contentOf(reference)
    if (inside !== undefined) throw new InputError(`${tagOf(reference)} only refers to an event, but has ${tagOf(inside)} inside`, 'Move that to the definition of the event.', inside.place)
    const kind = kindOf(reference)
    if (!REFERENCES.includes(kind)) throw new InputError(`the event type ${quote(kind)} is unknown`, `Use one of: ${EVENT_KINDS.join(', ')}.`, reference.place)
    const event = this.#model.find(nameOf(reference), owner.scope)
    if (event === undefined && (kind === 'gate' || kind === 'house-event')) throw this.#undefined(reference)
    if (event !== undefined && kind !== 'event' && kind !== event.kind) {
      const problem = `${quote(event.id)} is used as a ${spoken(kind)}, but line ${event.definition.place.line} defines it as a ${spoken(event.kind)}`
      throw new InputError(problem, `Refer to it with <${event.kind}>, or correct the name.`, reference.place)
    }
    return event
  }

  #undefined (reference: XmlElement): InputError {
    const [kind, name] = [kindOf(reference), nameOf(reference)]
    const meant = this.#model.events.find(event => event.id.endsWith(`.${name}`))?.id ?? closest(name.slice(0, 100), this.#model.events.map(event => event.id))
    const mend = kind.endsWith('house-event') || kind === 'gate' ? 'Define it in this file.' : 'Define it in this file or, if it is a component, name it in full in "types".'
    return new InputError(`${spoken(kind)} ${quote(name)} is not defined`, meant === undefined ? mend : `Did you mean ${quote(meant)}? ${mend}`, reference.place)
  }
}

const kindOf = (reference: XmlElement): string => (reference.tag === 'event' ? reference.attributes.get('type') : undefined) ?? reference.tag
const spoken = (kind: string): string => kind.replace('-', ' ')
const isConstant = ({ tag }: XmlElement): boolean => tag === 'constant' || tag === 'bool'

function operandsOf (element: XmlElement, owner: PsaEvent): XmlElement[] {
  const operands = contentOf(element)
  const isHouse = element.tag === 'define-house-event'
  const isDefinition = element === owner.definition
  checkAttributes(element, isDefinition ? ['name', 'role'] : isConstant(element) ? ['value'] : ['min', 'max'].slice(0, { atleast: 1, cardinality: 2 }[element.tag] ?? 0))
  for (const operand of operands) {
    if (isConstant(operand) || (!isHouse && [...REFERENCES, ...COHERENT, ...NOT_COHERENT].includes(operand.tag))) continue
    throw unsupported(operand, isHouse ? ['constant'] : ['and', 'or', 'atleast', ...REFERENCES, 'constant'])
  }

  const subject = `${isDefinition ? '' : `${tagOf(element)} in `}${spoken(owner.kind)} ${quote(owner.id)}`
  const most = isConstant(element) ? 0 : isDefinition || element.tag === 'not' || element.tag === 'null' ? 1 : Infinity
  if (operands.length > most) {
    throw new InputError(`${subject} has more inside it than ${most === 0 ? 'its value' : 'one formula'}`, 'Keep one, or join them with <and> or <or>.', operands[most].place)
  }
  if (operands.length === 0 && most > 0 && !isHouse) throw new InputError(`${subject} is empty`, 'Give it its inputs. An undeveloped event is a basic event.', element.place)
  return operands
}

/** Each input and the result say when an event does not occur, so "and" is parallel and "or" is series. */
function combine (element: XmlElement, inputs: readonly Formula[]): Formula {
  if (isConstant(element)) {
    const value = element.attributes.get('value') ?? ''
    if (!/^(true|false|1|0)$/i.test(value)) throw new InputError(`a constant must be true or false, not ${quote(value)}`, 'Write value="true" or value="false".', element.place)
    return /^(false|0)$/i.test(value)
  }
  if (element.tag === 'not') return inputs[0] === false
  if (element.tag === 'and') return atLeast(1, inputs)
  // This covers "or", whatever only passes its input on, and a house event with no value, which does not occur.
  if (element.tag !== 'atleast') return atLeast(inputs.length, inputs)

  const min = element.attributes.get('min') ?? ''
  if (!/^\+?\d+(\.0*)?$/.test(min) || Number(min) < 1 || Number(min) > inputs.length) {
    throw new InputError(`"min" of this <atleast> must be a whole number from 1 to ${inputs.length}, not ${quote(min)}`, 'Give the number of its inputs that must occur.', element.place)
  }
  return atLeast(inputs.length - Number(min) + 1, inputs)
}

function notCoherent ({ element, owner }: Term): InputError {
  return new InputError(
    `the fault tree is not coherent: gate ${quote(owner.id)} uses ${tagOf(element)}`,
    'A survival signature needs a system that no failure can mend. Use only <and>, <or> and <atleast>.',
    element.place
  )
}

function refuseCycle (cycle: Term[]): never {
  const gates = cycle.filter(({ element, owner }) => element === owner.definition).map(({ owner }) => quote(owner.id))
  const shown = gates.length > 8 ? [...gates.slice(0, 4), '...', ...gates.slice(-3)] : gates
  throw new InputError(`the fault tree has a cycle: ${[...shown, gates[0]].join(' -> ')}`, 'No gate may be its own input. Remove one of these links.', cycle[cycle.length - 1].element.place)
}

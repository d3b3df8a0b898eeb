// The logic of an Open-PSA model: references followed, and failures turned into a formula for
// working.
import { refusal } from '../../../reliability/diagnostic.ts'
import type { InputError, Place } from '../../../reliability/input-error.ts'
import { checkGateInputs } from '../../../reliability/size-limits.ts'
import { inputsFirst, type Formula } from '../../../reliability/structure/formula.ts'
import { closest, quote } from '../../formats/wording.ts'
import type { XmlElement } from '../../formats/xml-file.ts'
import { withPlace, type Mentions } from '../design-structure.ts'
import { COHERENT, combine, isConstant, NEGATING } from './connectives.ts'
import {
  checkAttributes,
  contentOf,
  EVENT_KINDS,
  lineOf,
  nameOf,
  REFERENCES,
  tagOf,
  unsupported,
  withDescendants
} from './elements.ts'
import type { Definition, PsaModel, Term } from './model.ts'

const FORMULAS = [...REFERENCES, ...COHERENT, ...NEGATING]
const USUAL_FORMULAS = ['and', 'or', 'atleast', ...REFERENCES, 'constant']

/** The gates that no other uses. It refuses nothing, as a gate may be passed over. */
export function topsOf({ events }: PsaModel): Definition[] {
  const gates = events.ofKind('gate')
  const referred = new Set<Definition | undefined>()
  for (const { definition, scope } of gates) {
    for (const { tag, attributes } of withDescendants(definition)) {
      if (REFERENCES.includes(tag)) referred.add(events.find(attributes.get('name') ?? '', scope))
    }
  }
  return gates.filter(gate => !referred.has(gate))
}

/** The terms below `roots`, each after its inputs. */
export function termsBelow(roots: readonly Definition[], model: PsaModel): Term[] {
  const terms: Term[] = []
  const definitions = new Map<Definition, Term>()
  const newTerm = (element: XmlElement, owner: Definition): Term => {
    const term = { element, owner, inputs: [] }
    terms.push(term)
    return term
  }
  const termOf = (event: Definition): Term => {
    const term = definitions.get(event) ?? newTerm(event.definition, event)
    definitions.set(event, term)
    return term
  }

  const rootTerms = roots.map(termOf)
  // The list grows as it is walked, so that nesting needs no recursion.
  for (const term of terms) {
    const { element, owner } = term
    if (owner.kind === 'basic-event') {
      term.component = owner.id
    } else if (REFERENCES.includes(element.tag)) {
      const event = follow(element, owner, model)
      if (event === undefined) term.component = nameOf(element)
      else term.inputs.push(termOf(event))
    } else {
      for (const child of operandsOf(element, owner)) term.inputs.push(newTerm(child, owner))
    }
  }
  const references = terms.filter(term => REFERENCES.includes(term.element.tag))
  withPlace({ file: roots[0].definition.place.file }, () => checkGateInputs(references.length))
  return inputsFirst(rootTerms, term => term.inputs, refuseCycle)
}

/**
 * When the system works, which is when the last of `terms` does not occur. A basic event needs no
 * definition if the design has it `named` in full, or if the model defines none; otherwise it may
 * well be mistyped.
 */
export function worksUnless(
  terms: readonly Term[],
  model: PsaModel,
  named: (name: string) => boolean
): { formula: Formula; used: Mentions } {
  const definesNone = model.events.all.every(event => event.definition.tag !== 'define-basic-event')
  const used = new Map<string, Place>()
  const works = new Map<Term, Formula>()
  for (const term of terms) {
    const { element, owner, inputs, component } = term
    const inputsWork = inputs.map(input => works.get(input) ?? false)
    works.set(term, component ?? combine(element, inputsWork))
    if (component === undefined) continue
    const isKnown =
      element === owner.definition ||
      named(component) ||
      (definesNone && kindOf(element) === 'basic-event')
    if (!isKnown) throw notDefined(element, model)
    if (!used.has(component)) used.set(component, element.place)
  }
  return { formula: works.get(terms[terms.length - 1]) ?? false, used }
}

/** For a component that is negated and may not be. */
export function notCoherent(component: string, terms: readonly Term[]): InputError {
  const above = new Set<Term>()
  for (const term of terms)
    if (term.component === component || term.inputs.some(input => above.has(input))) above.add(term)
  const { element, owner } =
    [...above].find(term => NEGATING.includes(term.element.tag)) ?? terms[terms.length - 1]
  const problem =
    'the fault tree is not coherent: ' +
    `gate ${quote(owner.id)} uses ${tagOf(element)} over ${quote(component)}`
  const hint =
    'A survival curve needs a system that no failure can bring back to work. ' +
    'Negate only house events, and events of your own whose probability is constant.'
  return refusal('not-coherent', problem, hint, element.place)
}

/** Undefined for what may be a basic event without a definition. */
function follow(reference: XmlElement, owner: Definition, model: PsaModel): Definition | undefined {
  checkAttributes(reference, ['name', 'type'])
  const [inside] = contentOf(reference)
  if (inside !== undefined) {
    const problem = `${tagOf(reference)} only refers to an event, but has ${tagOf(inside)} inside`
    throw refusal('bad-element', problem, 'Move that to the definition of the event.', inside.place)
  }
  const kind = kindOf(reference)
  if (!REFERENCES.includes(kind)) {
    const problem = `the event type ${quote(kind)} is unknown`
    const hint = `Use one of: ${EVENT_KINDS.join(', ')}.`
    throw refusal('bad-attribute', problem, hint, reference.place)
  }
  const event = model.events.find(nameOf(reference), owner.scope)
  if (event === undefined && (kind === 'gate' || kind === 'house-event'))
    throw notDefined(reference, model)
  if (event !== undefined && kind !== 'event' && kind !== event.kind) {
    const line = lineOf(event.definition.place, reference.place)
    const problem =
      `${quote(event.id)} is used as a ${spoken(kind)}, ` +
      `but ${line} defines it as a ${spoken(event.kind)}`
    const hint = `Refer to it with <${event.kind}>, or correct the name.`
    throw refusal('wrong-event-kind', problem, hint, reference.place)
  }
  return event
}

function notDefined(reference: XmlElement, model: PsaModel): InputError {
  const kind = kindOf(reference)
  const name = nameOf(reference)
  const ids = model.events.all.map(event => event.id)
  const meant = ids.find(id => id.endsWith(`.${name}`)) ?? closest(name.slice(0, 100), ids)
  const define = 'Define it, or list the file that does under "faultTree".'
  const mend =
    kind === 'house-event' || kind === 'gate'
      ? define
      : `${define} If it is a component, you can also name it in full in "types".`
  const problem = `${spoken(kind)} ${quote(name)} is not defined`
  const hint = meant === undefined ? mend : `Did you mean ${quote(meant)}? ${mend}`
  return refusal('undefined-name', problem, hint, reference.place)
}

const kindOf = (reference: XmlElement): string =>
  (reference.tag === 'event' ? reference.attributes.get('type') : undefined) ?? reference.tag
const spoken = (kind: string): string => kind.replace('-', ' ')

function operandsOf(element: XmlElement, owner: Definition): XmlElement[] {
  const operands = contentOf(element)
  const isHouse = element.tag === 'define-house-event'
  const isDefinition = element === owner.definition
  checkAttributes(element, isDefinition ? ['name', 'role'] : attributesOf(element))
  const isAllowed = (operand: XmlElement): boolean =>
    isConstant(operand) || (!isHouse && FORMULAS.includes(operand.tag))
  const stray = operands.find(operand => !isAllowed(operand))
  if (stray !== undefined) throw unsupported(stray, isHouse ? ['constant'] : USUAL_FORMULAS)

  const event = `${spoken(owner.kind)} ${quote(owner.id)}`
  const subject = isDefinition ? event : `${tagOf(element)} in ${event}`
  const most = mostOperands(element, isDefinition)
  if (operands.length > most) {
    const problem = `${subject} has more inside it than ${most === 0 ? 'its value' : 'one formula'}`
    const hint = 'Keep one, or join them with <and> or <or>.'
    throw refusal('wrong-input-count', problem, hint, operands[most].place)
  }
  if (operands.length === 0 && most > 0 && !isHouse) {
    const hint = 'Give it its inputs. An undeveloped event is a basic event.'
    throw refusal('wrong-input-count', `${subject} is empty`, hint, element.place)
  }
  return operands
}

function attributesOf(formula: XmlElement): string[] {
  if (isConstant(formula)) return ['value']
  if (formula.tag === 'atleast') return ['min']
  return formula.tag === 'cardinality' ? ['min', 'max'] : []
}

function mostOperands(element: XmlElement, isDefinition: boolean): number {
  if (isConstant(element)) return 0
  return isDefinition || element.tag === 'not' || element.tag === 'null' ? 1 : Infinity
}

function refuseCycle(cycle: Term[]): never {
  const gates = cycle
    .filter(({ element, owner }) => element === owner.definition)
    .map(({ owner }) => quote(owner.id))
  const shown = gates.length > 8 ? [...gates.slice(0, 4), '...', ...gates.slice(-3)] : gates
  const problem = `the fault tree has a cycle: ${[...shown, gates[0]].join(' -> ')}`
  const hint = 'No gate may be its own input. Remove one of these links.'
  throw refusal('cycle', problem, hint, cycle[cycle.length - 1].element.place)
}

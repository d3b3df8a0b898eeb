/** A gate that has one input twice looks redundant, and is not. */
import { quote } from '../../formats/wording.ts'
import { warningAt } from '../design-structure.ts'
import { tagOf } from './elements.ts'
import { REFERENCES, type Term } from './logic.ts'

const MOST_WARNINGS = 5

/** `terms` come after their inputs. */
export function repeatWarnings(terms: readonly Term[]): string[] {
  const { meaningOf, isConstant } = meanings(terms)
  const warnings = terms.flatMap(term => {
    const first = new Map<number, Term>()
    for (const input of term.inputs.filter(input => !isConstant.has(input))) {
      const earlier = first.get(meaningOf(input))
      if (earlier !== undefined && isSuspect(term, earlier, input))
        return [repeatText(term, earlier, input)]
      first.set(meaningOf(input), input)
    }
    return []
  })
  if (warnings.length <= MOST_WARNINGS) return warnings
  const { file } = terms[terms.length - 1].element.place
  return [
    ...warnings.slice(0, MOST_WARNINGS),
    warningAt({ file }, `${warnings.length - MOST_WARNINGS} more gates have an input twice.`)
  ]
}

/** A number for each term, shared by those that are written alike down to the same basic events. */
function meanings(terms: readonly Term[]): {
  meaningOf: (term: Term) => number
  isConstant: Set<Term>
} {
  const numbers = new Map<string, number>()
  const ofTerm = new Map<Term, number>()
  const isConstant = new Set<Term>()
  const meaningOf = (term: Term): number => ofTerm.get(term) ?? -1
  for (const term of terms) {
    const { element, owner, inputs, component } = term
    const { tag, attributes } = element
    if (component === undefined && inputs.every(input => isConstant.has(input)))
      isConstant.add(term)
    const passesOn =
      inputs.length === 1 && [...REFERENCES, 'define-gate', 'and', 'or', 'null'].includes(tag)
    const written = tag === 'imply' ? inputs.map(meaningOf) : inputs.map(meaningOf).sort()
    const ownerIfEmpty = inputs.length === 0 ? owner.id : ''
    const settings = [...attributes.values()].join()
    const formula = `${tag} ${ownerIfEmpty} ${settings} ${written.join()}`
    const key = component === undefined ? formula : `=${component}`
    if (!numbers.has(key)) numbers.set(key, numbers.size)
    ofTerm.set(term, passesOn ? meaningOf(inputs[0]) : (numbers.get(key) ?? -1))
  }
  return { meaningOf, isConstant }
}

const nameIn = ({ element }: Term): string | undefined => element.attributes.get('name')

/**
 * Real trees often reach one support system by two named ways under an "or", which claims no
 * redundancy.
 */
function isSuspect(gate: Term, earlier: Term, later: Term): boolean {
  return gate.element.tag !== 'or' || nameIn(earlier) === nameIn(later)
}

function repeatText({ element, owner }: Term, earlier: Term, later: Term): string {
  const [one, other] = [earlier, later].map(term => quote(nameIn(term) ?? tagOf(term.element)))
  const repeat =
    one === other
      ? `has the input ${one} twice`
      : `has the inputs ${one} and ${other}, which come to the same basic events`
  const effect =
    element.tag === 'atleast' ? 'That is one event counted twice' : 'That is one event, not two'
  return warningAt(
    later.element.place,
    `${tagOf(element)} in gate ${quote(owner.id)} ${repeat}. ${effect}: ` +
      'if two like parts are meant, give each a basic event of its own; if not, remove one.'
  )
}

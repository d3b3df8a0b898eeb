import { numbering } from '../../formats/repeats.ts'
import { quote } from '../../formats/wording.ts'
import { REFERENCES, tagOf } from '../open-psa/elements.ts'
import type { Term } from '../open-psa/model.ts'
import type { WrittenDesign } from '../written-design.ts'
import type { Finding, Rule } from '../../rule.ts'

const PASSING_ON = [...REFERENCES, 'define-gate', 'and', 'or', 'null']

export const repeatedGateInput: Rule<WrittenDesign> = {
  code: 'repeated-gate-input',
  about: 'A gate of a fault tree has one input twice, which looks like redundancy and is none.',
  *check({ tree }) {
    const numberOf = numbering()
    const identities = new Map<Term, number | undefined>()
    const constants = new Set<Term>()
    for (const term of tree?.terms ?? []) {
      const inputs = term.inputs.map(input => identities.get(input))
      const passesOn = inputs.length === 1 && PASSING_ON.includes(term.element.tag)
      identities.set(term, passesOn ? inputs[0] : numberOf(describe(term, inputs)))
      const varying = term.inputs.filter(input => !constants.has(input))
      if (term.component === undefined && varying.length === 0) constants.add(term)

      const latest = new Map<number | undefined, Term>()
      for (const input of varying) {
        const earlier = latest.get(identities.get(input))
        latest.set(identities.get(input), input)
        if (earlier === undefined || !claimsRedundancy(term, earlier, input)) continue
        yield describeRepeat(term, earlier, input)
        break
      }
    }
  }
}

/** The same for terms that are written alike, down to the same basic events. */
function describe({ element, owner, component }: Term, inputs: readonly unknown[]): string {
  if (component !== undefined) return `=${component}`
  const ordered = element.tag === 'imply' ? inputs : inputs.toSorted()
  const ownerIfEmpty = inputs.length === 0 ? owner.id : ''
  const settings = [...element.attributes.values()].join()
  return `${element.tag} ${ownerIfEmpty} ${settings} ${ordered.join()}`
}

const nameIn = ({ element }: Term): string | undefined => element.attributes.get('name')

/** Real trees often reach one support system by two named ways under an "or". */
function claimsRedundancy(gate: Term, earlier: Term, later: Term): boolean {
  return gate.element.tag !== 'or' || nameIn(earlier) === nameIn(later)
}

function describeRepeat({ element, owner }: Term, earlier: Term, later: Term): Finding {
  const [one, other] = [earlier, later].map(term => quote(nameIn(term) ?? tagOf(term.element)))
  const repeat =
    one === other
      ? `has the input ${one} twice`
      : `has the inputs ${one} and ${other}, which come to the same basic events`
  const effect =
    element.tag === 'atleast' ? 'That is one event counted twice' : 'That is one event, not two'
  const problem = `${tagOf(element)} in gate ${quote(owner.id)} ${repeat}`
  const hint =
    `${effect}: ` +
    'if two like parts are meant, give each a basic event of its own; if not, remove one.'
  return { place: later.element.place, problem, hint }
}

/**
 * Open-PSA's gates. Each input and each result says when an event does not occur, so "and" is
 * parallel and "or" is series.
 */
import { refusal } from '../../../reliability/diagnostic.ts'
import {
  allOf,
  anyOf,
  atLeast,
  type Formula,
  negate
} from '../../../reliability/structure/formula.ts'
import { quote } from '../../formats/wording.ts'
import type { XmlElement } from '../../formats/xml-file.ts'
import { tagOf, truthOf } from './elements.ts'

export const COHERENT = ['and', 'or', 'atleast', 'null']
export const NEGATING = ['not', 'xor', 'nand', 'nor', 'iff', 'imply', 'cardinality']

export const isConstant = ({ tag }: XmlElement): boolean => tag === 'constant' || tag === 'bool'

export function combine(element: XmlElement, inputs: readonly Formula[]): Formula {
  if (isConstant(element)) return !truthOf(element)
  const fewerOccurThan = (count: number): Formula => atLeast(inputs.length - count + 1, inputs)
  switch (element.tag) {
    case 'and':
      return anyOf(inputs)
    case 'atleast':
      return fewerOccurThan(bound(element, 'min', 1, inputs.length))
    case 'nand':
      return negate(anyOf(inputs))
    case 'not':
    case 'nor':
      return negate(allOf(inputs))
    case 'xor':
      return alike(...pair(element, inputs))
    case 'iff':
      return negate(alike(...pair(element, inputs)))
    case 'imply': {
      const [premise, conclusion] = pair(element, inputs)
      return allOf([negate(premise), conclusion])
    }
    case 'cardinality': {
      const least = bound(element, 'min', 0, inputs.length)
      const most = bound(element, 'max', least, inputs.length)
      return anyOf([fewerOccurThan(least), negate(fewerOccurThan(most + 1))])
    }
    // This covers "or", whatever only passes its input on, and a house event with no value, which
    // does not occur.
    default:
      return allOf(inputs)
  }
}

const alike = (one: Formula, other: Formula): Formula =>
  anyOf([allOf([one, other]), allOf([negate(one), negate(other)])])

/** With more inputs, programs disagree on what these mean. */
function pair(element: XmlElement, inputs: readonly Formula[]): [Formula, Formula] {
  if (inputs.length === 2) return [inputs[0], inputs[1]]
  const problem = `${tagOf(element)} takes two inputs, and has ${inputs.length}`
  const hint = 'Nest it, or write it with <and>, <or> and <not>.'
  throw refusal('wrong-input-count', problem, hint, element.place)
}

function bound(element: XmlElement, attribute: string, least: number, most: number): number {
  const text = element.attributes.get(attribute) ?? ''
  if (/^\+?\d+(\.0*)?$/.test(text) && Number(text) >= least && Number(text) <= most)
    return Number(text)
  const problem =
    `"${attribute}" of this ${tagOf(element)} must be a whole number from ${least} to ` +
    `${most}, not ${quote(text)}`
  const hint = `Give the number of its inputs that ${attribute === 'min' ? 'must' : 'may'} occur.`
  throw refusal('bad-attribute', problem, hint, element.place)
}

/**
 * What every reader of an Open-PSA element needs. Whatever is not known to be harmless is refused.
 */
import { basename } from 'node:path'
import { refusal } from '../../../reliability/diagnostic.ts'
import type { InputError, Place } from '../../../reliability/input-error.ts'
import { inputsFirst } from '../../../reliability/structure/formula.ts'
import { closest, quote } from '../../formats/wording.ts'
import type { XmlElement } from '../../formats/xml-file.ts'

export const EVENT_KINDS = ['gate', 'basic-event', 'house-event']
export const REFERENCES = [...EVENT_KINDS, 'event']
const DESCRIPTIONS = ['label', 'attributes']

export const tagOf = (element: XmlElement): string => `<${quote(element.tag).slice(1, -1)}>`

/** An element's children, without labels and attribute lists. */
export function contentOf(element: XmlElement): XmlElement[] {
  if (element.hasText) {
    const problem = `${tagOf(element)} has text in it, which would be ignored`
    const hint =
      'Put a description in <label>, a number in <float value="..."/>, ' +
      'and an event in <basic-event name="..."/>.'
    throw refusal('bad-element', problem, hint, element.place)
  }
  return element.children.filter(child => !DESCRIPTIONS.includes(child.tag))
}

export const withDescendants = (element: XmlElement): XmlElement[] =>
  inputsFirst([element], ({ children }) => children)

/** Blank if it has none. */
export const nameIn = (element: XmlElement): string => element.attributes.get('name') ?? ''

export function nameOf(element: XmlElement): string {
  const name = nameIn(element)
  if (name === '') {
    const hint = 'Add name="...".'
    throw refusal('bad-attribute', `${tagOf(element)} has no name`, hint, element.place)
  }
  return name
}

/** An attribute such as negated="true" or value="true" could change what the element means. */
export function checkAttributes(element: XmlElement, known: readonly string[]): void {
  const unknown = [...element.attributes.keys()].find(key => !known.includes(key))
  if (unknown === undefined) return
  const problem =
    `${tagOf(element)} has the attribute ${quote(unknown)}, ` + `which Open-PSA does not define`
  const hint =
    'Remove it, and if it affects the answer, write that with gates, <constant> or arithmetic.'
  throw refusal('bad-attribute', problem, hint, element.place)
}

export function unsupported(element: XmlElement, expected: readonly string[]): InputError {
  if (element.tag === 'include') {
    const problem =
      '<include> is a reference to another file, which is not followed and could change the answer'
    const hint =
      'Remove it, and list both files in design.yaml, as in faultTree: [logic.xml, data.xml].'
    return refusal('unsupported-element', problem, hint, element.place)
  }
  const meant = closest(element.tag, expected)
  return refusal(
    'unsupported-element',
    `${tagOf(element)} is not supported here`,
    meant === undefined ? `Use one of: ${expected.join(', ')}.` : `Did you mean <${meant}>?`,
    element.place
  )
}

export function truthOf(constant: XmlElement): boolean {
  const value = constant.attributes.get('value') ?? ''
  if (!/^(true|false|1|0)$/i.test(value)) {
    const problem = `a constant must be true or false, not ${quote(value)}`
    throw refusal('bad-attribute', problem, 'Write value="true" or value="false".', constant.place)
  }
  return /^(true|1)$/i.test(value)
}

/** Another place, for a message about this one. */
export function lineOf(other: Place, here: Place): string {
  return other.file === here.file
    ? `line ${other.line}`
    : `line ${other.line} of ${basename(other.file)}`
}

// The events of a file in the Open-PSA Model Exchange Format. Whatever is not known to be harmless is refused.
import { InputError } from '../../reliability/input-error.ts'
import { closest, quote } from '../wording.ts'
import { readXmlFile, type XmlElement } from '../xml-file.ts'

export const EVENT_KINDS = ['gate', 'basic-event', 'house-event']

export interface PsaEvent {
  readonly kind: string
  /** Its name if it is public, otherwise its path, such as tree.component.name. */
  readonly id: string
  /** The path of the fault tree or component that holds it, with a final dot. */
  readonly scope: string
  readonly definition: XmlElement
}

export interface PsaModel {
  readonly events: readonly PsaEvent[]
  /** The event that a name means inside a scope: the scope's own first, then a public one, then a full path. */
  readonly find: (name: string, scope: string) => PsaEvent | undefined
}

const MAX_PATH_LENGTH = 1000
const CONTAINERS = ['define-fault-tree', 'define-component', 'model-data']
const DESCRIPTIONS = ['label', 'attributes']
/** These only ever feed probabilities, which come from the manufacturers instead. */
const ONLY_FOR_PROBABILITIES = ['define-parameter', 'define-extern-library', 'define-extern-function']

const UNSUPPORTED: ReadonlyArray<readonly [tag: RegExp, meaning: string, hint: string]> = [
  [/^define-CCF-group$/i, 'a common-cause failure group', 'Components are taken to fail independently. Write each common cause as a basic event with a type of its own, and remove the group.'],
  [/^define-substitution$/, 'a substitution', 'Write its effect into the gates, and remove it.'],
  [/^define-(event-tree|initiating-event|consequence|rule)(-group)?$/, 'part of an event tree', 'Export the fault tree alone.'],
  [/^define-alignment$/, 'an alignment of mission phases', 'Set the house events for one phase, and remove the alignment.'],
  [/^include$/, 'a reference to another file', 'Put the whole model in one file.']
]

export function readOpenPsa (file: string): PsaModel {
  const root = readXmlFile(file)
  if (root.tag !== 'opsa-mef' && root.tag !== 'open-psa') {
    throw new InputError(`this is not an Open-PSA model: it starts with ${tagOf(root)}, not <opsa-mef>`, 'Export the fault tree in the Open-PSA Model Exchange Format.', root.place)
  }
  const byId = new Map<string, PsaEvent>()
  const byPath = new Map<string, PsaEvent>()
  const waiting = [{ element: root, scope: '', inPrivate: false }]
  for (let next = waiting.pop(); next !== undefined; next = waiting.pop()) {
    const { element, scope, inPrivate } = next
    const kind = EVENT_KINDS.find(kind => element.tag === `define-${kind}`)
    if (kind !== undefined) {
      const path = scope + nameOf(element)
      const event = { kind, id: isPrivate(element, inPrivate) ? path : nameOf(element), scope, definition: element }
      const earlier = byId.get(event.id) ?? byPath.get(path)
      if (earlier !== undefined) {
        throw new InputError(`${quote(event.id)} is already defined on line ${earlier.definition.place.line}`, 'Keep one definition, or rename one of the two.', element.place)
      }
      byId.set(event.id, event)
      byPath.set(path, event)
    } else if (element === root || CONTAINERS.includes(element.tag)) {
      const inner = { scope: element.tag.startsWith('define-') ? `${scope}${nameOf(element)}.` : scope, inPrivate: isPrivate(element, inPrivate) }
      if (inner.scope.length > MAX_PATH_LENGTH) throw new InputError(`the path of this ${tagOf(element)} is longer than ${MAX_PATH_LENGTH} characters`, 'Nest components less deeply.', element.place)
      for (const child of contentOf(element).reverse()) waiting.push({ element: child, ...inner })
    } else if (!ONLY_FOR_PROBABILITIES.includes(element.tag)) {
      throw unsupported(element, [...CONTAINERS, ...EVENT_KINDS.map(kind => `define-${kind}`)])
    }
  }
  return { events: [...byId.values()], find: (name, scope) => byPath.get(scope + name) ?? byId.get(name) ?? (name.includes('.') ? byPath.get(name) : undefined) }
}

/** An element's children, without labels and attribute lists. */
export function contentOf (element: XmlElement): XmlElement[] {
  if (element.hasText) throw new InputError(`${tagOf(element)} has text in it, which would be ignored`, 'Put a description in <label>, and write an event as <basic-event name="..."/>.', element.place)
  return element.children.filter(child => !DESCRIPTIONS.includes(child.tag))
}

export function nameOf (element: XmlElement): string {
  const name = element.attributes.get('name') ?? ''
  if (name === '') throw new InputError(`${tagOf(element)} has no name`, 'Add name="...".', element.place)
  return name
}

/** An attribute such as negated="true" or value="true" could change what the element means. */
export function checkAttributes (element: XmlElement, known: readonly string[]): void {
  const unknown = [...element.attributes.keys()].find(key => !known.includes(key))
  if (unknown === undefined) return
  throw new InputError(`${tagOf(element)} has the attribute ${quote(unknown)}, which Open-PSA does not define`, 'Remove it, and if it affects the logic, write that with gates or <constant>.', element.place)
}

export function unsupported (element: XmlElement, expected: readonly string[]): InputError {
  const [, meaning, hint] = UNSUPPORTED.find(([tag]) => tag.test(element.tag)) ?? []
  if (hint !== undefined) {
    const name = element.attributes.get('name')
    return new InputError(`${tagOf(element)}${name === undefined ? '' : ` ${quote(name)}`} is ${meaning}, which is not supported and could change the answer`, hint, element.place)
  }
  const meant = closest(element.tag, expected)
  return new InputError(`${tagOf(element)} is not supported here`, meant === undefined ? `Use one of: ${expected.join(', ')}.` : `Did you mean <${meant}>?`, element.place)
}

export const tagOf = (element: XmlElement): string => `<${quote(element.tag).slice(1, -1)}>`

function isPrivate (element: XmlElement, inherited: boolean): boolean {
  const role = element.attributes.get('role')
  if (role === undefined) return inherited
  if (role !== 'public' && role !== 'private') throw new InputError(`the role ${quote(role)} is unknown`, 'Write "public" or "private".', element.place)
  return role === 'private'
}

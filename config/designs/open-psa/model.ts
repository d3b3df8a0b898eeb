/** The definitions in the files of one model in the Open-PSA Model Exchange Format, by name. */
import { refusal } from '../../../reliability/diagnostic.ts'
import { quote } from '../../formats/wording.ts'
import { readXmlFile, type XmlElement } from '../../formats/xml-file.ts'
import { contentOf, EVENT_KINDS, lineOf, nameOf, tagOf, unsupported } from './elements.ts'

const MAX_PATH_LENGTH = 1000
const CONTAINERS = ['define-fault-tree', 'define-component', 'model-data']
const USUAL_TAGS = [
  ...CONTAINERS,
  ...[...EVENT_KINDS, 'parameter', 'CCF-group'].map(kind => `define-${kind}`)
]
const EXTERNAL = ['define-extern-library', 'define-extern-function']
const EXTRA =
  /^define-(substitution|alignment|(event-tree|initiating-event|consequence|rule)(-group)?)$/

/** A definition, and where it stands. */
export interface Scoped {
  readonly definition: XmlElement
  /** The path of the fault tree or component that holds it, with a final dot. */
  readonly scope: string
  readonly inPrivate: boolean
}

export interface Definition extends Scoped {
  readonly kind: string
  /** Its name if it is public, otherwise its path, such as tree.component.name. */
  readonly id: string
}

/** An event's definition, or an element of its formula. */
export interface Term {
  readonly element: XmlElement
  readonly owner: Definition
  readonly inputs: Term[]
  /** For a basic event, or a reference to one that the model does not define. */
  component?: string
}

export class Names {
  readonly #byId = new Map<string, Definition>()
  readonly #byPath = new Map<string, Definition>()

  get all(): Definition[] {
    return [...this.#byId.values()]
  }

  ofKind(wanted: string): Definition[] {
    return this.all.filter(({ kind }) => kind === wanted)
  }

  /** What a name means in a scope: the scope's own first, then a public one, then a full path. */
  find(name: string, scope = ''): Definition | undefined {
    return (
      this.#byPath.get(scope + name) ??
      this.#byId.get(name) ??
      (name.includes('.') ? this.#byPath.get(name) : undefined)
    )
  }

  define(kind: string, scoped: Scoped): Definition {
    const { definition, scope, inPrivate } = scoped
    const path = scope + nameOf(definition)
    const defined = { ...scoped, kind, id: inPrivate ? path : nameOf(definition) }
    const earlier = this.#byId.get(defined.id) ?? this.#byPath.get(path)
    if (earlier !== undefined) {
      const line = lineOf(earlier.definition.place, definition.place)
      const problem = `${quote(defined.id)} is already defined on ${line}`
      const hint = 'Keep one definition, or rename one of the two.'
      throw refusal('defined-twice', problem, hint, definition.place)
    }
    this.#byId.set(defined.id, defined)
    this.#byPath.set(path, defined)
    return defined
  }
}

export interface PsaGroup extends Scoped {
  readonly members: readonly Definition[]
}

export interface PsaModel {
  readonly events: Names
  /** Read only where a law needs one, so that they are no obstacle to a design that uses none. */
  readonly parameters: readonly Scoped[]
  readonly groups: readonly PsaGroup[]
  /** Event trees, alignments and substitutions. */
  readonly extras: readonly Scoped[]
}

export const readOpenPsa = (files: readonly string[]): PsaModel =>
  modelOf(files.flatMap(definitionsIn))

export function modelOf(definitions: readonly Scoped[]): PsaModel {
  const events = new Names()
  const parameters: Scoped[] = []
  const groups: Scoped[] = []
  const extras: Scoped[] = []
  for (const scoped of definitions) {
    const { tag } = scoped.definition
    const kind = EVENT_KINDS.find(kind => tag === `define-${kind}`)
    if (kind !== undefined) events.define(kind, scoped)
    else if (tag === 'define-parameter') parameters.push(scoped)
    else if (tag.toLowerCase() === 'define-ccf-group') groups.push(scoped)
    else if (EXTRA.test(tag)) extras.push(scoped)
    else if (!EXTERNAL.includes(tag)) throw unsupported(scoped.definition, USUAL_TAGS)
  }
  const withMembers = groups.map(group => ({ ...group, members: defineMembers(group, events) }))
  return { events, parameters, extras, groups: withMembers }
}

/** All that a file's containers hold, in its order. */
function definitionsIn(file: string): Scoped[] {
  const root = readXmlFile(file)
  if (root.tag !== 'opsa-mef' && root.tag !== 'open-psa') {
    const problem = `this is not an Open-PSA model: it starts with ${tagOf(root)}, not <opsa-mef>`
    const hint = 'Export the fault tree in the Open-PSA Model Exchange Format.'
    throw refusal('wrong-format', problem, hint, root.place)
  }
  const found: Scoped[] = []
  const waiting: Scoped[] = [{ definition: root, scope: '', inPrivate: false }]
  for (let next = waiting.pop(); next !== undefined; next = waiting.pop()) {
    const { definition } = next
    const inPrivate = isPrivate(definition, next.inPrivate)
    if (definition !== root && !CONTAINERS.includes(definition.tag)) {
      found.push({ ...next, inPrivate })
      continue
    }
    const scope = definition.tag.startsWith('define-')
      ? `${next.scope}${nameOf(definition)}.`
      : next.scope
    if (scope.length > MAX_PATH_LENGTH) {
      const problem =
        `the path of this ${tagOf(definition)} ` + `is longer than ${MAX_PATH_LENGTH} characters`
      throw refusal('too-large', problem, 'Nest components less deeply.', definition.place)
    }
    for (const child of contentOf(definition).reverse())
      waiting.push({ definition: child, scope, inPrivate })
  }
  return found
}

/** A group defines its members, unless the model does so elsewhere. */
function defineMembers(group: Scoped, events: Names): Definition[] {
  const lists = contentOf(group.definition).filter(({ tag }) => tag === 'members')
  return lists.flatMap(contentOf).map(member => {
    if (member.tag !== 'basic-event') throw unsupported(member, ['basic-event'])
    const known = events.find(nameOf(member), group.scope)
    if (known === undefined || (group.inPrivate && known.scope !== group.scope))
      return events.define('basic-event', { ...group, definition: member })
    if (known.kind === 'basic-event') return known
    const problem = `${quote(known.id)} is a member of a common-cause group, but is no basic event`
    throw refusal('wrong-event-kind', problem, 'List only basic events.', member.place)
  })
}

function isPrivate(element: XmlElement, inherited: boolean): boolean {
  const role = element.attributes.get('role')
  if (role === undefined) return inherited
  if (role !== 'public' && role !== 'private') {
    const hint = 'Write "public" or "private".'
    throw refusal('bad-attribute', `the role ${quote(role)} is unknown`, hint, element.place)
  }
  return role === 'private'
}

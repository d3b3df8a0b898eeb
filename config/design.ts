import { z } from 'zod'
import { countByType, type ComponentTypes } from '../reliability/count-by-type.ts'
import { componentsThatMatter, WORKS, type DecisionDiagram } from '../reliability/decision-diagram.ts'
import { joinNetworks, parseGraph } from '../reliability/graph-notation.ts'
import { InputError, type Place } from '../reliability/input-error.ts'
import { networkDiagram } from '../reliability/network-diagram.ts'
import { reachable, SOURCE, TARGET, type Network } from '../reliability/network.ts'
import type { Signature } from '../reliability/signature.ts'
import { checkSignatureSize } from '../reliability/size-limits.ts'
import { closest, quote } from './wording.ts'
import { name, oneOrMore, readYamlFile, type YamlFile } from './yaml-file.ts'

const schema = z.strictObject({
  types: z.record(name(), oneOrMore(name())),
  graph: oneOrMore(z.string())
})

type DesignFile = YamlFile<z.infer<typeof schema>>

/** Components, and where each is first written. */
type Mentions = ReadonlyMap<string, Place>

export async function loadDesign (file: string): Promise<{ signature: Signature, warnings: string[] }> {
  const design = readYamlFile(file, schema)
  const { types, typed } = readTypes(design)
  const { network, used } = readGraph(design)
  checkTerminals(network, design.place('graph'))
  checkNamesAgree(typed, used)
  checkPath(network, design.place('graph'))

  const diagram = withPlace(design.place('graph'), () => networkDiagram(network))
  const signature = withPlace(design.place('types'), () => countByType(diagram, types))
  return { signature, warnings: warningsOf(diagram, used, file) }
}

function readTypes (design: DesignFile): { types: ComponentTypes, typed: Mentions } {
  const listed = new Map(Object.entries(design.value.types))
  const types = new Map(design.keys('types').map(type => [type, listed.get(type) ?? []]))
  if (types.size === 0) throw new InputError('"types" is empty', "List each type's components, as in pump: [P1, P2].", design.place('types'))
  withPlace(design.place('types'), () => checkSignatureSize([...types.values()].map(components => components.length)))

  const typeOf = new Map<string, string>()
  const typed = new Map<string, Place>()
  for (const [type, components] of types) {
    if (components.length === 0) throw new InputError(`type ${quote(type)} has no components`, 'List them, or remove the type.', design.place('types', type))
    components.forEach((component, index) => {
      const place = design.place('types', type, index)
      const earlier = typeOf.get(component)
      if (earlier === type) throw new InputError(`component ${quote(component)} is listed twice in type ${quote(type)}`, 'Give each component a name of its own.', place)
      if (earlier !== undefined) throw new InputError(`component ${quote(component)} has two types, ${quote(earlier)} and ${quote(type)}`, 'Remove it from one of them.', place)
      if (component === SOURCE || component === TARGET) {
        throw new InputError(`${quote(component)} is an end of the graph, which never fails and has no type`, 'Remove it from "types". If it is a component, rename it.', place)
      }
      typeOf.set(component, type)
      typed.set(component, place)
    })
  }
  return { types, typed }
}

function readGraph (design: DesignFile): { network: Network, used: Mentions } {
  const used = new Map<string, Place>()
  const parts = design.value.graph.map((text, index) => {
    const place = design.place('graph', index)
    const part = withPlace(place, () => parseGraph(text))
    for (const component of part.components) if (!used.has(component)) used.set(component, place)
    return part
  })
  return { network: withPlace(design.place('graph'), () => joinNetworks(parts)), used }
}

function checkTerminals ({ links }: Network, place: Place): void {
  const missing = [SOURCE, TARGET].find(terminal => !links.some(link => link.includes(terminal)))
  if (missing === undefined) return
  throw new InputError(`the graph has no path from s to t: nothing is linked to ${missing}`, 'Start at s and end at t, in lower case, with two dashes for a link: s -- A -- t.', place)
}

function checkNamesAgree (typed: Mentions, used: Mentions): void {
  const unused = [...typed.keys()].filter(component => !used.has(component))
  for (const [component, place] of used) {
    if (typed.has(component)) continue
    const meant = closest(component, unused)
    const hint = meant === undefined ? 'Add it to one of the "types", or correct its name.' : `Did you mean ${quote(meant)}? If not, add it to one of the "types".`
    throw new InputError(`component ${quote(component)} is in the graph but has no type`, hint, place)
  }
  if (unused.length > 0) {
    throw new InputError(`unknown component ${quote(unused[0])}: it has a type but is not in the graph`, 'Link it into the graph, or remove it from "types".', typed.get(unused[0]))
  }
}

function checkPath ({ links }: Network, place: Place): void {
  const reached = reachable(links, SOURCE)
  if (reached.has(TARGET)) return
  const furthest = [...reached].slice(1).slice(-3).map(quote)
  throw new InputError(
    `the graph has no path from s to t: ${furthest.length === 0 ? 'no link leaves s' : `from s it gets no further than ${furthest.join(', ')}`}`,
    'Add the missing link, and check which way each arrow points.',
    place
  )
}

function warningsOf (diagram: DecisionDiagram, used: Mentions, file: string): string[] {
  if (diagram.root === WORKS) return [`${file}: s is linked straight to t, so the system never fails and no component matters.`]
  const matter = componentsThatMatter(diagram)
  return [...used].filter(([component]) => !matter.has(component)).map(([component, { line }]) =>
    `${file}, line ${line}: component ${quote(component)} never matters: the system works or fails regardless of it. Check its links.`)
}

/** The mathematics knows no files, so its refusals get their place here. */
function withPlace<T> (place: Place, compute: () => T): T {
  try {
    return compute()
  } catch (error) {
    throw error instanceof InputError ? error.at(place) : error
  }
}

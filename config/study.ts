/** A chain with its design: everything that the designer knows, checked against each other. */
import { checkedCounts, type SurvivorCounts } from '../reliability/component.ts'
import { InputError, type Place } from '../reliability/input-error.ts'
import { padSignature } from '../reliability/padding.ts'
import { reorderTypes, type Signature } from '../reliability/signature.ts'
import { type Chain, loadChain } from './chain.ts'
import type { ComponentEntry } from './components/component-entry.ts'
import { type Component, loadComponent } from './components/component.ts'
import { loadDesign } from './designs/design.ts'
import { convertTimes } from './units.ts'
import { quote } from './wording.ts'

export interface TypeCount {
  readonly name: string
  readonly count: number
}

export interface Study {
  readonly chain: Chain
  /** Its types are those of `made`, in order, and then those of `inHouse`. */
  readonly signature: Signature
  /** For each manufacturer. Its most numerous type is last, which makes the error bound least. */
  readonly made: readonly (readonly TypeCount[])[]
  readonly inHouse: readonly TypeCount[]
  readonly warnings: readonly string[]
  /** The chain file, the design's files, and every file that a component's entry names, used or not. */
  readonly files: readonly string[]
}

export async function loadStudy (chainFile: string): Promise<Study> {
  const chain = loadChain(chainFile)
  const { signature: designed, warnings, files: designFiles } = await loadDesign(chain.designFile)
  const signature = padded(designed, chain)
  const counted = (name: string, place: Place): TypeCount => {
    if (signature.types.includes(name)) return { name, count: signature.counts[signature.types.indexOf(name)] }
    throw new InputError(`the design has no type ${quote(name)}`, `Its types are ${signature.types.map(type => quote(type)).join(', ')}.`, place)
  }
  const made = chain.manufacturers.map(({ types, place }) => types.map(type => counted(type, place)).sort((one, other) => one.count - other.count))
  const inChain = made.flat().map(type => type.name)
  const own = signature.types.filter(type => !inChain.includes(type))
  const inHouse = own.map(type => counted(type, { file: chain.file }))
  const unused = [...chain.components.keys()].filter(type => !signature.types.includes(type))
  const componentFiles = [...chain.components.values()].flatMap(entry => 'data' in entry ? [entry.data] : 'curve' in entry ? [entry.curve] : [])
  return {
    chain,
    signature: reorderTypes(signature, [...inChain, ...own]),
    made,
    inHouse,
    files: [chain.file, ...designFiles, ...componentFiles],
    warnings: [...warnings, ...unused.map(type => `${chain.file}: "components" has an entry ${quote(type)}, but the design has no such type.`)]
  }
}

function padded (signature: Signature, { pad, manufacturers, file }: Chain): Signature {
  const counts = [...signature.counts]
  for (const [type, { count, place }] of pad) {
    const index = signature.types.indexOf(type)
    if (index < 0 || !manufacturers.some(({ types }) => types.includes(type))) {
      throw new InputError(`"pad" has ${quote(type)}, which is no type of the design that a manufacturer makes`, 'Correct the name, or remove it.', place)
    }
    if (count < counts[index]) throw new InputError(`"pad" states fewer of ${quote(type)} than the design has`, 'State at least the true number.', place)
    counts[index] = count
  }
  try {
    return padSignature(signature, counts)
  } catch (error) {
    throw error instanceof InputError ? new InputError(`with "pad", ${error.problem}`, 'Pad less.', { file }) : error
  }
}

export function entryOf (chain: Chain, type: string): ComponentEntry {
  const entry = chain.components.get(type)
  if (entry !== undefined) return entry
  const made = chain.manufacturers.some(({ types }) => types.includes(type))
  throw new InputError(
    `"components" has no entry for the type ${quote(type)}`,
    made ? 'Add one: "plain" and "simulate" need every type\'s data at hand.' : 'Add one if you make it yourself, or list the type under its manufacturer in "chain".',
    { file: chain.file }
  )
}

export interface LocalType extends TypeCount {
  readonly component: Component
  readonly survivors: SurvivorCounts
}

/** Types whose data the chain file names, with their probabilities at the chain's times. */
export async function loadLocalTypes (chain: Chain, types: readonly TypeCount[]): Promise<LocalType[]> {
  const loaded: LocalType[] = []
  for (const type of types) {
    const entry = entryOf(chain, type.name)
    const component = await loadComponent(entry)
    try {
      const times = convertTimes(chain.times, chain.unit, component.unit)
      const warnings = [...component.warnings, ...component.warningsAt(times)]
      loaded.push({ ...type, component: { ...component, warnings }, survivors: checkedCounts(component.model, type.count, times) })
    } catch (error) {
      throw error instanceof InputError ? error.at(entry.place) : error
    }
  }
  return loaded
}

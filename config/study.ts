/** A chain with its design: everything that the designer knows, checked against each other. */
import { countsByColumn } from '../reliability/bound.ts'
import type { SurvivorCounts } from '../reliability/component.ts'
import { type GridReach, gridReach, timesWithin } from '../reliability/reach.ts'
import { InputError } from '../reliability/input-error.ts'
import { padSignature } from '../reliability/padding.ts'
import { rowCount } from '../reliability/signature.ts'
import { checkCells, checkSignatureSize } from '../reliability/size-limits.ts'
import type { OwnType, SystemTable } from '../reliability/system-table.ts'
import { type Chain, loadChain } from './chain.ts'
import type { ComponentEntry } from './components/component-entry.ts'
import { type Component, loadComponent } from './components/component.ts'
import { withPlace } from './designs/design-structure.ts'
import { tableOf, typeCounts } from './designs/design-table.ts'
import { type Design, readDesign } from './designs/design.ts'
import { convertTimes } from './units.ts'
import { quote } from './formats/wording.ts'

export interface TypeCount {
  readonly name: string
  readonly count: number
}

export interface Study {
  readonly chain: Chain
  readonly design: Design
  /** Its first types are those of `made`, in order. */
  readonly table: SystemTable
  /** For each manufacturer. Its most numerous type is last, which makes the error bound least. */
  readonly made: readonly (readonly TypeCount[])[]
  /** The designer's own types. */
  readonly own: readonly LocalType[]
  /** The chain's times in the unit of the design's laws. */
  readonly lawTimes: readonly number[]
  readonly warnings: readonly string[]
  /**
   * The chain file, the design's files, and every file that a component's entry names, used or not.
   */
  readonly files: readonly string[]
}

/** `onProgress` is told, often, how much of the table is done. */
export async function loadStudy(
  chainFile: string,
  onProgress?: (fraction: number) => void
): Promise<Study> {
  const chain = loadChain(chainFile)
  const design = await readDesign(chain.designFile)
  const counts = typeCounts(design)
  const made = madeTypes(chain, counts)
  const inChain = made.flat().map(type => type.name)
  const ownNames = [...counts.keys()].filter(type => !inChain.includes(type))
  const own = await loadLocalTypes(chain, ownNames)
  const lawTimes = timesOfLaws(chain, design)
  // A law brings no uncertainty, so it is the same in a bound's columns.
  const times = chain.confidence === undefined ? lawTimes : [...lawTimes, ...lawTimes]
  const { table, warnings } = tableOf(design, { made: inChain, own, times, onProgress })
  const unused = [...chain.components.keys()].filter(type => !counts.has(type))
  const ofUnused = unused.map(
    type =>
      `${chain.file}: "components" has an entry ${quote(type)}, but the design has no such type.`
  )
  const ofOwn = own.flatMap(type => type.component.warnings)
  const componentFiles = [...chain.components.values()].flatMap(filesOf)
  return {
    chain,
    design,
    table: padded(table, made.flat(), chain),
    made,
    own,
    lawTimes,
    files: [chain.file, ...design.files, ...componentFiles],
    warnings: [...design.warnings, ...warnings, ...ofUnused, ...ofOwn]
  }
}

function filesOf(entry: ComponentEntry): string[] {
  if ('data' in entry) return [entry.data]
  return 'curve' in entry ? [entry.curve] : []
}

/** Each manufacturer's types, with the counts that it will be told. */
function madeTypes(
  { manufacturers, pad }: Chain,
  counts: ReadonlyMap<string, number>
): TypeCount[][] {
  for (const [type, { count, place }] of pad) {
    const least = counts.get(type)
    if (least === undefined || !manufacturers.some(({ types }) => types.includes(type))) {
      throw new InputError(
        `"pad" has ${quote(type)}, which is no type of the design that a manufacturer makes`,
        'Correct the name, or remove it.',
        place
      )
    }
    if (count < least)
      throw new InputError(
        `"pad" states fewer of ${quote(type)} than the design has`,
        `State at least the true number, which is ${least} with any common causes.`,
        place
      )
  }
  return manufacturers.map(({ types, place }) => {
    const counted = types.map(name => {
      const count = pad.get(name)?.count ?? counts.get(name)
      if (count !== undefined) return { name, count }
      throw new InputError(
        `the design has no type ${quote(name)}`,
        `Its types are ${[...counts.keys()].map(type => quote(type)).join(', ')}.`,
        place
      )
    })
    return counted.sort((one, other) => one.count - other.count)
  })
}

function timesOfLaws(chain: Chain, design: Design): readonly number[] {
  if ('signature' in design || design.parts.values().every(({ law }) => law.constant))
    return chain.times
  if (design.unit === undefined && chain.unit !== undefined) {
    throw new InputError(
      `the chain's times are in ${quote(chain.unit)}, ` +
        'but the design states no unit for the laws of "rest"',
      'Add their unit to the design, as in "unit: hours".',
      design.placeOf('rest')
    )
  }
  try {
    return convertTimes(chain.times, chain.unit, design.unit)
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    throw new InputError(
      error.problem.replace('component', 'design'),
      error.hint,
      design.placeOf(design.unit === undefined ? 'rest' : 'unit')
    )
  }
}

function padded(table: SystemTable, made: readonly TypeCount[], { pad, file }: Chain): SystemTable {
  if (pad.size === 0) return table
  const { signatures } = table
  const counts = signatures[0].counts.map((count, type) => made.at(type)?.count ?? count)
  try {
    checkSignatureSize(counts)
    checkCells(rowCount(counts), signatures.length)
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(`with "pad", ${error.problem}`, 'Pad less.', { file })
      : error
  }
  return { ...table, signatures: signatures.map(signature => padSignature(signature, counts)) }
}

export function entryOf(chain: Chain, type: string): ComponentEntry {
  const entry = chain.components.get(type)
  if (entry !== undefined) return entry
  const made = chain.manufacturers.some(({ types }) => types.includes(type))
  throw new InputError(
    `"components" has no entry for the type ${quote(type)}`,
    made
      ? 'Add one: "plain" and "simulate" need every type\'s data at hand.'
      : 'Add one if you make it yourself, or list the type under its manufacturer in "chain".',
    { file: chain.file }
  )
}

export interface LocalType extends OwnType {
  readonly component: Component
  readonly reach: GridReach
}

/** Types whose data the chain file names, with their probabilities in each column. */
export async function loadLocalTypes(chain: Chain, names: readonly string[]): Promise<LocalType[]> {
  const loaded: LocalType[] = []
  for (const name of names) {
    const entry = entryOf(chain, name)
    const component = await loadComponent(entry)
    const constant = component.timeless === true
    const times = constant
      ? chain.times
      : withPlace(entry.place, () => convertTimes(chain.times, chain.unit, component.unit))
    const { model, reach } = component
    const columns = { times, confidence: chain.confidence }
    loaded.push({
      name,
      component,
      reach: gridReach(
        chain.times,
        timesWithin(times, reach.supported),
        timesWithin(times, reach.tested)
      ),
      independent: model.independent === true,
      constant,
      survivors: (count): SurvivorCounts =>
        withPlace(entry.place, () => countsByColumn(model, reach, count, columns))
    })
  }
  return loaded
}

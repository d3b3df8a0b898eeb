/** A chain with its design: everything that the designer knows, checked against each other. */
import { type Diagnostic, refusal, warning } from '../reliability/diagnostic.ts'
import { MAX_TIMES } from '../protocol/planning/plan.ts'
import type { Columns } from '../reliability/bound.ts'
import type { Measure } from '../reliability/curve.ts'
import { InputError } from '../reliability/input-error.ts'
import { padSignature } from '../reliability/padding.ts'
import { nodesIn, type Panel, panelsTo } from '../reliability/service/average.ts'
import { isRestored, type Service } from '../reliability/service/service.ts'
import { rowCount } from '../reliability/signature.ts'
import { checkCells, checkSignatureSize } from '../reliability/size-limits.ts'
import type { SystemTable } from '../reliability/system-table.ts'
import { type Chain, loadChain } from './chain.ts'
import type { ComponentEntry } from './components/component-entry.ts'
import { withPlace } from './designs/design-structure.ts'
import { tableOf } from './designs/design-table.ts'
import { type Design, readDesign } from './designs/design.ts'
import { dataWarnings, loadLocalTypes, type LocalType } from './local-types.ts'
import {
  type CountedAxis,
  countedAxes,
  inChainUnit,
  madeAxes,
  type TypeCount,
  typeCountOf,
  withEvenPadding
} from './study-axes.ts'
import { convertTimes } from './units.ts'
import { quote } from './formats/wording.ts'

export interface Study {
  readonly chain: Chain
  readonly design: Design
  /** Its first types are those of `made`, in order. */
  readonly table: SystemTable
  /** For each manufacturer. Its most numerous type is last, which makes the error bound least. */
  readonly made: readonly (readonly TypeCount[])[]
  /** Those of `made`, as the design has them. */
  readonly madeAxes: readonly CountedAxis[]
  /** What is computed: the chain's times, and among them the nodes of any average. */
  readonly columns: Columns
  /** Of the average. */
  readonly panels: readonly Panel[]
  /** Every test and repair, in the chain's unit. */
  readonly restorations: readonly Service[]
  readonly measure: Measure
  /** The designer's own types. */
  readonly own: readonly LocalType[]
  /** The columns' times in the unit of the design's laws. */
  readonly lawTimes: readonly number[]
  /** About the design, the chain file and the designer's own types. */
  readonly warnings: readonly Diagnostic[]
  /** Those of `warnings` that are about the design. */
  readonly designWarnings: readonly Diagnostic[]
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
  const written = loadChain(chainFile)
  const design = await readDesign(written.designFile)
  const axes = countedAxes(written, design)
  const chain = withEvenPadding(written, axes)
  const ofMakers = madeAxes(chain, axes)
  const inChain = ofMakers.flat().map(({ key }) => key)
  const restorations = restorationsIn(chain, design, axes)
  const panels = panelsFor(chain, restorations)
  const times = [...new Set([...chain.times, ...panels.flatMap(nodesIn)])].sort(
    (one, other) => one - other
  )
  const columns = { times, confidence: chain.confidence }
  const own = await loadLocalTypes(
    chain,
    axes.filter(({ key }) => !inChain.includes(key)),
    columns
  )
  const lawTimes = timesOfLaws(times, chain, design)
  // A law brings no uncertainty, so it is the same in a bound's columns.
  const ofColumns = chain.confidence === undefined ? lawTimes : [...lawTimes, ...lawTimes]
  const { table, warnings } = tableOf(design, { made: inChain, own, times: ofColumns, onProgress })
  const designWarnings = [...design.warnings, ...warnings]
  const unused = [...chain.components.keys()].filter(type => !axes.some(axis => axis.type === type))
  const ofUnused = unused.map(type =>
    warning(
      'unused-entry',
      `"components" has an entry ${quote(type)}, but the design has no such type.`,
      { file: chain.file }
    )
  )
  const componentFiles = [...chain.components.values()].flatMap(filesOf)
  return {
    chain,
    design,
    table: padded(table, ofMakers.flat(), chain),
    made: ofMakers.map(ofOne => ofOne.map(typeCountOf)),
    madeAxes: ofMakers.flat(),
    columns,
    panels,
    restorations,
    measure: measureOf(table, restorations, chain),
    own,
    lawTimes,
    files: [chain.file, ...design.files, ...componentFiles],
    warnings: [...designWarnings, ...ofUnused, ...dataWarnings(own)],
    designWarnings
  }
}

function filesOf(entry: ComponentEntry): string[] {
  if ('data' in entry) return [entry.data]
  return 'curve' in entry ? [entry.curve] : []
}

/** The tests and repairs of all the parts, in the chain's unit. */
function restorationsIn(chain: Chain, design: Design, axes: readonly CountedAxis[]): Service[] {
  const laws = 'parts' in design ? [...design.parts.values()].map(({ law }) => law) : []
  const ofParts = [...new Set(laws.flatMap(law => law.restorations ?? []))]
  return [
    ...axes.flatMap(({ service }) => (service && isRestored(service) ? service : [])),
    ...ofParts.map(service => inChainUnit(service, chain, design))
  ]
}

function panelsFor({ average, times }: Chain, restorations: readonly Service[]): Panel[] {
  if (average === undefined) return []
  return withPlace(average.place, () =>
    panelsTo(average.until, restorations, MAX_TIMES - times.length)
  )
}

function measureOf(
  { signatures }: SystemTable,
  restorations: readonly Service[],
  chain: Chain
): Measure {
  if (signatures[0].mayFall !== true) return restorations.length > 0 ? 'availability' : 'survival'
  if (chain.confidence === undefined) return 'probability'
  const problem =
    'the logic is not coherent, so that a failure can make the system work again, and it has no confidence bound'
  throw refusal('not-coherent', problem, 'Remove "confidence".', { file: chain.file })
}

function timesOfLaws(times: readonly number[], chain: Chain, design: Design): readonly number[] {
  if ('signature' in design || design.parts.values().every(({ law }) => law.constant)) return times
  if (design.unit === undefined && chain.unit !== undefined) {
    throw refusal(
      'no-unit',
      `the chain's times are in ${quote(chain.unit)}, ` +
        'but the design states no unit for the laws of "rest"',
      'Add their unit to the design, as in "unit: hours".',
      design.placeOf('rest')
    )
  }
  const place = design.placeOf(design.unit === undefined ? 'rest' : 'unit')
  const sides = { times: 'the chain', data: 'the design' }
  return withPlace(place, () => convertTimes(times, chain.unit, design.unit, sides))
}

function padded(
  table: SystemTable,
  made: readonly CountedAxis[],
  { pad, file }: Chain
): SystemTable {
  if (pad.size === 0) return table
  const { signatures } = table
  const counts = signatures[0].counts.map((count, type) => made.at(type)?.count ?? count)
  try {
    checkSignatureSize(counts)
    checkCells(rowCount(counts), signatures.length)
  } catch (error) {
    throw error instanceof InputError
      ? error.with({ problem: `with "pad", ${error.problem}`, hint: 'Pad less.', place: { file } })
      : error
  }
  return { ...table, signatures: signatures.map(signature => padSignature(signature, counts)) }
}

/** A chain with its design: everything that the designer knows, checked against each other. */
import {
  type LayersShape,
  MAX_TIMES,
  protocolFor,
  type Shape,
  shapeUnder
} from '../protocol/planning/plan.ts'
import { canPlan } from '../protocol/planning/planner.ts'
import { columnCount, type Columns } from '../reliability/bound.ts'
import type { Measure } from '../reliability/curve.ts'
import { type Diagnostic, refusal, warning } from '../reliability/diagnostic.ts'
import { InputError } from '../reliability/input-error.ts'
import type { LayeredDiagram } from '../reliability/layered/diagram.ts'
import { weightCounts } from '../reliability/layered/weighing.ts'
import { nodesIn, type Panel, panelsTo } from '../reliability/service/average.ts'
import { isRestored, type Service } from '../reliability/service/service.ts'
import { type SystemTable, variesWithTime } from '../reliability/system-table.ts'
import { type Chain, loadChain } from './chain.ts'
import type { ComponentEntry } from './components/component-entry.ts'
import { withPlace } from './designs/design-structure.ts'
import { type Design, readDesign } from './designs/design.ts'
import { quote } from './formats/wording.ts'
import { dataWarnings, loadLocalTypes, type LocalType } from './local-types.ts'
import {
  checkIndependent,
  type CountedAxis,
  countedAxes,
  inChainUnit,
  madeAxes,
  type TypeCount,
  typeCountOf,
  withEvenPadding
} from './study-axes.ts'
import { layered, withIndependence } from './study-layers.ts'
import { tabled } from './study-table.ts'
import { convertTimes } from './units.ts'

export interface TableStudy extends AnyStudy {
  readonly mode: 'table'
  /** Its first types are those of `made`, in order. */
  readonly table: SystemTable
}

export interface LayersStudy extends AnyStudy {
  readonly mode: 'layers'
  readonly diagram: LayeredDiagram
  readonly layers: LayersShape
}

export type Study = TableStudy | LayersStudy
export type Mode = Study['mode']

interface AnyStudy {
  readonly chain: Chain
  readonly design: Design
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

type OnProgress = (fraction: number) => void

/** `onProgress` is told, often, how much of the table or the layers is done. */
export async function loadStudy(chainFile: string, onProgress?: OnProgress): Promise<Study> {
  const chain = loadChain(chainFile)
  const design = await readDesign(chain.designFile)
  const inMode = async (mode: Mode): Promise<Study> => studyIn(mode, chain, design, onProgress)
  if (chain.mode === 'layers') return inMode('layers')
  const hasStructure = !('signature' in design)
  const study = await inMode('table').catch(async (error: unknown) => {
    const isTooLarge = error instanceof InputError && error.code === 'table-too-large'
    if (!isTooLarge || !hasStructure) throw error
    if (chain.mode === 'auto') return inMode('layers')
    const hint = `${error.hint} Or set "mode: layers" in the chain file, whose cost grows in a line.`
    throw error.with({ hint })
  })
  if (chain.mode === 'table' || canPlan(shapeOf(study))) return study
  // A table that no run could send still gives the plain curve.
  return (await inLayers(study)) ?? study
}

/** The same study in layers, unless they refuse it. */
export async function inLayers({ chain, design }: Study): Promise<Study | undefined> {
  return studyIn('layers', chain, design).catch((error: unknown) => {
    if (error instanceof InputError) return undefined
    throw error
  })
}

/** The lowest that can carry it, with locks. */
export const protocolOf = ({ made, chain, mode }: Study): 2 | 3 =>
  protocolFor(made.flat(), chain.proofs || mode === 'layers')

/** All that the plan of a run may depend on. */
export function shapeOf(study: Study, protocol = 2): Shape {
  const { chain, made, columns, measure } = study
  const asked = { timeCount: columnCount(columns), precision: chain.precision }
  if (study.mode === 'layers')
    return { ...asked, counts: made.map(weightCounts), inHouse: false, layers: study.layers }
  return shapeUnder(protocol, {
    ...asked,
    counts: made.map(types => types.map(type => type.count)),
    inHouse: variesWithTime(study.table),
    ...(measure === 'probability' && { mayFall: true })
  })
}

async function studyIn(
  mode: Mode,
  written: Chain,
  design: Design,
  onProgress?: OnProgress
): Promise<Study> {
  const counted = countedAxes(written, design)
  checkIndependent(written, counted)
  const axes = mode === 'layers' ? withIndependence(written, counted) : counted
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
  const request = { own, times: ofColumns, onProgress }
  const { warnings, isCoherent, ...solved } =
    mode === 'table'
      ? { mode, ...tabled(chain, design, ofMakers, request) }
      : { mode, ...layered(chain, design, { all: axes, made: ofMakers.flat() }, request) }
  const designWarnings = [...design.warnings, ...warnings]
  const componentFiles = [...chain.components.values()].flatMap(filesOf)
  return {
    chain,
    design,
    ...solved,
    made: ofMakers.map(ofOne => ofOne.map(typeCountOf)),
    madeAxes: ofMakers.flat(),
    columns,
    panels,
    restorations,
    measure: measureOf(isCoherent, restorations, chain),
    own,
    lawTimes,
    files: [chain.file, ...design.files, ...componentFiles],
    warnings: [...designWarnings, ...unusedKeys(mode, chain, axes), ...dataWarnings(own)],
    designWarnings
  }
}

function unusedKeys(mode: Mode, chain: Chain, axes: readonly CountedAxis[]): Diagnostic[] {
  const unused = [...chain.components.keys()].filter(type => !axes.some(axis => axis.type === type))
  const warnings = unused.map(type => {
    const message = `"components" has an entry ${quote(type)}, but the design has no such type.`
    return warning('unused-entry', message, { file: chain.file })
  })
  const [place] = chain.independent.values()
  if (mode === 'layers' || place === undefined) return warnings
  const message =
    '"independent" is not used, as this run sends a table, in which the parts of every type keep ' +
    'their correlation. Remove it, or set "mode: layers".'
  return [...warnings, warning('unused-entry', message, place)]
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

function measureOf(isCoherent: boolean, restorations: readonly Service[], chain: Chain): Measure {
  if (isCoherent) return restorations.length > 0 ? 'availability' : 'survival'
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

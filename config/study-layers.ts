/** A study in layers: one for each secret type, so that the cost grows in a line. */
import { layersShapeOf, MOST_OPENED, SLOTS } from '../protocol/layers/plan.ts'
import type { LayersShape } from '../protocol/planning/plan.ts'
import { type Diagnostic, refusal } from '../reliability/diagnostic.ts'
import { compileLayers } from '../reliability/layered/compile.ts'
import { LAYER_LIMITS, type LayeredDiagram } from '../reliability/layered/diagram.ts'
import { tooManyWeights } from '../reliability/layered/refusals.ts'
import { MOST_INDEPENDENT, weighingsOf, weightCounts } from '../reliability/layered/weighing.ts'
import { checkComponentCount } from '../reliability/size-limits.ts'
import type { TableRequest } from '../reliability/system-table.ts'
import type { Chain } from './chain.ts'
import { withPlace } from './designs/design-structure.ts'
import { solve } from './designs/design-table.ts'
import type { Design } from './designs/design.ts'
import { quote } from './formats/wording.ts'
import { type CountedAxis, typeCountOf } from './study-axes.ts'
import { sharesSpares } from '../reliability/service/service.ts'

/** Marks the axes of the types that the chain lists under `independent`. */
export function withIndependence(
  { independent }: Chain,
  axes: readonly CountedAxis[]
): CountedAxis[] {
  for (const [type, place] of independent) {
    const ofType = axes.filter(axis => axis.type === type)
    if (!ofType.some(sharesSpares)) continue
    const problem = `the parts of ${quote(type)} share spares, and so cannot be independent`
    throw refusal('conflicting-keys', problem, 'Take it out of "independent".', place)
  }
  return axes.map(axis => (independent.has(axis.type) ? { ...axis, independent: true } : axis))
}

export function layered(
  chain: Chain,
  design: Design,
  { all, made }: Record<'all' | 'made', readonly CountedAxis[]>,
  request: Omit<TableRequest, 'made'>
): { diagram: LayeredDiagram; layers: LayersShape; isCoherent: boolean; warnings: Diagnostic[] } {
  if ('signature' in design) {
    const problem =
      'a design that is given as a survival signature has no structure to cut into layers'
    const hint = 'Give it as blocks, a graph or a fault tree, or remove "mode".'
    throw refusal('conflicting-keys', problem, hint, { file: chain.file })
  }
  const pooled = new Set(all.filter(sharesSpares).map(({ type }) => type))
  const separable = new Map(
    all.filter(({ type }) => !pooled.has(type)).map(({ key, type }) => [key, type])
  )
  const axes = made.map(axis => ({ ...typeCountOf(axis), key: axis.key }))
  withPlace({ file: chain.file }, () => checkWeights(axes, separable))
  const { diagram, isCoherent, warnings } = solve(design, request, own =>
    compileLayers(design.system, { ...request, own, made: axes, separable })
  )
  const layers = layersShapeOf(diagram.width, diagram.layers.length, weighingsOf(axes).length)
  checkTimes(chain, layers, request.times.length)
  return { diagram, layers, isCoherent, warnings }
}

function checkWeights(
  axes: ReadonlyArray<ReturnType<typeof typeCountOf> & { readonly key: string }>,
  separable: ReadonlyMap<string, string>
): void {
  checkComponentCount(axes.reduce((sum, { count }) => sum + count, 0))
  const weighings = weighingsOf(axes)
  if (axes.length > LAYER_LIMITS.types) {
    const problem = `the manufacturers have ${axes.length} types and services, and the limit is ${LAYER_LIMITS.types}`
    throw refusal('design-too-large', problem, 'Merge types that are alike, or make some your own.')
  }
  const counts = weightCounts(axes)
  const weights = counts.reduce((sum, count) => sum + count)
  if (weights <= LAYER_LIMITS.weights) return
  const heaviest = [...counts.keys()]
    .filter(at => counts[at] > MOST_INDEPENDENT)
    .sort((one, other) => counts[other] - counts[one])
    .flatMap(at => separable.get(axes[weighings[at][0]].key) ?? [])
  throw tooManyWeights(weights, [...new Set(heaviest)])
}

/** Every 128 values take all the rounds again, and the masks hide only so many states. */
function checkTimes(
  { file, confidence }: Chain,
  { width, rounds }: LayersShape,
  columns: number
): void {
  const most = SLOTS * Math.floor(MOST_OPENED / (width * rounds))
  if (columns <= most) return
  const times = confidence === undefined ? most : most / 2
  const problem = `in layers this design can be run for at most ${times} times, counting those of any average`
  throw refusal('design-too-large', problem, 'Ask for fewer times.', { file })
}

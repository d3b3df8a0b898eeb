/** From a design to its table or its layers, with what only the diagram can show about it. */
import { checkedCounts } from '../../reliability/component.ts'
import { type Diagnostic, refusal, warning } from '../../reliability/diagnostic.ts'
import { modelOfLaw } from '../../reliability/service/served-law.ts'
import { servedModel } from '../../reliability/service/served-model.ts'
import { reorderTypes, type Signature } from '../../reliability/signature.ts'
import { isNegation, partsOf, substitute } from '../../reliability/structure/formula.ts'
import {
  type Findings,
  type OwnType,
  type SystemTable,
  systemTable,
  type TableRequest
} from '../../reliability/system-table.ts'
import { switchesIn } from '../../reliability/system.ts'
import { quote } from '../formats/wording.ts'
import { checkLaws, wornOutWarnings } from './design-rest.ts'
import { type OwnPool, withPlace } from './design-structure.ts'
import { type Design, readDesign, type StructuredDesign } from './design.ts'
import { applyRules } from '../rule.ts'
import { RULES } from './rules/table.ts'

/** By its key, how many components each axis has in the table. A common cause adds some. */
export function axisCounts(design: Design): Map<string, number> {
  if ('signature' in design) {
    const { types, counts } = design.signature
    return new Map(types.map((type, index) => [type, counts[index]]))
  }
  return new Map(design.axes.map(({ key }) => [key, design.system.types.get(key)?.length ?? 0]))
}

export function tableOf(
  design: Design,
  request: TableRequest
): { table: SystemTable; warnings: Diagnostic[] } {
  if ('signature' in design) {
    const counts = axisCounts(design)
    const order = [...request.made, ...request.own.map(type => type.name)]
    const signature = reorderTypes(design.signature, order)
    return {
      table: {
        signatures: [signature],
        inHouse: request.own.map(type => type.survivors(counts.get(type.name) ?? 0))
      },
      warnings: []
    }
  }
  const { table, warnings } = solve(design, request, (own, isCoherent) =>
    systemTable(design.system, { ...request, own, isCoherent })
  )
  return { table, warnings }
}

/** `compute` is given the designer's own types with its pools of spares. */
export function solve<Found extends Omit<Findings, 'table'>>(
  design: StructuredDesign,
  { own: ownTypes, times }: Pick<TableRequest, 'own' | 'times'>,
  compute: (own: readonly OwnType[], isCoherent: boolean) => Found
): Found & { isCoherent: boolean; warnings: Diagnostic[] } {
  checkLaws(design.parts, times)
  const own = [...ownTypes, ...design.pools.map(pool => poolType(pool, times))]
  const isCoherent = negatedPart(design, own) === undefined
  const found = withPlace(design.placeOf('types'), () => compute(own, isCoherent))
  const ofRules = applyRules(RULES.solved, { ...design, ...found })
  return { ...found, isCoherent, warnings: [...wornOutWarnings(design.parts, times), ...ofRules] }
}

function poolType({ key, law, service, place }: OwnPool, times: readonly number[]): OwnType {
  const model = servedModel(modelOfLaw(law), service)
  const survivors: OwnType['survivors'] = count =>
    withPlace(place, () => checkedCounts(model, count, times))
  return { name: key, independent: false, constant: false, survivors }
}

/** A design's signature over all its types. Parts of constant probability are folded in. */
export async function loadDesign(
  file: string,
  onProgress?: TableRequest['onProgress']
): Promise<{ signature: Signature; warnings: Diagnostic[] }> {
  const design = await readDesign(file)
  const ageing =
    'parts' in design ? [...design.parts].find(([, { law }]) => !law.constant) : undefined
  if (ageing !== undefined) {
    const problem =
      `the design has no one signature, ` + `as the law of ${quote(ageing[0])} changes with time`
    const hint =
      'See how the design is read with "survseal check chain.yaml", ' +
      'and its curve with "survseal plain chain.yaml".'
    throw refusal('no-single-signature', problem, hint, { file })
  }
  if ('structure' in design && design.structure.tree !== undefined) {
    const negated = negatedPart(design, [])
    if (negated !== undefined) throw design.structure.tree.notCoherent(negated)
  }
  const { table, warnings } = tableOf(design, {
    made: [...axisCounts(design).keys()],
    own: [],
    times: [0],
    onProgress
  })
  return {
    signature: table.signatures[0],
    warnings: [...design.warnings, ...warnings, ...lostServices(design)]
  }
}

function lostServices({ axes }: Design): Diagnostic[] {
  const message =
    'a signature holds no services, so a design that reads this one would lose them. A type has a column for each of its services.'
  const served = axes.filter(({ service }) => service !== undefined)
  return served.slice(0, 1).map(({ place }) => warning('unused-service', message, place))
}

/**
 * A part that is negated, and whose chances change with time. With none, the system is coherent
 * whatever its constant events turn out to be.
 */
function negatedPart(
  { system, axes, parts }: StructuredDesign,
  own: readonly OwnType[]
): string | undefined {
  if (!('formula' in system.logic)) return undefined
  const constantKeys = new Set(own.filter(type => type.constant).map(type => type.name))
  const constants = new Set(
    axes.flatMap(({ key, components = [] }) => (constantKeys.has(key) ? components : []))
  )
  const negations = partsOf(substitute(system.logic.formula, switchesIn(system))).filter(isNegation)
  return negations
    .map(({ negated }) => negated)
    .find(name => !constants.has(name) && parts.get(name)?.law.constant !== true)
}

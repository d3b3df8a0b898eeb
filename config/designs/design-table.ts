/** From a design to its table, with what only the diagram can show about it. */
import { InputError } from '../../reliability/input-error.ts'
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
import { quote, someOf } from '../formats/wording.ts'
import { checkLaws, wornOutWarnings } from './design-rest.ts'
import { warningAt, withPlace } from './design-structure.ts'
import { type Design, readDesign, type StructuredDesign } from './design.ts'

const MOST_WARNINGS = 10

/** How many components each type has in the table. A common cause adds some. */
export function typeCounts(design: Design): Map<string, number> {
  if ('signature' in design) {
    const { types, counts } = design.signature
    return new Map(types.map((type, index) => [type, counts[index]]))
  }
  return new Map([...design.system.types].map(([type, components]) => [type, components.length]))
}

export function tableOf(
  design: Design,
  request: TableRequest
): { table: SystemTable; warnings: string[] } {
  if ('signature' in design) {
    const counts = typeCounts(design)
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
  checkLaws(design.parts, request.times)
  checkCoherent(design, request.own)
  const findings = withPlace(design.placeOf('types'), () => systemTable(design.system, request))
  return {
    table: findings.table,
    warnings: [
      ...wornOutWarnings(design.parts, request.times),
      ...irrelevanceWarnings(findings, design)
    ]
  }
}

/** A design's signature over all its types. Parts of constant probability are folded in. */
export async function loadDesign(
  file: string,
  onProgress?: TableRequest['onProgress']
): Promise<{ signature: Signature; warnings: string[] }> {
  const design = await readDesign(file)
  const ageing =
    'parts' in design ? [...design.parts].find(([, { law }]) => !law.constant) : undefined
  if (ageing !== undefined) {
    throw new InputError(
      `the design has no one signature, as the law of ${quote(ageing[0])} changes with time`,
      'See how the design is read with "survseal check chain.yaml", ' +
        'and its curve with "survseal plain chain.yaml".',
      { file }
    )
  }
  const { table, warnings } = tableOf(design, {
    made: [...typeCounts(design).keys()],
    own: [],
    times: [0],
    onProgress
  })
  return { signature: table.signatures[0], warnings: [...design.warnings, ...warnings] }
}

/** Whatever the constant events turn out to be, the rest of the system is then coherent. */
function checkCoherent(
  { system, structure, types, parts }: StructuredDesign,
  own: readonly OwnType[]
): void {
  if (structure.tree === undefined || !('formula' in system.logic)) return
  const constants = new Set(
    own.filter(type => type.constant).flatMap(type => types.get(type.name) ?? [])
  )
  const negations = partsOf(substitute(system.logic.formula, switchesIn(system))).filter(isNegation)
  const changing = negations.find(
    ({ negated }) => !constants.has(negated) && parts.get(negated)?.law.constant !== true
  )
  if (changing !== undefined) throw structure.tree.notCoherent(changing.negated)
}

function irrelevanceWarnings(
  { fate, matter }: Findings,
  { structure, system, types, parts, files: [file] }: StructuredDesign
): string[] {
  const { kind, used, spare } = structure
  if (fate === true) {
    const cause = kind === 'graph' ? 's is linked straight to t' : 'the top event cannot occur'
    return [warningAt({ file }, `${cause}, so the system never fails and no component matters.`)]
  }
  if (fate === false) {
    const text =
      'the system never works, and no component matters. ' +
      'Check the parts and events whose probability is 1.'
    return [warningAt({ file }, text)]
  }
  // A real tree has many events that its switches cut off, and a drawn design should have none.
  const checked = [...[...types.values()].flat(), ...(kind === 'fault tree' ? [] : parts.keys())]
  const switches = switchesIn(system)
  const idle = checked.filter(component => !matter.has(component) && !switches.has(component))
  const warnings = idle.slice(0, MOST_WARNINGS).map(component => {
    const place = used.get(component) ?? spare?.get(component) ?? { file }
    const text =
      `component ${quote(component)} never matters: ` +
      `the system works or fails regardless of it. Check its place in the ${kind}.`
    return warningAt(place, text)
  })
  const rest = idle.slice(MOST_WARNINGS)
  return rest.length === 0
    ? warnings
    : [...warnings, warningAt({ file }, `these never matter either: ${someOf(rest, 200)}.`)]
}

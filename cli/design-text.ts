import type { DesignSummary } from '../library/design-summary.ts'
import { plural, quote, someOf } from '../config/formats/wording.ts'
import { serviceText } from '../node/manufacturer/terms.ts'
import { formatTable, labelled } from './terminal.ts'

/** --json lists them all. */
const MOST_NAMES = 24

/** `unit` is the chain's. */
export function designText(design: DesignSummary, unit: string | undefined): string {
  const { top, types, rest, ownServices = [], commonCauses, passedOver } = design
  const services = [
    ...types.flatMap(({ components = [], service }) =>
      service ? `${someOf(components, MOST_NAMES)}: ${serviceText(service, unit)}` : []
    ),
    ...ownServices.map(
      ({ of, service }) => `${someOf(of, MOST_NAMES)}: ${serviceText(service, rest?.unit)}`
    )
  ]
  const causes = commonCauses.map(({ of, model }) => `${model}: ${someOf(of, MOST_NAMES)}`)
  return formatTable([
    ...labelled('top event', top === undefined ? [] : [quote(top)]),
    ...labelled('types', types.map(typeText)),
    ...labelled('the rest', rest === undefined ? [] : restLines(rest)),
    ...labelled('services', services),
    ...labelled('common causes', causes),
    ...labelled('passed over', passedOver)
  ])
}

function typeText({
  name,
  manufacturer,
  count,
  components
}: DesignSummary['types'][number]): string {
  const written = components?.length ?? count
  const names = components === undefined ? '' : `: ${someOf(components, MOST_NAMES)}`
  const extra = count > written ? `; and ${count - written} more for common causes` : ''
  const maker = manufacturer === undefined ? 'your own' : `from ${manufacturer}`
  return `${quote(name)}, ${maker}, has ${plural(written, 'component')}${names}${extra}`
}

function restLines(rest: NonNullable<DesignSummary['rest']>): string[] {
  const { from, parts, constant, alwaysFailed, neverFailing, unit, notes } = rest
  const source = from === 'file' ? "the fault tree's file" : from
  const inUnit = unit === undefined || constant === parts ? '' : `, in ${unit}`
  const kinds = `${parts - constant} that age${inUnit}, and ${constant} of constant probability`
  const lines = [`${plural(parts, 'part')} with laws from ${source}: ${kinds}`]
  if (alwaysFailed.length > 0) lines.push(`always failed: ${someOf(alwaysFailed)}`)
  if (neverFailing.length > 0) lines.push(`never failing: ${someOf(neverFailing)}`)
  return [...lines, ...notes]
}

/** How a design was read, in words. */
import { plural, quote, someOf } from '../config/formats/wording.ts'
import { serviceText } from '../node/manufacturer/terms.ts'
import type { DesignSummary } from './design-summary.ts'

/** --json lists them all. */
const MOST_NAMES = 24

/** `unit` is the chain's. */
export function designRows(
  design: DesignSummary,
  unit: string | undefined
): Array<[label: string, lines: readonly string[]]> {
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
  const rows: ReturnType<typeof designRows> = [
    ['top event', top === undefined ? [] : [quote(top)]],
    ['types', types.map(typeText)],
    ['the rest', rest === undefined ? [] : restLines(rest)],
    ['services', services],
    ['common causes', causes],
    ['passed over', passedOver]
  ]
  return rows.filter(([, lines]) => lines.length > 0)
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

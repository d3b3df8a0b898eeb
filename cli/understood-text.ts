import type { Understood } from '../library/understood.ts'
import { plural, quote, someOf } from '../config/formats/wording.ts'
import { formatTable, labelled } from './terminal.ts'

/** --json lists them all. */
const MOST_NAMES = 24

export function understoodText({ top, types, rest, commonCauses, passedOver }: Understood): string {
  return formatTable([
    ...labelled('top event', top === undefined ? [] : [quote(top)]),
    ...labelled('types', types.map(typeText)),
    ...labelled('the rest', rest === undefined ? [] : restLines(rest)),
    ...labelled(
      'common causes',
      commonCauses.map(({ of, model }) => `${model}: ${someOf(of, MOST_NAMES)}`)
    ),
    ...labelled('passed over', passedOver)
  ])
}

function typeText({ name, manufacturer, count, components }: Understood['types'][number]): string {
  const written = components?.length ?? count
  const names = components === undefined ? '' : `: ${someOf(components, MOST_NAMES)}`
  const extra = count > written ? `; and ${count - written} more for common causes` : ''
  return `${quote(name)}, ${manufacturer === undefined ? 'your own' : `from ${manufacturer}`}, has ${plural(written, 'component')}${names}${extra}`
}

function restLines({
  from,
  parts,
  constant,
  alwaysFailed,
  neverFailing,
  unit,
  notes
}: NonNullable<Understood['rest']>): string[] {
  const source = from === 'file' ? "the fault tree's file" : from
  const inUnit = unit === undefined || constant === parts ? '' : `, in ${unit}`
  return [
    `${plural(parts, 'part')} with laws from ${source}: ${parts - constant} that age${inUnit}, and ${constant} of constant probability`,
    ...(alwaysFailed.length > 0 ? [`always failed: ${someOf(alwaysFailed)}`] : []),
    ...(neverFailing.length > 0 ? [`never failing: ${someOf(neverFailing)}`] : []),
    ...notes
  ]
}

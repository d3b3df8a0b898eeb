/** How a design was read, for its owner to check. */
import { switchesIn } from '../reliability/system.ts'
import { typeCounts } from '../config/designs/design-table.ts'
import type { Study } from '../config/study.ts'

export interface Understood {
  readonly top?: string
  readonly types: ReadonlyArray<{
    readonly name: string
    /** Absent for the designer's own. */
    readonly manufacturer?: string
    /** With one more for each event of a common cause. */
    readonly count: number
    /** Absent for a signature table. */
    readonly components?: readonly string[]
  }>
  readonly rest?: {
    /** "file", or the parts list. */
    readonly from: string
    readonly parts: number
    /** How many of them have one probability at every time. */
    readonly constant: number
    readonly alwaysFailed: readonly string[]
    readonly neverFailing: readonly string[]
    readonly unit?: string
    readonly notes: readonly string[]
  }
  readonly commonCauses: ReadonlyArray<{ readonly of: readonly string[]; readonly model: string }>
  readonly passedOver: readonly string[]
}

export function understoodIn({ chain, design }: Study): Understood {
  const types = [...typeCounts(design)].map(([name, count]) => ({
    name,
    manufacturer: chain.manufacturers.find(({ types }) => types.includes(name))?.name,
    count,
    components: 'types' in design ? design.types.get(name) : undefined
  }))
  if ('signature' in design) return { types, commonCauses: [], passedOver: [] }

  const { parts, partsList, unit, groups, passedOver } = design
  const switches = switchesIn(design.system)
  const switchedTo = (works: boolean): string[] =>
    [...parts.keys()].filter(name => switches.get(name) === works)
  const rest = {
    from: partsList?.file ?? 'file',
    parts: parts.size,
    constant: [...parts.values()].filter(({ law }) => law.constant).length,
    alwaysFailed: switchedTo(false),
    neverFailing: switchedTo(true),
    unit,
    notes: partsList?.notes ?? []
  }
  const commonCauses = groups.map(({ members, model }) => ({ of: members, model }))
  return {
    top: design.structure.tree?.top,
    types,
    rest: parts.size === 0 ? undefined : rest,
    commonCauses,
    passedOver
  }
}

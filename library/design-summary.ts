/** How a design was read, for its owner to check. */
import type { Service } from '../reliability/service/service.ts'
import { switchesIn } from '../reliability/system.ts'
import { countedAxes } from '../config/study-axes.ts'
import type { Study } from '../config/study.ts'

export interface DesignSummary {
  readonly top?: string
  readonly types: ReadonlyArray<{
    readonly name: string
    /** Absent for the designer's own. */
    readonly manufacturer?: string
    /** With one more for each event of a common cause. */
    readonly count: number
    /** In the chain's unit. A type is listed once for each of its services. */
    readonly service?: Service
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
  /** Of the parts that have no type, in the design's unit. */
  readonly ownServices?: ReadonlyArray<{
    readonly of: readonly string[]
    readonly service: Service
  }>
  readonly commonCauses: ReadonlyArray<{ readonly of: readonly string[]; readonly model: string }>
  readonly passedOver: readonly string[]
}

export function summariseDesign({ chain, design }: Study): DesignSummary {
  const types = countedAxes(chain, design).map(({ type, count, service, components }) => ({
    name: type,
    manufacturer: chain.manufacturers.find(({ types }) => types.includes(type))?.name,
    count,
    service,
    components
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
  const served = Map.groupBy(parts.keys(), name => JSON.stringify(parts.get(name)?.service))
  const ownServices = [
    ...design.pools.map(({ components, service }) => ({ of: components, service })),
    ...[...served.values()].flatMap(of => {
      const service = parts.get(of[0])?.service
      return service === undefined ? [] : [{ of, service }]
    })
  ]
  const commonCauses = groups.map(({ members, model }) => ({ of: members, model }))
  return {
    top: design.structure.tree?.top,
    types,
    rest: parts.size === 0 ? undefined : rest,
    ...(ownServices.length > 0 && { ownServices }),
    commonCauses,
    passedOver
  }
}

/** Gives each component its service, from design.yaml or from the fault tree. */
import { isDeepStrictEqual } from 'node:util'
import { refusal } from '../../reliability/diagnostic.ts'
import type { Place } from '../../reliability/input-error.ts'
import {
  canonical,
  MOST_IN_POOL,
  MOST_SPARES,
  type Service,
  SERVICE_TIMES
} from '../../reliability/service/service.ts'
import type { ComponentTypes } from '../../reliability/structure/counting.ts'
import { quote } from '../formats/wording.ts'
import { CONVERTIBLE_UNITS, convertTime } from '../units.ts'
import { type DesignFile, FROM_THE_TREE } from './design-schema.ts'
import type { CauseGroup, SparePool, Structure } from './design-structure.ts'
import { componentsNamed, type TypeLists } from './design-types.ts'
import { type LawSource, readablePart, statesUsage } from './own-parts.ts'
import { matches } from './patterns.ts'
import type { Duration, ServiceEntry } from './service-entries.ts'

/** Components that share spares share one such object. */
export interface Use {
  readonly service?: Service
  readonly place: Place
}

export interface Services {
  /** By component, for those whose service the design settles. */
  readonly uses: ReadonlyMap<string, Use>
  /** Of the services' times. With none, written times are in the chain's. */
  readonly unit?: string
}

export function assignServices(
  design: DesignFile,
  structure: Structure,
  types: ComponentTypes,
  { list, unit: ofLaws }: { readonly list?: LawSource; readonly unit?: string }
): Services {
  const { service: written = [] } = design.value
  const entries = written === FROM_THE_TREE ? [] : written
  const unit = ofLaws ?? statedUnit(entries, design)
  const uses = new Map<string, Use>()
  const give = (components: readonly string[], use: Use): void => {
    for (const component of components) {
      const earlier = uses.get(component)?.place
      if (earlier === undefined) uses.set(component, use)
      else throw twoServices(component, earlier, use.place)
    }
    checkPoolSize(components.length, use)
  }
  for (const { positions, spares, dormancy, place } of structure.tree?.pools ?? [])
    give(positions, { service: canonical({ spares: spares.length, dormancy }), place })
  for (const [index, entry] of entries.entries()) {
    const place = design.place('service', index)
    const named = entry.of.flatMap((name, at) =>
      componentsNamed(name, structure, design.place('service', index, 'of', at))
    )
    give([...new Set(named)], { service: serviceOf(entry, unit, place), place })
  }
  if (written === FROM_THE_TREE) {
    const sourceFor = (name: string): LawSource | undefined =>
      list && statesUsage(readablePart(list, name)) ? list : structure.tree?.laws
    for (const component of [...types.values()].flat().filter(name => !uses.has(name)))
      give([component], useInFile(component, sourceFor(component), design.place('service')))
  }
  return { uses, unit }
}

function twoServices(component: string, earlier: Place, place: Place): Error {
  const problem = `${quote(component)} has a service already, from line ${earlier.line} of ${earlier.file}`
  const hint = 'Give each component one entry. An entry may have "duty" beside one other key.'
  return refusal('two-services', problem, hint, place)
}

function checkPoolSize(positions: number, { service, place }: Use): void {
  const { spares } = service ?? {}
  if (spares === undefined || (positions <= MOST_IN_POOL && spares <= MOST_SPARES)) return
  const problem = `a pool can have at most ${MOST_IN_POOL} positions and ${MOST_SPARES} spares`
  throw refusal('design-too-large', problem, 'Split it into several pools.', place)
}

/** Without "unit", the times either all have one of their own, or none has. */
function statedUnit(entries: readonly ServiceEntry[], design: DesignFile): string | undefined {
  const times = entries.flatMap(entry => SERVICE_TIMES.flatMap(key => entry[key] ?? []))
  const unit = times.find(time => time.unit !== undefined)?.unit
  if (unit === undefined || times.every(time => time.unit ?? time.value === 0)) return unit
  const problem = 'some times in "service" have a unit, and some have none'
  throw refusal('no-unit', problem, 'Give each its unit, as in "48 h".', design.place('service'))
}

function serviceOf(
  entry: ServiceEntry,
  unit: string | undefined,
  place: Place
): Service | undefined {
  const inUnit = (time: Duration | undefined): number | undefined => {
    if (time?.unit === undefined || unit === undefined) return time?.value
    const converted = convertTime(time.value, time.unit, unit)
    if (converted !== undefined) return converted
    const problem = `this service has a time in ${time.unit}, which cannot be converted to ${unit}`
    throw refusal('units-differ', problem, CONVERTIBLE_UNITS, place)
  }
  const { duty, spares, dormancy } = entry
  const times = Object.fromEntries(SERVICE_TIMES.map(key => [key, inUnit(entry[key])]))
  return canonical({ duty, spares, dormancy, ...times })
}

function useInFile(component: string, source: LawSource | undefined, key: Place): Use {
  const { service, beyondService, place = key } = source?.partCalled(component) ?? {}
  if (beyondService === undefined) return { service, place }
  throw refusal(
    'beyond-service',
    `the law of ${quote(component)} has ${beyondService}, which no service expresses`,
    'Make that an event of its own, with no type, or list the services in place of "file".',
    place
  )
}

/** A Galileo file's spares are no components: their pool stands for them. */
export function withoutSpares(
  types: ComponentTypes,
  lists: TypeLists,
  pools: readonly SparePool[] = []
): ComponentTypes {
  const typesOf = (name: string): string[] =>
    [...lists].flatMap(([type, entries]) => (entries.some(one => matches(one, name)) ? type : []))
  for (const { positions, spares, place } of pools) {
    const [type] = typesOf(positions[0])
    const odd = spares.find(spare => typesOf(spare).some(its => its !== type))
    if (odd === undefined) continue
    const problem = `the spare ${quote(odd)} is not of the type of ${quote(positions[0])}, whose place it takes`
    throw refusal('unlike-members', problem, 'Give them one type, or neither any.', place)
  }
  const spares = new Set(pools.flatMap(pool => pool.spares))
  return new Map([...types].map(([type, names]) => [type, names.filter(one => !spares.has(one))]))
}

/** A common cause takes its members' service, so they must have one. */
export function checkGroupServices(
  groups: readonly CauseGroup[],
  { uses }: Services,
  { used }: Structure
): void {
  for (const { members, place } of groups) {
    const [first, ...others] = members.filter(member => used.has(member))
    const serviceIn = (member: string): Service | undefined => uses.get(member)?.service
    const spared = members.find(member => serviceIn(member)?.spares !== undefined)
    if (spared !== undefined) {
      const problem = `${quote(spared)} has spares, and so cannot be in a common cause`
      const hint = 'Make the cause a part of its own, in series with the pool.'
      throw refusal('unlike-members', problem, hint, place)
    }
    const odd = others.find(member => !isDeepStrictEqual(serviceIn(member), serviceIn(first)))
    if (odd === undefined) continue
    const problem = `${quote(first)} and ${quote(odd)} are in one common cause, but have different services`
    const hint = 'Give them one service, or make the cause a part of its own, in series with each.'
    throw refusal('unlike-members', problem, hint, place)
  }
}

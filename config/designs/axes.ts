/** Applies the services: a type gets an axis of the table for each, and an own part a new law. */
import { isDeepStrictEqual } from 'node:util'
import { type Diagnostic, refusal, warning } from '../../reliability/diagnostic.ts'
import type { Place } from '../../reliability/input-error.ts'
import { type Law, sameLaw } from '../../reliability/law.ts'
import { servedLaw } from '../../reliability/service/served-law.ts'
import { type Service, SERVICE_TIMES } from '../../reliability/service/service.ts'
import type { ComponentTypes } from '../../reliability/structure/counting.ts'
import { quote, someOf } from '../formats/wording.ts'
import { type Axis, type OwnPool, withPlace } from './design-structure.ts'
import type { OwnPart } from './own-parts.ts'
import type { Services, Use } from './services.ts'

/** A type in one service keeps its name as its key, and so a design with none keeps its fingerprint. */
export function axesOf(types: ComponentTypes, { uses }: Services): Axis[] {
  const keys = new Set(types.keys())
  const freeKey = (type: string): string => {
    let number = 1
    while (keys.has(`${type} (${number})`)) number++
    keys.add(`${type} (${number})`)
    return `${type} (${number})`
  }
  return [...types].flatMap(([type, all]) => {
    const groups = [...Map.groupBy(all, component => groupOf(uses.get(component))).values()]
    return (groups.length === 0 ? [[]] : groups).map(components => ({
      key: groups.length > 1 ? freeKey(type) : type,
      type,
      components,
      ...uses.get(components[0])
    }))
  })
}

/** Like services are one, but each pool of spares is its own. */
const groupOf = (use: Use | undefined): unknown =>
  use?.service?.spares === undefined ? JSON.stringify(use?.service) : use

/** Parts that share spares depend on each other, so they are counted like a type. */
export function ownPools(
  types: ComponentTypes,
  parts: ReadonlyMap<string, OwnPart>,
  { uses }: Services
): OwnPool[] {
  const typeOf = new Map([...types].flatMap(([type, all]) => all.map(name => [name, type])))
  const pools = Map.groupBy(uses.keys(), component => uses.get(component))
  return [...pools].flatMap(([use, components], index) => {
    if (use?.service?.spares === undefined || components.length === 1) return []
    const [first] = components
    const part = parts.get(first)
    const isAlike = (other: string): boolean => {
      const law = parts.get(other)?.law
      return part && law ? sameLaw(part.law, law) : typeOf.get(other) === typeOf.get(first)
    }
    const odd = components.find(other => !isAlike(other))
    if (odd !== undefined) {
      const problem = `${quote(first)} and ${quote(odd)} share spares, but differ in type or law`
      const hint = 'Give each kind of part an entry of its own.'
      throw refusal('unlike-members', problem, hint, use.place)
    }
    if (part === undefined) return []
    checkUnserved(first, part, use.place)
    // No user's name has a control character.
    return [
      { key: `\0pool ${index}`, components, law: part.law, service: use.service, place: use.place }
    ]
  })
}

function checkUnserved(name: string, { service, law }: OwnPart, place: Place): void {
  if (service === undefined && law.restorations === undefined) return
  const problem = `the law of ${quote(name)} says already how it is used`
  const hint = 'Give its service in one place: here, or in its law.'
  throw refusal('two-services', problem, hint, place)
}

/** `unit` is that of the parts' laws. */
export function servedParts(
  parts: ReadonlyMap<string, OwnPart>,
  { uses, unit: ofServices }: Services,
  pools: readonly OwnPool[],
  unit: string | undefined
): { parts: Map<string, OwnPart>; warnings: Diagnostic[] } {
  const pooled = new Set(pools.flatMap(({ components }) => components))
  const served = new Map(parts)
  // Like parts share the work of solving for their law.
  const laws = new Map<string, Law>()
  const unmoved: string[] = []
  for (const [name, { service, place }] of uses) {
    const part = parts.get(name)
    if (part === undefined || service === undefined || pooled.has(name)) continue
    if (isDeepStrictEqual(part.service, service)) continue
    checkUnserved(name, part, place)
    if (part.law.constant && service.spares === undefined) {
      if (part.law.at(0).failing > 0) unmoved.push(name)
      continue
    }
    if (unit !== ofServices && SERVICE_TIMES.some(key => key in service)) {
      const problem = `this service has a unit, but the design states none for the law of ${quote(name)}`
      throw refusal('no-unit', problem, 'Add it to the design, as in "unit: hours".', place)
    }
    const key = JSON.stringify([part.law.definition, service])
    const law = laws.get(key) ?? placedLaw(part.law, service, place)
    laws.set(key, law)
    served.set(name, { ...part, law, service })
  }
  const idle = `a service cannot change the fixed probability of ${someOf(unmoved)}, and is not used. Give a failure rate in its place, or leave it out of "service".`
  const warnings = unmoved
    .slice(0, 1)
    .map(name => warning('idle-service', idle, uses.get(name)?.place))
  return { parts: served, warnings }
}

function placedLaw(unserved: Law, service: Service, place: Place): Law {
  const law = servedLaw(unserved, service)
  return { ...law, at: time => withPlace(place, () => law.at(time)) }
}

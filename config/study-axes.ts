/** The design's axes as the chain sees them: in its unit, and with the counts that it states. */
import { refusal } from '../reliability/diagnostic.ts'
import { type Service, SERVICE_TIMES, withTimes } from '../reliability/service/service.ts'
import type { Chain } from './chain.ts'
import { type Axis, withPlace } from './designs/design-structure.ts'
import { axisCounts } from './designs/design-table.ts'
import type { Design } from './designs/design.ts'
import { quote } from './formats/wording.ts'
import { convertTimes } from './units.ts'

/** What a manufacturer is asked for. A type comes once for each of its services. */
export interface TypeCount {
  readonly name: string
  readonly count: number
  readonly service?: Service
  /** Only in layers. */
  readonly independent?: true
}

/** Its service is in the chain's unit. */
export interface CountedAxis extends Axis, Pick<TypeCount, 'independent'> {
  readonly count: number
}

export const typeCountOf = ({ type, count, service, independent }: CountedAxis): TypeCount => ({
  name: type,
  count,
  ...(service && { service }),
  ...(independent && { independent })
})

export function countedAxes(chain: Chain, design: Design): CountedAxis[] {
  const counts = axisCounts(design)
  return design.axes.map(axis => ({
    ...axis,
    count: counts.get(axis.key) ?? 0,
    service: axis.service && inChainUnit(axis.service, chain, design)
  }))
}

export function inChainUnit(service: Service, chain: Chain, design: Design): Service {
  if ('signature' in design || !SERVICE_TIMES.some(key => key in service)) return service
  const { serviceUnit, hasServicesFromFile, placeOf } = design
  if (serviceUnit === undefined && !hasServicesFromFile) return service
  const sides = { times: 'the chain', data: 'the design' }
  // Trying it the usual way round gives the usual refusals.
  withPlace(placeOf('service'), () => convertTimes([], chain.unit, serviceUnit, sides))
  return withTimes(service, time => convertTimes([time], serviceUnit, chain.unit)[0])
}

/** Turns `pad: even` into a count for each manufacturer's type that has fewer than the largest. */
export function withEvenPadding(chain: Chain, axes: readonly CountedAxis[]): Chain {
  const { padsEvenly: place, manufacturers } = chain
  if (place === undefined) return chain
  const made = axes.filter(({ type }) => manufacturers.some(({ types }) => types.includes(type)))
  const count = Math.max(...made.map(axis => axis.count))
  const smaller = made.filter(axis => axis.count < count)
  return { ...chain, pad: new Map(smaller.map(({ type }) => [type, { count, place }])) }
}

const byCount = (one: CountedAxis, other: CountedAxis): number => one.count - other.count

/** Each manufacturer's axes, a type's side by side. Its longest is last, which makes the error bound least. */
export function madeAxes(chain: Chain, axes: readonly CountedAxis[]): CountedAxis[][] {
  checkPadding(chain, axes)
  return chain.manufacturers.map(({ types, place }) => {
    const byType = types.map(type => {
      const ofType = axes.filter(axis => axis.type === type)
      const stated = chain.pad.get(type)?.count
      if (ofType.length > 0)
        return ofType.map(axis => ({ ...axis, count: stated ?? axis.count })).sort(byCount)
      const known = [...new Set(axes.map(axis => quote(axis.type)))].join(', ')
      const problem = `the design has no type ${quote(type)}`
      throw refusal('unknown-type', problem, `Its types are ${known}.`, place)
    })
    const longest = (ofType: readonly CountedAxis[]): CountedAxis => ofType[ofType.length - 1]
    return byType.sort((one, other) => byCount(longest(one), longest(other))).flat()
  })
}

export function checkIndependent({ independent }: Chain, axes: readonly CountedAxis[]): void {
  for (const [type, place] of independent) {
    if (axes.some(axis => axis.type === type)) continue
    const problem = `"independent" has ${quote(type)}, which is no type of the design`
    throw refusal('unknown-type', problem, 'Correct the name, or remove it.', place)
  }
}

function checkPadding({ manufacturers, pad }: Chain, axes: readonly CountedAxis[]): void {
  for (const [type, { count, place }] of pad) {
    const ofType = axes.filter(axis => axis.type === type)
    if (ofType.length === 0 || !manufacturers.some(({ types }) => types.includes(type))) {
      const problem = `"pad" has ${quote(type)}, which is no type of the design that a manufacturer makes`
      throw refusal('unknown-type', problem, 'Correct the name, or remove it.', place)
    }
    if (ofType.some(({ service }) => service?.spares !== undefined)) {
      const problem = `"pad" has ${quote(type)}, whose spares would then be shared among too many`
      throw refusal(
        'conflicting-keys',
        problem,
        'Pad only the other types, each by its name.',
        place
      )
    }
    const least = Math.max(...ofType.map(axis => axis.count))
    if (count >= least) continue
    const problem = `"pad" states fewer of ${quote(type)} than the design has`
    const hint = `State at least the true number, which is ${least} with any common causes.`
    throw refusal('too-little-padding', problem, hint, place)
  }
}

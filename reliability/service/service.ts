/** How a part is used. A service turns its law of lifetime into the chance that it is down at a time. */

/** `duty` goes with any one of the others. The keys that have their default are left out. */
export interface Service {
  /** The part ages at this multiple of the calendar. */
  readonly duty?: number
  /** It runs for this long, whatever the time. */
  readonly exposure?: number
  /** It is as good as new after a test at this interval. */
  readonly proofTest?: number
  readonly firstTest?: number
  /** Its failure is found at once, and this is the mean of an exponential time to repair it. */
  readonly repair?: number
  /** All the parts in this service share so many spares. */
  readonly spares?: number
  /** A waiting spare fails at this share of a working part's rate. */
  readonly dormancy?: number
}

export const SERVICE_TIMES = ['exposure', 'proofTest', 'firstTest', 'repair'] as const
export const SERVICE_KINDS = ['exposure', 'proofTest', 'repair', 'spares'] as const
export const MOST_SPARES = 20
export const MOST_IN_POOL = 100
/** A time within this share of an interval of a test is the instant of that test. */
const SAME_INSTANT = 1e-9

/** One spelling for each service, so that two can be compared. Undefined if it changes nothing. */
export function canonical(service: Service): Service | undefined {
  const { duty, exposure, proofTest, firstTest, repair, spares, dormancy } = service
  const entries = Object.entries({
    duty: duty === 1 ? undefined : duty,
    exposure,
    proofTest,
    firstTest: firstTest === proofTest || firstTest === 0 ? undefined : firstTest,
    repair,
    spares: spares || undefined,
    dormancy: (spares && dormancy) || undefined
  }).filter(([, value]) => value !== undefined)
  return entries.length === 0 ? undefined : Object.fromEntries(entries)
}

/** Whether it is one service, in its one spelling. */
export function isUsable(service: Service): boolean {
  const kinds = SERVICE_KINDS.filter(key => key in service)
  const hasInterval = service.firstTest === undefined || service.proofTest !== undefined
  const keys = Object.keys(canonical(service) ?? {})
  return (
    kinds.length < 2 &&
    hasInterval &&
    keys.length > 0 &&
    keys.length === Object.keys(service).length
  )
}

/** The same service in another unit of time. */
export function withTimes(service: Service, convert: (time: number) => number): Service {
  const times = SERVICE_TIMES.flatMap(key => {
    const time = service[key]
    return time === undefined ? [] : [[key, convert(time)] as const]
  })
  return { ...service, ...Object.fromEntries(times) }
}

/** Whether a part that is down can come up again. */
export const isRestored = ({ proofTest, repair }: Service = {}): boolean =>
  (proofTest ?? repair) !== undefined

/** At the instant of a test, a part is not yet renewed. */
export function timeSinceTest(time: number, interval: number, first = interval): number {
  const tests = Math.ceil((time - first) / interval - SAME_INSTANT)
  return tests <= 0 ? time : Math.min(interval, time - first - (tests - 1) * interval)
}

/** With repair or spares, it is the greatest age that any part can have. */
export function ageAt(time: number, service: Service = {}): number {
  const { duty = 1, exposure, proofTest, firstTest } = service
  const run = proofTest === undefined ? time : timeSinceTest(time, proofTest, firstTest)
  return duty * (exposure ?? run)
}

/** A type comes once in each service, though it may have any number of pools, and all side by side. */
export function areDistinctAxes(axes: ReadonlyArray<{ name: string; service?: Service }>): boolean {
  const unpooled = axes.filter(({ service }) => service?.spares === undefined)
  const names = unpooled.map(({ name, service = {} }) => JSON.stringify([name, canonical(service)]))
  const runs = axes.filter(({ name }, at) => name !== axes[at - 1]?.name)
  const areAdjacent = new Set(runs.map(({ name }) => name)).size === runs.length
  return areAdjacent && new Set(names).size === names.length
}

export const hasServices = (axes: ReadonlyArray<{ readonly service?: Service }>): boolean =>
  axes.some(({ service }) => service !== undefined)

/** Such parts depend on each other, whatever is known of their law. */
export const sharesSpares = ({ service, count }: { service?: Service; count: number }): boolean =>
  service?.spares !== undefined && count > 1

import type { Service } from './service/service.ts'

/**
 * That one part works, and that it has failed. Both are kept, so that a tiny one keeps its digits.
 */
export interface Chances {
  readonly working: number
  readonly failing: number
}

/** How a part fails, independently of every other. */
export interface Law {
  /** Whether its chances are the same at every time. */
  readonly constant: boolean
  readonly at: (time: number) => Chances
  /** Two laws with the same definition are the same at every time. */
  readonly definition: string
  /** The tests and repairs by which its chance of being down can fall. One may have both. */
  readonly restorations?: readonly Service[]
  /** Whether tests renew it, though it is not exponential. */
  readonly renewsWear?: boolean
}

export function constantLaw(failing: number, working = 1 - failing): Law {
  return { constant: true, at: () => ({ working, failing }), definition: `${failing} ${working}` }
}

export function chancesOfHazard(cumulativeHazard: number): Chances {
  return { working: Math.exp(-cumulativeHazard), failing: -Math.expm1(-cumulativeHazard) }
}

/** The law of an event that takes a share of a part's probability of failure. */
export function shareOf(law: Law, share: number): Law {
  const at = (time: number): Chances => {
    const { working, failing } = law.at(time)
    return { working: working + (1 - share) * failing, failing: share * failing }
  }
  return { ...law, at, definition: `${share} of ${law.definition}` }
}

/** From a microsecond to the age of the Earth, in any usual unit. */
const PROBE_TIMES = [0, ...Array.from({ length: 81 }, (_, step) => 10 ** (step / 4 - 6))]

/** Whether two laws agree at all times, but for rounding. */
export function sameLaw(one: Law, other: Law): boolean {
  if (one.definition === other.definition) return true
  return PROBE_TIMES.every(time => {
    const first = one.at(time).failing
    const second = other.at(time).failing
    return Object.is(first, second) || Math.abs(first - second) <= 1e-6 * Math.abs(first)
  })
}

/** Whether a part always works, if its law is certain either way. */
export function switchPosition(law: Law): boolean | undefined {
  const { working, failing } = law.at(0)
  const isCertain = law.constant && (working === 0 || failing === 0)
  return isCertain ? failing === 0 : undefined
}

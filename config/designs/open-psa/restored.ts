/** The chances of a part with a constant failure rate that is repaired, or tested periodically. */
import { type Chances, chancesOfHazard } from '../../../reliability/law.ts'
import { timeSinceTest } from '../../../reliability/service/service.ts'

export function underRepair(
  time: number,
  onDemand: number,
  rate: number,
  repairRate: number
): Chances {
  const both = rate + repairRate
  const { working: unsettled, failing: settled } = chancesOfHazard(both * time)
  return {
    working: (settled * repairRate) / both + unsettled * (1 - onDemand),
    failing: (settled * rate) / both + unsettled * onDemand
  }
}

/** A failure stays hidden until the next test, and its repair starts then. */
export function underTests(
  time: number,
  rate: number,
  repairRate: number,
  interval: number,
  first: number
): Chances {
  const since = timeSinceTest(time, interval, first)
  const ofSound = chancesOfHazard(rate * since)
  const periods = Math.round((time - since - first) / interval)
  if (repairRate === Infinity || since === time) return ofSound

  // From one test to the next, the chance of being down closes this share of the gap to its limit.
  const { failing: inPeriod } = chancesOfHazard(rate * interval)
  const share = inPeriod + upAgain(interval, rate, repairRate)
  const closed = share < 1 ? -Math.expm1(periods * Math.log1p(-share)) : 1 - (1 - share) ** periods
  const found = chancesOfHazard(rate * first).failing * (1 - closed) + (closed * inPeriod) / share
  const mended = upAgain(since, rate, repairRate)
  return {
    working: (1 - found) * ofSound.working + found * mended,
    failing: (1 - found) * ofSound.failing + found * (1 - mended)
  }
}

/** That a part whose repair started so long ago has been repaired, and has not failed since. */
function upAgain(time: number, rate: number, repairRate: number): number {
  const gap = Math.abs(repairRate - rate)
  const span = gap === 0 ? time : -Math.expm1(-gap * time) / gap
  return repairRate * span * Math.exp(-Math.min(rate, repairRate) * time)
}

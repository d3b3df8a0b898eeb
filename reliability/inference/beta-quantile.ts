/** The quantile of a beta distribution, found in log odds so that both chances keep their digits. */
import type { Chances } from '../law.ts'
import { logGamma } from './special-functions.ts'

const MOST_STEPS = 100

/** I_x(a, b) over x^a (1 − x)^b / B(a, b), by the continued fraction of DLMF 8.17.22. */
function tailRatio(x: number, a: number, b: number): number {
  let forward = 1
  let backward = 1 / (1 - ((a + b) * x) / (a + 1))
  let value = backward
  const include = (numerator: number): number => {
    backward = 1 / (1 + numerator * backward)
    forward = 1 + numerator / forward
    value *= forward * backward
    return forward * backward
  }
  for (let m = 1, change = 0; Math.abs(change - 1) > 1e-14; m++) {
    include((m * (b - m) * x) / ((a + 2 * m - 1) * (a + 2 * m)))
    change = include((-(a + m) * (a + b + m) * x) / ((a + 2 * m) * (a + 2 * m + 1)))
  }
  return value / a
}

const chancesAt = (logOdds: number): Chances => ({
  working: 1 / (1 + Math.exp(logOdds)),
  failing: 1 / (1 + Math.exp(-logOdds))
})

/**
 * Where a Beta(alive, dead) chance of working is higher with probability `confidence`.
 * The tail is log-concave in the log odds, so Newton's method converges from any start.
 */
export function lowerBetaQuantile(alive: number, dead: number, confidence: number): Chances {
  const logBeta = logGamma(alive) + logGamma(dead) - logGamma(alive + dead)
  const target = Math.log1p(-confidence)
  let logOdds = Math.log(dead / alive)
  for (let step = 0, move = 1; step < MOST_STEPS && Math.abs(move) > 1e-9; step++) {
    const { working, failing } = chancesAt(logOdds)
    const logWorking = -Math.log1p(failing / working)
    const logFailing = -Math.log1p(working / failing)
    const logDensity = alive * logWorking + dead * logFailing - logBeta
    const logTail =
      working < (alive + 1) / (alive + dead + 2)
        ? logDensity + Math.log(tailRatio(working, alive, dead))
        : Math.log1p(-Math.exp(logDensity) * tailRatio(failing, dead, alive))
    move = (logTail - target) * Math.exp(logTail - logDensity)
    logOdds += move
  }
  return chancesAt(logOdds)
}

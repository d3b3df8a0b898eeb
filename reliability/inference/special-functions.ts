/**
 * Tails of the gamma and normal distributions, as logarithms, so that both tails keep their digits.
 */

export const LOG_ROOT_TWO_PI = Math.log(2 * Math.PI) / 2

/** log(1 − e^x), for x below 0. */
export const logComplement = (x: number): number =>
  x > -Math.LN2 ? Math.log(-Math.expm1(x)) : Math.log1p(-Math.exp(x))

function polynomial(coefficients: readonly number[], x: number): number {
  let sum = 0
  for (let power = coefficients.length - 1; power >= 0; power--) sum = sum * x + coefficients[power]
  return sum
}

const STIRLING = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360]

/** log(a^a e^−a / Γ(a)), without the cancellation of its three large terms. */
function logPeak(a: number): number {
  if (a < 15) return logPeak(a + 1) + 1 - (a + 1) * Math.log1p(1 / a)
  return Math.log(a) / 2 - LOG_ROOT_TWO_PI - polynomial(STIRLING, 1 / (a * a)) / a
}

export const logGamma = (a: number): number => a * Math.log(a) - a - logPeak(a)

const EXPONENTIAL_FROM_SQUARE = [1 / 2, 1 / 6, 1 / 24, 1 / 120, 1 / 720, 1 / 5040, 1 / 40320]

/** e^x − 1 − x */
const excess = (x: number): number =>
  Math.abs(x) < 0.02 ? x * x * polynomial(EXPONENTIAL_FROM_SQUARE, x) : Math.expm1(x) - x

/** The lower tail at g, over g^a e^−g / Γ(a), by its power series. */
function lowerRatio(a: number, g: number): number {
  let sum = 1
  let term = 1
  for (let n = 1; term > 1e-17 * sum; n++) {
    term *= g / (a + n)
    sum += term
  }
  return sum / a
}

/** The upper tail at g, over g^a e^−g / Γ(a), by Legendre's continued fraction. */
function upperRatio(a: number, g: number): number {
  let denominator = g + 1 - a
  let forward = Infinity
  let backward = 1 / denominator
  let value = backward
  let change = 0
  for (let n = 1; Math.abs(change - 1) > 1e-15; n++) {
    denominator += 2
    backward = 1 / (denominator + n * (a - n) * backward)
    forward = denominator + (n * (a - n)) / forward
    change = forward * backward
    value *= change
  }
  return value
}

/**
 * Up to here the series is the quicker, and the upper tail is large enough to be found by
 * subtraction.
 */
const seriesSuits = (a: number, g: number): boolean => g < a + 4

export function logNormalSurvival(z: number): number {
  const g = (z * z) / 2
  if (g === Infinity) return z > 0 ? -Infinity : 0
  const logDensity = -g - LOG_ROOT_TWO_PI
  if (seriesSuits(0.5, g))
    return Math.log(0.5 - (z / 2) * Math.exp(logDensity) * lowerRatio(0.5, g))
  const ratio = (Math.abs(z) / 2) * upperRatio(0.5, g)
  return z > 0 ? logDensity + Math.log(ratio) : Math.log1p(-Math.exp(logDensity) * ratio)
}

const TEMME = [
  [
    -1 / 3,
    1 / 12,
    -2 / 135,
    1 / 864,
    1 / 2835,
    -139 / 777600,
    1 / 25515,
    -571 / 261273600,
    -281 / 151559100
  ],
  [-1 / 540, -1 / 288, 1 / 378, -77 / 77760, 1 / 4860],
  [25 / 6048, -139 / 51840]
]

/**
 * Temme's uniform expansion. Near the mean of a large shape, the series would take thousands of
 * terms. `side` is 1 for the upper tail and −1 for the lower.
 */
function logTailNearMean(a: number, x: number, side: 1 | -1): number {
  const eta = Math.sign(x) * Math.sqrt(2 * excess(x))
  const z = eta * Math.sqrt(a)
  const first = polynomial(TEMME[0], eta)
  const second = polynomial(TEMME[1], eta)
  const third = polynomial(TEMME[2], eta)
  const correction = (first + (second + third / a) / a) / Math.sqrt(a)
  const normal = logNormalSurvival(side * z)
  const normalHazard = Math.exp((-z * z) / 2 - LOG_ROOT_TWO_PI - normal)
  return normal + Math.log1p(side * correction * normalHazard)
}

export interface LogDistribution {
  readonly logDensity: (x: number) => number
  readonly logSurvival: (x: number) => number
  readonly logFailure: (x: number) => number
}

/** The distribution of x = log(G / a), where G is gamma with shape a and scale 1. */
export function logOfGamma(a: number): LogDistribution {
  const peak = logPeak(a)
  const logDensity = (x: number): number => peak - a * excess(x)
  return {
    logDensity,
    logSurvival: x => {
      if (a > 500 && Math.abs(x) < 0.3) return logTailNearMean(a, x, 1)
      const g = a * Math.exp(x)
      if (g === Infinity) return -Infinity
      return seriesSuits(a, g)
        ? Math.log1p(-Math.exp(logDensity(x)) * lowerRatio(a, g))
        : logDensity(x) + Math.log(upperRatio(a, g))
    },
    logFailure: x => {
      if (a > 500 && Math.abs(x) < 0.3) return logTailNearMean(a, x, -1)
      const g = a * Math.exp(x)
      if (g === Infinity) return 0
      return seriesSuits(a, g)
        ? logDensity(x) + Math.log(lowerRatio(a, g))
        : Math.log1p(-Math.exp(logDensity(x)) * upperRatio(a, g))
    }
  }
}

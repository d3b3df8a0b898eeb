/** The lifetime distributions, each written as log(lifetime) = location + spread × Z. */
import {
  LOG_ROOT_TWO_PI,
  type LogDistribution,
  logComplement,
  logNormalSurvival,
  logOfGamma
} from './special-functions.ts'

export type FamilyName = 'weibull' | 'exponential' | 'lognormal' | 'gamma'

export interface LogScale {
  readonly location: number
  readonly spread: number
}

/** Under the names that a data sheet's entry uses. */
export type Parameters = Readonly<Record<string, number>>

export interface Family {
  readonly name: FamilyName
  /** Absent where the spread is a parameter. */
  readonly fixedSpread?: number
  /** The distribution of Z. */
  readonly standard: (spread: number) => LogDistribution
  readonly toParameters: (scale: LogScale) => Parameters
  readonly fromParameters: (parameters: Parameters) => LogScale
}

const extremeValue: LogDistribution = {
  logDensity: z => z - Math.exp(z),
  logSurvival: z => -Math.exp(z),
  logFailure: z => (z < -40 ? z : logComplement(-Math.exp(z)))
}
const normal: LogDistribution = {
  logDensity: z => (-z * z) / 2 - LOG_ROOT_TWO_PI,
  logSurvival: logNormalSurvival,
  logFailure: z => logNormalSurvival(-z)
}

/**
 * Keeps the spread close to the standard deviation of log(lifetime), for small shapes and for
 * large.
 */
const gammaShape = (spread: number): number => (1 + spread) / spread ** 2

export const FAMILIES: Readonly<Record<FamilyName, Family>> = {
  weibull: {
    name: 'weibull',
    standard: () => extremeValue,
    toParameters: ({ location, spread }) => ({ shape: 1 / spread, scale: Math.exp(location) }),
    fromParameters: ({ shape, scale }) => ({ location: Math.log(scale), spread: 1 / shape })
  },
  exponential: {
    name: 'exponential',
    fixedSpread: 1,
    standard: () => extremeValue,
    toParameters: ({ location }) => ({ rate: Math.exp(-location), mttf: Math.exp(location) }),
    fromParameters: parameters => ({
      location: 'rate' in parameters ? -Math.log(parameters.rate) : Math.log(parameters.mttf),
      spread: 1
    })
  },
  lognormal: {
    name: 'lognormal',
    standard: () => normal,
    toParameters: ({ location, spread }) => ({ meanlog: location, sdlog: spread }),
    fromParameters: ({ meanlog, sdlog }) => ({ location: meanlog, spread: sdlog })
  },
  gamma: {
    name: 'gamma',
    standard: spread => {
      const { logDensity, logSurvival, logFailure } = logOfGamma(gammaShape(spread))
      const logSpread = Math.log(spread)
      return {
        logDensity: z => logDensity(z * spread) + logSpread,
        logSurvival: z => logSurvival(z * spread),
        logFailure: z => logFailure(z * spread)
      }
    },
    toParameters: ({ location, spread }) => ({
      shape: gammaShape(spread),
      scale: Math.exp(location) / gammaShape(spread)
    }),
    fromParameters: ({ shape, scale }) => ({
      location: Math.log(shape) + Math.log(scale),
      spread: (1 + Math.sqrt(1 + 4 * shape)) / (2 * shape)
    })
  }
}

/** The family with its shape, or a lognormal's sdlog, taken as known where one is given. */
export function familyOf(name: FamilyName, shape?: number): Family {
  const family = FAMILIES[name]
  if (shape === undefined) return family
  // This is the exponential, which alone can explain a failure at time 0.
  if (shape === 1 && name !== 'lognormal')
    return { ...FAMILIES.exponential, toParameters: FAMILIES.weibull.toParameters }
  const { spread } = family.fromParameters({ shape, sdlog: shape, scale: 1, meanlog: 0 })
  return { ...family, fixedSpread: spread }
}

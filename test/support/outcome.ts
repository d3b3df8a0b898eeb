import { resultDiagnostics } from '../../library/result-diagnostics.ts'
import { commonReach } from '../../reliability/reach.ts'

export const curveOf = (times, failure) => ({
  times,
  failure,
  survival: failure.map(value => 1 - value)
})

/** An unencrypted result whose types reach every time, but for what `more` says. */
export function outcomeOf(times, failure, more = {}) {
  const { methods = [], ownMethods = [] } = more as Record<string, never[]>
  const facts = {
    ...curveOf(times, failure),
    ...commonReach(times, [...methods, ...ownMethods]),
    errorBound: 0,
    bytes: 1e6,
    seconds: 1,
    protocol: 2,
    measure: 'survival',
    date: '2031-02-03T04:05:06.000Z',
    parties: [],
    hops: [],
    methods,
    ownMethods,
    version: '1.2.3',
    redactedDesignWarnings: [],
    ...more
  }
  return { diagnostics: resultDiagnostics(facts as never), ...facts } as never
}

export const typeReaching = (supportedUntil, testedUntil, method = 'nonparametric') => ({
  type: 'pump',
  manufacturer: 'acme',
  method,
  supportedUntil,
  testedUntil
})

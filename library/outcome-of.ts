/** From a study and its curve to all that is said of it. */
import type { LocalType } from '../config/local-types.ts'
import { shapeOf, type Study } from '../config/study.ts'
import { type Shape, shapeUnder } from '../protocol/planning/plan.ts'
import { commonReach } from '../reliability/reach.ts'
import type { Facts, Outcome, Result } from '../views/outcome.ts'
import { averageFacts, onShownTimes, shownCurve } from './average.ts'
import { commonCauseWarnings } from './common-cause-warning.ts'
import { resultDiagnostics } from './result-diagnostics.ts'
import { type StudyFacts, studyFacts } from './study-facts.ts'
import { VERSION } from '../node/version.ts'

/** `made` are the manufacturers' types, where their data are at hand. */
export async function outcomeOf(
  study: Study,
  result: Result,
  made: readonly LocalType[]
): Promise<Outcome> {
  const shape = result.errorBound > 0 ? shapeOf(study) : undefined
  return outcomeWith(studyFacts(study, made), result, shape)
}

/** `shape` is that of the run, if anything was encrypted. */
export async function outcomeWith(
  study: StudyFacts,
  result: Result,
  shape: Shape | undefined
): Promise<Outcome> {
  const facts = factsOf(study, result)
  const diagnostics = [
    ...resultDiagnostics(facts),
    ...commonCauseWarnings(study.causeLimits, result, study.times)
  ]
  if (shape !== undefined) {
    const { precisionWarnings } = await import('./precision-warning.ts')
    diagnostics.push(...precisionWarnings(facts, shapeUnder(facts.protocol, shape), facts.unit))
  }
  return { ...facts, ...study.settled, diagnostics }
}

function factsOf(study: StudyFacts, all: Result): Facts {
  const { times, typeOrder, averaging } = study
  const methods = all.methods.map(method => onShownTimes(method, times))
  const ownMethods = study.ownMethods.map(method => onShownTimes(method, times))
  return {
    ...all,
    ...study.settled,
    ...shownCurve(all, times),
    ...(all.plain && { plain: shownCurve(all.plain, times) }),
    ...(averaging && averageFacts(averaging, all, [...all.methods, ...study.ownMethods])),
    ...commonReach(times, [...methods, ...ownMethods]),
    methods: methods.toSorted(
      (one, other) => typeOrder.indexOf(one.type) - typeOrder.indexOf(other.type)
    ),
    methodsAsRun: methods,
    ownMethods,
    version: VERSION,
    date: all.date ?? new Date().toISOString(),
    precision: all.errorBound > 0 ? study.precision : undefined
  }
}

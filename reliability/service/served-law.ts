/** The law of one of the designer's own parts, in a service. */
import type { ComponentModel } from '../component.ts'
import { independentModel } from '../inference/binomial.ts'
import type { Chances, Law } from '../law.ts'
import { downOnMeanCurve, exponentialCounts, isReplaced, ratesOf } from './served-model.ts'
import { ageAt, isRestored, type Service } from './service.ts'

/** Each span of ages that is solved at once is this many times as long as the one before. */
const SPAN_RATIO = 256

export function modelOfLaw(law: Law): ComponentModel {
  return independentModel(time => {
    const { working, failing } = law.at(time)
    return Math.max(0, working) / Math.abs(failing)
  })
}

/** With spares, the part is the one position of its pool. The times are in the unit of the law. */
export function servedLaw(law: Law, service: Service): Law {
  const atAge = isReplaced(service) ? replaced(modelOfLaw(law), service) : law.at
  const { proofTest, firstTest = 0 } = service
  const oldest = (service.duty ?? 1) * Math.max(proofTest ?? 0, firstTest)
  return {
    constant: law.constant ? service.repair === undefined : service.exposure !== undefined,
    at: time => atAge(ageAt(time, service)),
    definition: `${law.definition} in ${JSON.stringify(service)}`,
    ...(isRestored(service) && { restorations: [service] }),
    ...(proofTest && ratesOf(modelOfLaw(law), oldest) === undefined && { renewsWear: true })
  }
}

/** A law is asked for one time after another, so each span of ages is solved when it is first met. */
function replaced(model: ComponentModel, service: Service): (age: number) => Chances {
  const spans = new Map<number, (age: number) => Chances>()
  const solve = (oldest: number): ((age: number) => Chances) => {
    const rates = ratesOf(model, oldest)
    if (rates === undefined) {
      const down = downOnMeanCurve(model, service, 1, oldest)
      return age => chancesOfDown(down(age))
    }
    const countsAt = exponentialCounts(service, 1)
    return age => {
      const [failing, working] = countsAt(rates[0].rate, age)
      return { failing, working }
    }
  }
  return age => {
    const oldest = SPAN_RATIO ** Math.ceil(Math.log(age) / Math.log(SPAN_RATIO))
    const chancesAt = spans.get(oldest) ?? solve(oldest)
    spans.set(oldest, chancesAt)
    return chancesAt(age)
  }
}

const chancesOfDown = (failing: number): Chances => ({ failing, working: 1 - failing })

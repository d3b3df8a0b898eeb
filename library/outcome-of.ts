/** From a study and its curve to all that is said of it. */
import { hasDoubts } from '../config/components/doubts.ts'
import type { LocalType, Study } from '../config/study.ts'
import { commonReach } from '../reliability/reach.ts'
import { cautionsOf } from './cautions.ts'
import { curveWarnings } from './curve-warnings.ts'
import type { Facts, Outcome, Result } from './outcome.ts'

/** `made` are the manufacturers' types, where their data are at hand. */
export async function outcomeOf(
  study: Study,
  result: Result,
  made: readonly LocalType[]
): Promise<Outcome> {
  const facts = factsOf(study, result)
  return {
    ...facts,
    advice: facts.precision === undefined ? [] : await adviceFor(study, facts),
    cautions: [...cautionsOf(facts), ...curveWarnings(study, result, made)]
  }
}

function factsOf({ chain, design, own }: Study, result: Result): Facts {
  const { title, unit, mission, confidence, precision, manufacturers } = chain
  const typeOrder = manufacturers.flatMap(({ types }) => types)
  const ownMethods = own.map(({ name, component, reach }) => ({
    type: name,
    method: component.method,
    unsettledWarnings: hasDoubts(component),
    ...reach
  }))
  return {
    ...result,
    ...commonReach(chain.times, [...result.methods, ...ownMethods]),
    methods: result.methods.toSorted(
      (one, other) => typeOrder.indexOf(one.type) - typeOrder.indexOf(other.type)
    ),
    methodsAsRun: result.methods,
    ownMethods,
    hasOwnParts: 'parts' in design && design.parts.size > 0,
    title,
    date: result.date ?? new Date().toISOString(),
    unit,
    mission,
    confidence,
    precision: result.errorBound > 0 ? precision : undefined
  }
}

async function adviceFor(study: Study, facts: Facts): Promise<string[]> {
  const { precisionAdvice } = await import('./precision-advice.ts')
  const { shapeOf } = await import('../node/job.ts')
  return precisionAdvice(facts, shapeOf(study, facts.protocol), study.chain.unit)
}

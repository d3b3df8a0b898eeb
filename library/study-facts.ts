/** All that a result needs of its study. It is plain data, which a queued run keeps until it ends. */
import type { LocalType } from '../config/local-types.ts'
import type { Study } from '../config/study.ts'
import { oneForEachType } from '../node/designer/stated-methods.ts'
import type { TypeMethod } from '../node/job.ts'
import { gridReach } from '../reliability/reach.ts'
import { isReplaced } from '../reliability/service/served-model.ts'
import type { Outcome } from '../views/outcome.ts'
import type { Averaging } from './average.ts'
import { type CauseLimits, causeLimits } from './common-cause-warning.ts'
import { redactDesignWarnings } from './result-diagnostics.ts'

type Settled = 'mode' | 'title' | 'unit' | 'mission' | 'confidence' | 'measure' | 'isProofTested'

export interface StudyFacts {
  /** What goes into the outcome as it stands. */
  readonly settled: Pick<
    Outcome,
    Settled | 'hasOwnParts' | 'ownPartsRenewWear' | 'redactedDesignWarnings'
  >
  /** The chain's own, without an average's nodes. */
  readonly times: readonly number[]
  readonly precision: number
  /** The manufacturers' types, in the chain file's order. */
  readonly typeOrder: readonly string[]
  readonly ownMethods: readonly TypeMethod[]
  readonly averaging?: Averaging
  readonly causeLimits: CauseLimits
}

/** `made` are the manufacturers' types, where their data are at hand. */
export function studyFacts(study: Study, made: readonly LocalType[] = []): StudyFacts {
  const { mode, chain, design, own, measure, restorations, panels } = study
  const { title, unit, mission, confidence, times, precision, average } = chain
  const parts = 'parts' in design ? [...design.parts.values()] : []
  const isSolved = [...design.axes, ...parts].some(({ service }) => isReplaced(service))
  return {
    settled: {
      mode,
      title,
      unit,
      mission,
      confidence,
      measure,
      isProofTested: restorations.some(({ proofTest }) => proofTest !== undefined),
      hasOwnParts: parts.length > 0,
      ownPartsRenewWear: parts.some(({ law }) => law.renewsWear),
      redactedDesignWarnings: redactDesignWarnings(study.designWarnings)
    },
    times,
    precision,
    typeOrder: chain.manufacturers.flatMap(({ types }) => types),
    ownMethods: methodsOf(own, 'you', study),
    averaging: average && { until: average.until, panels, isSolved },
    causeLimits: causeLimits(study, made)
  }
}

/** What a manufacturer would state of types whose data are at hand. */
export function methodsOf(
  types: readonly LocalType[],
  manufacturer: string,
  { columns }: Study
): TypeMethod[] {
  const methods = types.map(({ type, component, stated }) => {
    const { method, supported, tested, unsettledWarnings, renewsWear, priorDecides } = stated
    const reach = gridReach(columns.times, supported, tested)
    const flags = { ...(renewsWear && { renewsWear }), ...(priorDecides && { priorDecides }) }
    return {
      type,
      manufacturer,
      method,
      smoothing: component.smoothing,
      ...reach,
      unsettledWarnings,
      ...flags
    }
  })
  return oneForEachType(methods, columns.times)
}

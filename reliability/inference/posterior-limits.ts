/** Confidence limits for a model that has none of its own, as a maximum-likelihood fit has not. */
import type { ComponentModel } from '../component.ts'
import type { Family } from './families.ts'
import type { LifeData } from './life-data.ts'
import { type Posterior, posteriorOf } from './posterior.ts'

/** The posterior is computed only when limits are first asked for. */
export function withPosteriorLimits(
  model: ComponentModel,
  family: Family,
  data: LifeData
): ComponentModel {
  let posterior: Posterior | undefined
  return {
    ...model,
    limits: (times, confidence) => {
      posterior ??= posteriorOf(family, data)
      return posterior.model.limits(times, confidence)
    }
  }
}

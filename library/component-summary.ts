import type { Inspection } from '../config/components/component.ts'
import type { ComponentSummary } from '../views/component/summary.ts'

export type { ComponentSummary }

export function summariseComponent(inspection: Inspection): ComponentSummary {
  const { component, smoothingShift, ...facts } = inspection
  delete facts.test
  const { method, smoothing, unit, timeless, model } = component
  return {
    ...facts,
    method,
    smoothing,
    unit,
    timeless,
    isUncertain: model.limits !== undefined,
    smoothingShift: smoothingShift?.()
  }
}

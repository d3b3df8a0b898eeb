/** How one component's data were read and fitted, as plain data. Only its owner may see it. */
import type { Component, Inspection } from '../../config/components/component.ts'

export interface ComponentSummary
  extends
    Omit<Inspection, 'component' | 'test' | 'smoothingShift'>,
    Pick<Component, 'method' | 'smoothing' | 'unit' | 'timeless'> {
  /** Whether it brings any uncertainty to a confidence bound. */
  readonly isUncertain: boolean
  /** The most that smoothing moves the curve, and where. */
  readonly smoothingShift?: { readonly size: number; readonly time: number }
}

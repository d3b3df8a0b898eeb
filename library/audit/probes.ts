/** What the design does with made-up parts of ordinary reliability, in place of the manufacturers'. */
import { curveWith } from '../../config/plain.ts'
import type { Study } from '../../config/study.ts'
import { columnCount } from '../../reliability/bound.ts'
import type { SurvivorCounts } from '../../reliability/component.ts'
import { binomial } from '../../reliability/inference/binomial.ts'
import { dataSheetModel } from '../../reliability/inference/data-sheet.ts'
import { servedModel } from '../../reliability/service/served-model.ts'
import type { CountedAxis } from '../../config/study-axes.ts'
import { weighedCount } from '../../reliability/layered/weighing.ts'

const SURVIVALS = [0.5, 0.9, 0.99]

/** By column, the system's chance of failing: with every type as it is, and with each made perfect. */
export interface Probe {
  readonly failure: readonly number[]
  readonly withPerfect: ReadonlyArray<readonly number[]>
}

/** Parts of which a share would outlive each time, if their service left them to age all along. */
function countsOf({ columns }: Study, axis: CountedAxis, survival: number): SurvivorCounts {
  const { service } = axis
  const count = weighedCount(axis)
  const rows = columns.times.map(time => {
    if (service === undefined || time === 0) return binomial(count, survival / (1 - survival))
    const model = dataSheetModel('exponential', { rate: -Math.log(survival) / time })
    return servedModel(model, service).survivorCounts(count, [time])[0]
  })
  return columnCount(columns) === rows.length ? rows : [...rows, ...rows]
}

export function probesOf(study: Study, { withServices }: { withServices: boolean }): Probe[] {
  const axes = study.madeAxes.map(axis => (withServices ? axis : { ...axis, service: undefined }))
  const perfect = axes.map(axis => countsOf(study, { ...axis, service: undefined }, 1))
  return SURVIVALS.map(survival => {
    const counts = axes.map(axis => countsOf(study, axis, survival))
    return {
      failure: curveWith(study, counts).failure,
      withPerfect: perfect.map((ofAxis, at) => curveWith(study, counts.with(at, ofAxis)).failure)
    }
  })
}

import type { SurvivorCounts } from '../reliability/component.ts'
import { type BoundedCurve, columnCount, curveOfColumns } from '../reliability/bound.ts'
import { type Curve, sumColumns } from '../reliability/curve.ts'
import { loadLocalTypes, type LocalType } from './local-types.ts'
import type { Study } from './study.ts'
import { failureOf } from '../reliability/layered/diagram.ts'
import { weightsOf } from '../reliability/layered/weighing.ts'

export interface PlainCurve {
  readonly curve: BoundedCurve
  /** The manufacturers' types in the table's order, and what each contributes. */
  readonly types: readonly LocalType[]
  readonly survivors: readonly SurvivorCounts[]
}

/** For each column, given the counts of each of the manufacturers' axes. */
export function curveWith(
  study: Study,
  survivors: readonly SurvivorCounts[]
): Omit<Curve, 'times'> {
  const columns = columnCount(study.columns)
  if (study.mode === 'table') return sumColumns(study.table, survivors, columns)
  const failure = failureOf(study.diagram, weightsOf(study.made.flat(), survivors), columns)
  return { survival: failure.map(value => 1 - value), failure }
}

/** The curve with no encryption, from a chain file that names every type's data. */
export async function plainCurve(study: Study): Promise<PlainCurve> {
  const { chain, madeAxes, columns } = study
  const types = await loadLocalTypes(chain, madeAxes, columns)
  const survivors = madeAxes.map(({ count }, index) => types[index].survivors(count))
  const sums = curveWith(study, survivors)
  return { curve: curveOfColumns(columns.times, sums), types, survivors }
}

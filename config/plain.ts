import type { SurvivorCounts } from '../reliability/component.ts'
import { type BoundedCurve, columnCount, curveOfColumns } from '../reliability/bound.ts'
import { type Curve, sumColumns } from '../reliability/curve.ts'
import { loadLocalTypes, type LocalType } from './local-types.ts'
import type { Study } from './study.ts'

export interface PlainCurve {
  readonly curve: BoundedCurve
  /** The manufacturers' types in the table's order, and what each contributes. */
  readonly types: readonly LocalType[]
  readonly survivors: readonly SurvivorCounts[]
}

/** For each column, given the counts of each of the manufacturers' axes. */
export const curveWith = (
  { table, columns }: Study,
  survivors: readonly SurvivorCounts[]
): Omit<Curve, 'times'> => sumColumns(table, survivors, columnCount(columns))

/** The curve with no encryption, from a chain file that names every type's data. */
export async function plainCurve(study: Study): Promise<PlainCurve> {
  const { chain, madeAxes, columns } = study
  const types = await loadLocalTypes(chain, madeAxes, columns)
  const survivors = madeAxes.map(({ count }, index) => types[index].survivors(count))
  const sums = curveWith(study, survivors)
  return { curve: curveOfColumns(columns.times, sums), types, survivors }
}

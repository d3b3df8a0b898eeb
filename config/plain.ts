import type { SurvivorCounts } from '../reliability/component.ts'
import { type BoundedCurve, columnCount, curveOfColumns } from '../reliability/bound.ts'
import { sumColumns } from '../reliability/curve.ts'
import { loadLocalTypes, type LocalType, type Study } from './study.ts'

export interface PlainCurve {
  readonly curve: BoundedCurve
  /** The manufacturers' types in the table's order, and what each contributes. */
  readonly types: readonly LocalType[]
  readonly survivors: readonly SurvivorCounts[]
}

/** The curve with no encryption, from a chain file that names every type's data. */
export async function plainCurve({ chain, table, made }: Study): Promise<PlainCurve> {
  const counted = made.flat()
  const names = counted.map(type => type.name)
  const types = await loadLocalTypes(chain, names)
  const survivors = counted.map(({ count }, index) => types[index].survivors(count))
  const sums = sumColumns(table, survivors, columnCount(chain))
  return { curve: curveOfColumns(chain.times, sums), types, survivors }
}

import type { SurvivorCounts } from '../reliability/component.ts'
import { type Curve, tableCurve } from '../reliability/curve.ts'
import { loadLocalTypes, type LocalType, type Study } from './study.ts'

export interface PlainCurve {
  readonly curve: Curve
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
  return { curve: tableCurve(table, survivors, chain.times), types, survivors }
}

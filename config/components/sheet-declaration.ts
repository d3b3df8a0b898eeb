/** The keys that write down how an entry's sheet was read. */
import { CURVE, CURVE_DECLARER } from '../readers/curve/reader.ts'
import { LIFE_DATA, LIFE_DECLARER } from '../readers/life-data/reader.ts'
import { type Declaration, declarationOf } from '../sheets/declaration.ts'
import type { ComponentEntry } from './component-entry.ts'

/** Undefined for an entry that names no sheet. */
export async function declarationFor(entry: ComponentEntry): Promise<Declaration | undefined> {
  if ('curve' in entry) return declarationOf(entry.curve, entry, CURVE, CURVE_DECLARER)
  return 'data' in entry ? declarationOf(entry.data, entry, LIFE_DATA, LIFE_DECLARER) : undefined
}

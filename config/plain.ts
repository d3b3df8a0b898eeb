import { type Curve, systemCurve } from '../reliability/curve.ts'
import { loadLocalTypes, type LocalType, type Study } from './study.ts'

/** The curve with no encryption, from a chain file that names every type's data. */
export async function plainCurve (study: Study): Promise<{ curve: Curve, types: LocalType[] }> {
  const types = await loadLocalTypes(study.chain, [...study.made.flat(), ...study.inHouse])
  return { curve: systemCurve(study.signature, types.map(type => type.survivors), study.chain.times), types }
}

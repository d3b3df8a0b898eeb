import { InputError } from '../reliability/input-error.ts'
import { quote } from './wording.ts'

/** The chain's times in a component's unit. Throws an InputError, with no place, if they cannot be converted. */
export function convertTimes (times: readonly number[], chainUnit: string | undefined, componentUnit: string | undefined): readonly number[] {
  if (chainUnit === componentUnit) return times
  const stated = (unit: string | undefined): string => unit === undefined ? 'no stated unit' : quote(unit)
  throw new InputError(`the chain's times are in ${stated(chainUnit)} and the component's in ${stated(componentUnit)}`, 'Give both the same "unit".')
}

import { InputError } from '../../reliability/input-error.ts'
import { quote } from '../formats/wording.ts'
import { sameUnit } from '../units.ts'

/** A header's unit is checked against the entry's, but never stands in for it. */
export function checkUnit(
  file: string,
  inHeader: string | undefined,
  inEntry: string | undefined
): string[] {
  if (inHeader === undefined || sameUnit(inHeader, inEntry)) return []
  if (inEntry === undefined)
    return [
      `${file}: the header says ${quote(inHeader)}, but the component states no unit; ` +
        'add "unit:" to its entry'
    ]
  throw new InputError(
    `the component's unit is ${quote(inEntry)}, but the header of ${file} says ${quote(inHeader)}`,
    'Correct the one that is wrong. "unit" is the unit of the file, ' +
      'which need not be that of the chain.'
  )
}

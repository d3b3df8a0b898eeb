import { type Diagnostic, refusal, warning } from '../../reliability/diagnostic.ts'
import { quote } from '../formats/wording.ts'
import { sameUnit } from '../units.ts'

/** A header's unit is checked against the entry's, but never stands in for it. */
export function checkUnit(file: string, inHeader?: string, inEntry?: string): Diagnostic[] {
  if (inHeader === undefined || sameUnit(inHeader, inEntry)) return []
  const fix = { unit: inHeader }
  if (inEntry === undefined) {
    const message = `the header says ${quote(inHeader)}, but the component states no unit. Add "unit:" to its entry.`
    return [warning('needs-unit', message, { file }, fix)]
  }
  const problem = `the component's unit is ${quote(inEntry)}, but the header of ${file} says ${quote(inHeader)}`
  const hint =
    'Correct the one that is wrong. "unit" is the unit of the file, ' +
    'which need not be that of the chain.'
  throw refusal('units-differ', problem, hint)
}

import { InputError, type Place } from '../../../reliability/input-error.ts'
import { warningAt } from '../design-structure.ts'

const MOST_WARNINGS = 5

export interface Slip {
  readonly place: Place
  readonly problem: string
  readonly hint: string
  /** The name in doubt, so that one cause is given for it and not several. */
  readonly name?: string
  /** The design cannot be meant as written. It would be refused later, for a lesser cause. */
  readonly isRefused?: boolean
}

/** Slips of one kind as a few warnings. Throws the first that is refused. */
export function report(slips: Iterable<Slip>): string[] {
  // An alias repeats its anchor's slips word for word.
  const warnings = new Map<string, Place>()
  for (const { place, problem, hint, isRefused } of slips) {
    if (isRefused === true) throw new InputError(problem, hint, place)
    warnings.set(warningAt(place, `${problem}. ${hint}`), place)
  }
  const shown = [...warnings.keys()].slice(0, MOST_WARNINGS)
  const rest = [...warnings.values()].slice(MOST_WARNINGS)
  if (rest.length === 0) return shown
  const count = rest.length.toLocaleString('en-US')
  return [...shown, warningAt(rest[0], `${count} more of the same kind, starting here.`)]
}

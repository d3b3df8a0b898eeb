/** A rule finds where a user's file may say something other than what its writer means. */
import { asNote, type Diagnostic, refusal, warning } from '../reliability/diagnostic.ts'
import type { Fix, Place } from '../reliability/input-error.ts'
import { someOf } from './formats/wording.ts'

const MOST_WARNINGS = 10
const MOST_NAMES = 200

/** What to do, in whole sentences, with the keys that they offer as data. */
export interface Hint {
  readonly text: string
  /** In the order in which the text offers them, which is the likeliest first. */
  readonly fixes: readonly Fix[]
}

export const asHint = (piece: Hint | string): Hint =>
  typeof piece === 'string' ? { text: piece, fixes: [] } : piece

export interface Finding {
  /** In a sheet, a row will do. */
  readonly place?: Partial<Place>
  /** The cause, as a sentence with neither its capital nor its full stop. */
  readonly problem: string
  readonly hint: Hint | string
  /** The component or the column that it is about. Only the first rule to find fault with one is heard. */
  readonly name?: string
  /** The file cannot be meant as written. */
  readonly refuses?: boolean
  /** The reading is as its owner asked, and this only says what follows from it. */
  readonly isNote?: boolean
}

export interface Rule<Subject> {
  readonly code: string
  /** One sentence, for the list of diagnostics. */
  readonly about: string
  readonly check: (subject: Subject) => Iterable<Finding>
}

type Found = Pick<Finding, 'name'> & { readonly diagnostic: Diagnostic }

/** Gives the rules' warnings, or throws their first refusal. `home` is where a finding is unless it says. */
export function applyRules<Subject>(
  rules: readonly Rule<Subject>[],
  subject: Subject,
  home?: Place
): Diagnostic[] {
  const reported = new Set<string | undefined>()
  return rules.flatMap(({ code, about, check }) => {
    const found: Found[] = []
    for (const {
      problem,
      hint,
      place: { file = home?.file, line } = home ?? {},
      name,
      refuses,
      isNote
    } of check(subject)) {
      if (name && reported.has(name)) continue
      const place = file === undefined ? undefined : { file, line }
      const { text, fixes } = asHint(hint)
      if (refuses === true) throw refusal(code, problem, text, place, fixes[0])
      const said = { ...warning(code, `${problem}. ${text}`, place, fixes[0]), about }
      found.push({ diagnostic: isNote ? asNote(said) : said, name })
    }
    for (const { name } of found) reported.add(name)
    // A YAML alias gives the same findings as its anchor.
    return abridged([...new Map(found.map(one => [JSON.stringify(one), one])).values()])
  })
}

function abridged(found: readonly Found[]): Diagnostic[] {
  const shown = found.slice(0, MOST_WARNINGS).map(({ diagnostic }) => diagnostic)
  const rest = found.slice(MOST_WARNINGS)
  if (rest.length === 0) return shown
  const names = rest.flatMap(({ name }) => name ?? [])
  const listed = names.length === 0 ? '' : `: ${someOf(names, MOST_NAMES)}`
  const more = `${rest.length.toLocaleString('en-US')} more of the same kind, starting here`
  const { code, place } = rest[0].diagnostic
  return [...shown, warning(code, `${more}${listed}.`, place)]
}

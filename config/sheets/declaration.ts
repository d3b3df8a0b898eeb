// Writes a guessed reading down as keys, so that it no longer rests on a guess.
import { isDeepStrictEqual } from 'node:util'
import type { Diagnostic } from '../../reliability/diagnostic.ts'
import { nameOf } from './hints.ts'
import { unreadColumns } from './mapping.ts'
import { type Reader, trySheet, type Values, valuesOf } from './reader.ts'
import type { Frame, Mapping, Reading } from './sheet.ts'

type Keys = Readonly<Record<string, unknown>> & Pick<Reading, 'columns'>

/** The keys to set in an entry. Neither choice changes the values that are read. */
export interface Declaration {
  /** Declares only what raised no doubt, and leaves every warning standing. */
  readonly quiet: Keys
  /** Declares all, once a person has said that the reading is right. Absent if it settles nothing. */
  readonly confirmed?: Keys
}

export interface Declarer<Parsed> {
  /** The roles that `columns` takes. */
  readonly roles: Readonly<Record<string, string>>
  /** What the reader has guessed besides the columns. */
  readonly guesses: (parsed: Parsed) => Keys
  readonly values: (parsed: Parsed) => unknown
}

const merged = <Base extends Pick<Reading, 'columns'>>(base: Base, keys: Keys): Base & Keys => ({
  ...base,
  ...keys,
  ...(keys.columns && { columns: { ...base.columns, ...keys.columns } })
})

const codesOf = (warnings: readonly Diagnostic[]): string => warnings.map(({ code }) => code).join()

export async function declarationOf<
  Said extends Reading,
  Mapped extends Frame<Said> & Mapping,
  Parsed extends Values & Mapping
>(
  file: string,
  reading: NoInfer<Said>,
  reader: Reader<Said, Mapped, Parsed>,
  declarer: Declarer<Parsed>
): Promise<Declaration> {
  const stages = await trySheet(file, reading, reader)
  const sheet = valuesOf(stages)
  /** The warnings that would remain, or undefined if the keys would change the values. */
  const outcomeOf = async (keys: Keys): Promise<string | undefined> => {
    const { parsed, warnings } = await trySheet(stages.table ?? file, merged(reading, keys), reader)
    const isSame = parsed && isDeepStrictEqual(declarer.values(parsed), declarer.values(sheet))
    return isSame === true ? codesOf(warnings) : undefined
  }
  const standing = codesOf(sheet.warnings)
  const { every, ...guesses } = declarer.guesses(sheet)
  const parts = [...columnKeys(sheet, declarer.roles), guesses]
  const whole = [...parts, every ? { every } : {}, closing(sheet, true)].reduce(merged)
  const left = await outcomeOf(whole)
  if (left === standing) return { quiet: whole }

  let quiet: Keys = {}
  // What every row is stays open while anything else is.
  for (const part of [...parts, closing(sheet, false)])
    if ((await outcomeOf(merged(quiet, part))) === standing) quiet = merged(quiet, part)
  return left === undefined ? { quiet } : { quiet, confirmed: whole }
}

/** A key for each role, but one for both dates, which cannot be named apart. */
function columnKeys(sheet: Frame & Mapping, roles: Declarer<never>['roles']): Keys[] {
  const guessed = sheet.roles.filter(({ role, source }) => role in roles && source !== 'declared')
  const groups = Map.groupBy(guessed, ({ role }) => (role === 'removed' ? 'installed' : role))
  return [...groups.values()].map(group => {
    const pairs = group.toReversed().map(({ role, column }) => [role, nameOf(sheet, column)])
    return { columns: Object.fromEntries(pairs) as Record<string, string> }
  })
}

/** Ignores the columns that are not read, and forbids guessing. */
function closing(sheet: Frame & Mapping, withLeftOver: boolean): Keys {
  // Of two columns that agree on a role, the first is declared.
  const repeats = sheet.roles.filter(
    (one, at) => sheet.roles.findIndex(({ role }) => role === one.role) < at
  )
  const names = [...new Set([...unreadColumns(sheet), ...repeats.map(({ column }) => column)])]
    .filter(column => !sheet.ignored.includes(column))
    .filter(column => withLeftOver || !sheet.unused.includes(column))
    .map(column => nameOf(sheet, column))
  const ignore = [...(sheet.reading.ignore ?? []), ...names]
  return { ...(names.length > 0 && { ignore }), declared: true }
}

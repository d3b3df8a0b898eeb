/** What --type, --data, --unit and --method say of each type of an invitation. */
import { closest, quote, someOf } from '../../config/formats/wording.ts'
import { NAME_HINT, nameProblem } from '../../config/formats/yaml/yaml-values.ts'
import type { TypeCount } from '../../config/study-axes.ts'
import { type Listed, ownNameOf } from '../../node/settings.ts'
import { InputError } from '../../reliability/input-error.ts'
import type { EntryKeys } from '../entry-keys.ts'

/** Each value is TYPE=VALUE. A value alone is for every type. */
export interface TypeFlags {
  readonly type?: readonly string[]
  readonly data?: readonly string[]
  readonly unit?: readonly string[]
  readonly method?: readonly string[]
  /** By the designer's name for a type, its whole entry, in place of the three above. */
  readonly entries?: ReadonlyMap<string, EntryKeys>
}

export interface AskedType extends Pick<TypeCount, 'name'> {
  /** The owner's name for it, where `name` is the designer's. */
  readonly own: string
  readonly data?: string
  readonly unit?: string
  readonly method?: string
  readonly keys?: EntryKeys
}

/** `designer` has the names that an earlier join has mapped. */
export function askedTypes(
  axes: readonly TypeCount[],
  flags: TypeFlags,
  designer: Pick<Listed, 'names'> = {}
): AskedType[] {
  // A type comes once for each of its services.
  const types = [...new Set(axes.map(({ name }) => name))].map(name => ({ name }))
  const theirs = new Map(types.map(({ name }) => [name, [name]]))
  const mapped = byType('--type', flags.type, theirs, types.length === 1)
  for (const own of mapped.values()) checkName('--type', own)
  const ownOf = (name: string): string => mapped.get(name) ?? ownNameOf(designer, name)

  const meanings = new Map<string, string[]>()
  for (const { name } of types)
    for (const spelling of [name, ownOf(name)])
      meanings.set(spelling, [...new Set(meanings.get(spelling)).add(ownOf(name))])
  const isAlone = new Set(types.map(({ name }) => ownOf(name))).size === 1
  const data = byType('--data', flags.data, meanings, isAlone)
  const units = byType('--unit', flags.unit, meanings, true)
  const methods = byType('--method', flags.method, meanings, true)
  for (const unit of units.values()) checkName('--unit', unit)

  return types.map(({ name }) => {
    const own = ownOf(name)
    const given = { data: data.get(own), unit: units.get(own), method: methods.get(own) }
    return { name, own, ...given, keys: flags.entries?.get(name) }
  })
}

function checkName(flag: string, text: string): void {
  const problem = nameProblem(text)
  if (problem !== undefined) throw new InputError(`the name in ${flag} ${problem}`, NAME_HINT)
}

/** `meanings` gives, for each name that may come before the =, the types that it could mean. */
function byType(
  flag: string,
  given: readonly string[] = [],
  meanings: ReadonlyMap<string, readonly string[]>,
  mayBeBare: boolean
): Map<string, string> {
  // A name may itself have an = in it.
  const names = [...meanings.keys()].sort((one, other) => other.length - one.length)
  const values = new Map<string | undefined, string>()
  for (const text of given) {
    const name = names.find(name => text.startsWith(`${name}=`))
    if (name === undefined && (text.includes('=') || !mayBeBare))
      throw unknownType(flag, text, [...meanings.keys()])
    const types = name === undefined ? [] : (meanings.get(name) ?? [])
    if (types.length > 1)
      throw new InputError(
        `in ${flag}, ${quote(name ?? '')} is the designer's name for one type and yours for another`,
        'Choose names with --type that the invitation does not use.'
      )
    const type = types.at(0)
    const value = name === undefined ? text : text.slice(name.length + 1)
    if (value === '') throw new InputError(`${flag} ${quote(text)} has no value`, 'Fill it in.')
    if ((values.get(type) ?? value) !== value)
      throw new InputError(
        `${flag} is given twice for ${type === undefined ? 'every type' : quote(type)}`,
        `Give it once for each type, as ${flag} TYPE=VALUE.`
      )
    values.set(type, value)
  }
  const chosen = new Map<string, string>()
  for (const type of [...meanings.values()].flat()) {
    const value = values.get(type) ?? values.get(undefined)
    if (value !== undefined) chosen.set(type, value)
  }
  return chosen
}

function unknownType(flag: string, text: string, names: readonly string[]): InputError {
  const known = `The invitation asks for ${someOf(names)}.`
  if (!text.includes('='))
    return new InputError(
      `${flag} ${quote(text)} does not say which type it is for`,
      `${known} Write ${flag} ${names[0]}=${text}.`
    )
  const name = text.slice(0, text.indexOf('='))
  const likeliest = closest(name, names) ?? names[0]
  const mend =
    flag === '--type'
      ? "The designer's name comes first, and yours after the =."
      : `If ${quote(name)} is your name for one, add --type ${quote(`${likeliest}=${name}`)}.`
  return new InputError(
    `${flag} names ${quote(name)}, which is no type of the invitation`,
    `${known} ${mend}`
  )
}

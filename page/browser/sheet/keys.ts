/** What each click does to an entry's keys. A key that is set to nothing is taken out. */
import type { EntryKeys } from '../../../library/entry-keys.ts'
import type { PreviewColumn } from '../../../library/sheet-preview.ts'

type Mapping = Readonly<Record<string, unknown>>

/** They say how to fit, and so still hold for another sheet. */
const OF_METHOD = ['method', 'smoothing', 'prior', 'fit', 'shape', 'sdlog']

const isNothing = (value: unknown): boolean =>
  value === undefined ||
  value === null ||
  value === '' ||
  (typeof value === 'object' && Object.keys(value).length === 0)

export const withKeys = (keys: Mapping, changes: Mapping): EntryKeys =>
  Object.fromEntries(
    Object.entries({ ...keys, ...changes }).filter(([, value]) => !isNothing(value))
  )

const listOf = (value: unknown): string[] => [value ?? []].flat() as string[]
const mappingOf = (value: unknown): Mapping => (value ?? {}) as Mapping

export const textOf = (value: unknown): string =>
  typeof value === 'string' || typeof value === 'number' ? String(value) : ''

export const methodKeys = (keys: EntryKeys): EntryKeys =>
  Object.fromEntries(Object.entries(keys).filter(([key]) => OF_METHOD.includes(key)))

/** What the owner said of one sheet's columns, codes and unit could misread the next in silence. */
export const forAnotherSheet = (keys: EntryKeys): EntryKeys =>
  withKeys(methodKeys(keys), { acceleration: keys.acceleration })

export function withMethod(keys: EntryKeys, method: string): EntryKeys {
  const cleared = Object.fromEntries(OF_METHOD.map(key => [key, undefined]))
  return withKeys(keys, { ...cleared, method: method === 'nonparametric' ? undefined : method })
}

/** With no role, the column is ignored. The reading is declared again when it is saved. */
export function withRole(keys: EntryKeys, column: PreviewColumn, role: string): EntryKeys {
  const isOther = (name: unknown): boolean => !column.namedAs.includes(name as string)
  const others = Object.entries(mappingOf(keys.columns)).filter(([, name]) => isOther(name))
  const ignored = listOf(keys.ignore).filter(isOther)
  // The meanings of one column's words say nothing of another's.
  const movesStates = role === 'state' || column.role === 'state'
  return withKeys(keys, {
    columns: Object.fromEntries(role === '' ? others : [...others, [role, column.name]]),
    ignore: role === '' ? [...ignored, column.name] : ignored,
    declared: undefined,
    ...(movesStates && { states: undefined, failedCode: undefined, every: undefined })
  })
}

export function withMeaning(keys: EntryKeys, cell: string, meaning: string): EntryKeys {
  const isOther = (word: string): boolean => word.toLowerCase() !== cell.toLowerCase()
  const lists = Object.entries(mappingOf(keys.states)).map(
    ([key, words]) => [key, listOf(words).filter(isOther)] as const
  )
  const states = Object.fromEntries(lists)
  return withKeys(keys, {
    states: withKeys(states, { [meaning]: [...(states[meaning] ?? []), cell] }),
    failedCode: undefined
  })
}

/** What a diagnostic's fix would do, for the text of its button. */
export function fixText(fix: Mapping): string {
  const phrase = (value: unknown): string => {
    if (Array.isArray(value)) return value.map(phrase).join(', ')
    if (typeof value !== 'object' || value === null) return `“${textOf(value)}”`
    return Object.entries(value)
      .map(([key, inner]) => `${key} ${phrase(inner)}`)
      .join('; ')
  }
  const verbs: Mapping = {
    ignore: 'Leave out',
    where: 'Keep only rows with',
    columns: 'Read as',
    states: 'Take as',
    every: 'Take every row as',
    sheet: 'Read the sheet'
  }
  return Object.entries(fix)
    .map(([key, value]) =>
      value === null
        ? `Drop the setting ${key}`
        : `${textOf(verbs[key]) || `Set ${key} to`} ${phrase(value)}`
    )
    .join('. ')
}

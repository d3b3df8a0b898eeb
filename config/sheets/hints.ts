// Writes the hint of a message. Each line of YAML in it includes what the entry already has under
// that key, so that it can be pasted in the key's place, and is also kept as data.
import { refusal } from '../../reliability/diagnostic.ts'
import type { Fix, InputError } from '../../reliability/input-error.ts'
import { columnLetter, type Row } from '../formats/tables/table.ts'
import { quote } from '../formats/wording.ts'
import { asHint, type Hint } from '../rule.ts'
import type { Column, Frame } from './sheet.ts'
import { folded } from './words.ts'

type Piece = Hint | string
type Entry = Pick<Frame, 'reading' | 'allColumns'>

const PLAIN = /^(?!(null|true|false)$)-?[\p{L}\d]([\p{L}\d _./()-]{0,50}[\p{L}\d.)])?$/iu
const MOST_RANGES = 20

export function joinHints(pieces: readonly Piece[], separator = ' '): Hint {
  const all = pieces.map(asHint).filter(({ text }) => text !== '')
  return { text: all.map(({ text }) => text).join(separator), fixes: all.flatMap(one => one.fixes) }
}

/** A template's tag. A line break in the template is one space. */
export function say(texts: TemplateStringsArray, ...pieces: Piece[]): Hint {
  const woven = texts.flatMap((text, at) => [text.replace(/\s*\n\s*/g, ' '), pieces[at] ?? ''])
  const { text, fixes } = joinHints(woven, '')
  return { text: text.trim(), fixes }
}

/** The error that refuses a sheet, at its header unless another line is given. */
export function refuse(
  { file, place }: Pick<Frame, 'file' | 'place'>,
  code: string,
  problem: string,
  hint: Piece,
  { line }: { readonly line?: number } = place
): InputError {
  const { text, fixes } = asHint(hint)
  return refusal(code, problem, text, { file, line }, fixes[0])
}

function asYaml(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(asYaml).join(', ')}]`
  if (typeof value === 'object' && value !== null) return `{ ${pairsOf(value)} }`
  return PLAIN.test(String(value)) ? String(value) : quote(String(value))
}

const pairsOf = (keys: object): string =>
  Object.entries(keys)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${asYaml(key)}: ${asYaml(value)}`)
    .join(', ')

export function toSet({ reading }: Pick<Frame, 'reading'>, keys: Fix): Hint {
  const { under, sheet, where, columns, ignore } = reading
  const whole = { file: under?.file, sheet, where, columns, ignore, ...keys }
  const given = Object.entries(whole).filter(([, value]) => value !== undefined)
  const fix = under === undefined ? keys : { [under.key]: Object.fromEntries(given) }
  const lines = Object.entries(fix).map(([key, value]) => `\`${pairsOf({ [key]: value })}\``)
  return { text: lines.join(' and '), fixes: [fix] }
}

/** By its heading where that is short and its own, and otherwise by its letter. */
export function nameOf({ allColumns }: Entry, { name, index }: Column): string {
  const isQuotable = name !== '' && quote(name) === JSON.stringify(name)
  const isShared = allColumns.filter(other => folded(other.name) === folded(name)).length > 1
  return isQuotable && !isShared ? name : `column ${columnLetter(index)}`
}

/** A column has one role, so any other that the entry gave it is dropped. */
export function toName(entry: Entry, roles: Record<string, Column>): Hint {
  const added = Object.entries(roles).map(([role, column]) => [role, nameOf(entry, column)])
  const kept = Object.entries(entry.reading.columns ?? {}).filter(
    ([, heading]) => !added.some(([, name]) => name === heading)
  )
  return toSet(entry, { columns: Object.fromEntries([...kept, ...added]) })
}

/** Offers a reading in words alone, unless it is likely enough to be the message's fix. */
export const ifLikely = (isLikely: boolean, hint: Hint): Hint | string =>
  isLikely ? hint : hint.text

export function toIgnore(entry: Entry, ...columns: Column[]): Hint {
  const names = columns.map(column => nameOf(entry, column))
  return toSet(entry, { ignore: [...(entry.reading.ignore ?? []), ...names] })
}

export function toSkip(entry: Pick<Frame, 'reading'>, rows: readonly Row[]): Hint {
  const ranges: Array<{ from: number; to: number }> = []
  for (const { line } of rows) {
    const last = ranges.at(-1)
    if (last?.to === line - 1) last.to = line
    else ranges.push({ from: line, to: line })
  }
  const names = ranges
    .slice(0, MOST_RANGES)
    .map(({ from, to }) => (from === to ? `line ${from}` : `lines ${from}-${to}`))
  return toSet(entry, { ignore: [...(entry.reading.ignore ?? []), ...names] })
}

export function toKeep(entry: Entry, column: Column | string, values: readonly string[]): Hint {
  const name = typeof column === 'string' ? column : nameOf(entry, column)
  const conditions = Object.entries({ ...entry.reading.where, [name]: values })
  const brief = conditions.map(([key, some]) => [key, some.length === 1 ? some[0] : some])
  return toSet(entry, { where: Object.fromEntries(brief) })
}

/** For a remark that may not mean what it seems to. */
export const unlessMeant = (sheet: Frame, row: Row, hint: Piece): Hint =>
  say`${hint} If the line means something else, write ${toSkip(sheet, [row])}.`

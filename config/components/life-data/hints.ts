// The lines of YAML that messages offer. Each includes what the entry already has under its key,
// so that it can be pasted in that key's place.
import { columnLetter, type Row } from '../../formats/tables/table.ts'
import { quote } from '../../formats/wording.ts'
import type { Reading } from '../reading.ts'
import { columnsCalled } from '../selection.ts'
import type { Column } from '../table-layout.ts'

export type ColumnKey = keyof NonNullable<Reading['columns']>
type StateKey = keyof NonNullable<Reading['states']>

interface Context {
  readonly reading: Reading
  /** All of them, ignored ones too. */
  readonly headings: readonly Column[]
}

const PLAIN = /^(?!(null|true|false)$)-?[\p{L}\d]([\p{L}\d _./()-]{0,50}[\p{L}\d.)])?$/iu

const scalar = (text: string): string => (PLAIN.test(text) ? text : quote(text))
const list = (texts: readonly string[]): string => `[${texts.map(scalar).join(', ')}]`
const mapping = (key: string, pairs: ReadonlyArray<readonly [string, string]>): string =>
  `\`${key}: { ${pairs.map(([name, value]) => `${scalar(name)}: ${value}`).join(', ')} }\``

function nameOf({ headings }: Context, { name, index }: Column): string {
  const isQuotable = name !== '' && quote(name) === JSON.stringify(name)
  const isClear = isQuotable && columnsCalled(headings, name).length === 1
  return isClear ? name : `column ${columnLetter(index)}`
}

export function columnsHint(context: Context, roles: Partial<Record<ColumnKey, Column>>): string {
  const added = Object.entries(roles).map(
    ([key, column]) => [key, nameOf(context, column)] as const
  )
  const merged = new Map([...Object.entries(context.reading.columns ?? {}), ...added])
  return mapping(
    'columns',
    [...merged].map(([key, name]) => [key, scalar(name)])
  )
}

export function ignoreHint(context: Context, ...columns: Column[]): string {
  const names = columns.map(column => nameOf(context, column))
  return `\`ignore: ${list([...(context.reading.ignore ?? []), ...names])}\``
}

export function ignoreRowsHint(reading: Reading, rows: readonly Row[]): string {
  const runs: Array<{ from: number; to: number }> = []
  for (const { line } of rows) {
    const last = runs.at(-1)
    if (last?.to === line - 1) last.to = line
    else runs.push({ from: line, to: line })
  }
  const names = runs
    .slice(0, 20)
    .map(({ from, to }) => (from === to ? `line ${from}` : `lines ${from}-${to}`))
  return `\`ignore: ${list([...(reading.ignore ?? []), ...names])}\``
}

export function whereHint(
  context: Context,
  column: Column | string,
  values: readonly string[]
): string {
  const name = typeof column === 'string' ? column : nameOf(context, column)
  const all = Object.entries({ ...context.reading.where, [name]: values })
  return mapping(
    'where',
    all.map(([key, some]) => [key, some.length === 1 ? scalar(some[0]) : list(some)])
  )
}

export function statesHint(
  { reading }: Context,
  words: Partial<Record<StateKey, string[]>>
): string {
  const pairs = (['failed', 'suspended', 'leftCensored'] as const)
    .map(key => [key, [...(reading.states?.[key] ?? []), ...(words[key] ?? [])]] as const)
    .filter(([, some]) => some.length > 0)
  return mapping(
    'states',
    pairs.map(([key, some]) => [key, list(some)])
  )
}

// Whether each row's units failed, from a column of words, letters or codes.
import { InputError } from '../../../reliability/input-error.ts'
import { looksLikeNumber } from '../../formats/tables/table-numbers.ts'
import type { Row } from '../../formats/tables/table.ts'
import { quote } from '../../formats/wording.ts'
import { plainWords } from '../column-names.ts'
import { valueKey } from '../selection.ts'
import { type State, stateOfWord } from '../state-words.ts'
import type { Column } from '../table-layout.ts'
import { codeOf, distinctCells } from './contents.ts'
import { columnsHint, ignoreHint, ignoreRowsHint, statesHint } from './hints.ts'
import { type Sheet, warn } from './sheet.ts'

const MAX_SPELLINGS = 100
const CODE_MEANINGS = new Map([
  [1, ' (yes)'],
  [0, ' (no)']
])

export interface States {
  readonly column: Column
  /** By the cell's spelling. */
  readonly of: ReadonlyMap<string, State>
  readonly usesCodes: boolean
}

/** A column's spellings, each with the first row that has it. */
type Cells = ReadonlyMap<string, Row>

export function readStates(sheet: Sheet, column: Column): States {
  const cells = distinctCells(sheet.rows, column, MAX_SPELLINGS)
  const spellings = [...cells.keys()]
  const said = saidStates(sheet, spellings)
  const named = codeInName(column)
  // F is "failed" beside S, and "false" beside T.
  const isFalse = (cell: string): boolean =>
    /^f$/i.test(cell) && spellings.some(other => /^t$/i.test(other))
  const blankMeansNo =
    named !== undefined &&
    (named === 0 || spellings.length > 1) &&
    spellings.every(cell => cell === '' || codeOf(cell) === 1)
  const codes = new Map<string, number>()
  const words = new Map<string, State>()
  const unknown: string[] = []
  for (const cell of spellings.filter(cell => !said.has(cell))) {
    const code = isFalse(cell) || (cell === '' && blankMeansNo) ? 0 : codeOf(cell)
    const state = stateOfWord(cell)
    if (code !== undefined && said.size === 0) codes.set(cell, code)
    else if (state !== undefined && code === undefined) words.set(cell, state)
    else unknown.push(cell)
  }
  if (unknown.length > 0) throw unknownStates(sheet, column, cells, unknown)
  if (cells.size > MAX_SPELLINGS)
    throw new InputError(
      `${column.label} spells its states in too many ways`,
      'Write F and S.',
      sheet.place
    )
  if (named === 1 && said.size === 0 && spellings.every(cell => /^f$/i.test(cell)))
    throw new InputError(
      `the F in ${column.label} could mean "failed" or "false"`,
      `${eitherState(sheet, spellings)}.`,
      { file: sheet.file, line: sheet.rows[0].line }
    )
  const of = new Map([...words, ...said])
  checkWords(sheet, column, cells, words, of)
  if (codes.size === 0) {
    sheet.notes.push(
      `States are in ${column.label}, as ${said.size > 0 ? '"states" says' : 'letters or words'}.`
    )
    return { column, of, usesCodes: false }
  }
  const failure = failureCode(sheet, column, cells, codes)
  for (const [cell, code] of codes) of.set(cell, code === failure ? 'failed' : 'withdrawn')
  if (codes.has('')) {
    const withState = (state: State): string[] => spellings.filter(cell => of.get(cell) === state)
    const hint = statesHint(sheet, {
      failed: withState('failed'),
      suspended: withState('withdrawn')
    })
    warn(sheet, `a blank in ${column.label} is read as "no"; if that is right, write ${hint}`)
  }
  sheet.notes.push(
    `States are in ${column.label}, where ${failure}${CODE_MEANINGS.get(failure) ?? ''} is a failure.`
  )
  return { column, of, usesCodes: true }
}

/** The states that the owner gives, by spelling. */
function saidStates({ reading, file }: Sheet, spellings: readonly string[]): Map<string, State> {
  const { failed = [], suspended = [], leftCensored = [] } = reading.states ?? {}
  const byKey = new Map<string, State>()
  for (const [state, words] of [
    ['failed', failed],
    ['withdrawn', suspended],
    ['left', leftCensored]
  ] as const) {
    for (const word of words) {
      if ((byKey.get(valueKey(word)) ?? state) !== state)
        throw new InputError(`"states" gives ${quote(word)} two meanings`, 'List it once.', {
          file
        })
      byKey.set(valueKey(word), state)
    }
  }
  const said = new Map<string, State>()
  for (const cell of spellings) {
    const state = byKey.get(valueKey(cell))
    if (state !== undefined) said.set(cell, state)
  }
  // Of two codes, the one that is not a failure needs no naming.
  const rest = spellings.filter(cell => !said.has(cell))
  const areTwoCodes = spellings.length === 2 && spellings.every(cell => codeOf(cell) !== undefined)
  if (areTwoCodes && rest.length === 1)
    said.set(rest[0], [...said.values()][0] === 'withdrawn' ? 'failed' : 'withdrawn')
  return said
}

function eitherState(sheet: Sheet, words: string[]): string {
  return (
    `If these units failed, write ${statesHint(sheet, { failed: words })}; ` +
    `if they had not, ${statesHint(sheet, { suspended: words })}`
  )
}

function bothWays(sheet: Sheet, [one, other]: readonly string[]): string {
  return (
    `If ${quote(one)} is a failure, write ${statesHint(sheet, { failed: [one], suspended: [other] })}; ` +
    `if ${quote(other)} is, ${statesHint(sheet, { failed: [other], suspended: [one] })}`
  )
}

/** A cell with a longer number in it could be a lifetime that has slipped, so it is not repeated. */
const isShowable = (cell: string): boolean =>
  /^-?\d$/.test(cell) || !(looksLikeNumber(cell) || /\d\d/.test(cell))

function unknownStates(sheet: Sheet, column: Column, cells: Cells, unknown: string[]): InputError {
  const [first] = unknown
  const row = cells.get(first)
  let remedy =
    'List each word under "failed" or "suspended" in `states: { failed: [..], suspended: [..] }`'
  if (unknown.every(isShowable)) {
    if (unknown.length === 1) remedy = eitherState(sheet, unknown)
    else if (cells.size === 2) remedy = bothWays(sheet, unknown)
    else remedy += `: ${unknown.slice(0, 12).map(quote).join(', ')}`
  }
  const orSkip =
    first === '' && row !== undefined
      ? `If the row is a title or a summary, write ${ignoreRowsHint(sheet.reading, [row])}. `
      : ''
  const orIgnore =
    unknown.length === cells.size && sheet.reading.columns?.state === undefined
      ? ` If the column is not about failure, write ${ignoreHint(sheet, column)}.`
      : ''
  return new InputError(
    `the state in ${column.label} is ${first === '' ? 'blank' : 'not one that is known'}`,
    `${orSkip}${remedy}.${orIgnore}`,
    { file: sheet.file, line: row?.line }
  )
}

/** Some words mean a failure to a statistician, and the opposite on a test bench or in the field. */
function checkWords(
  sheet: Sheet,
  column: Column,
  cells: Cells,
  words: ReadonlyMap<string, State>,
  all: ReadonlyMap<string, State>
): void {
  const others = (cell: string, state: State): string[] =>
    [...all].flatMap(([other, its]) =>
      its === state && plainWords(other) !== plainWords(cell) ? plainWords(other) : []
    )
  const hasFailures = [...all.values()].some(state => state !== 'withdrawn')
  for (const [cell, state] of words) {
    const word = plainWords(cell)
    const problem = `${quote(cell)} in ${column.label} could be a failure, or a unit that had not failed`
    const remedy = eitherState(sheet, [cell])
    if (word === 'complete' && others(cell, 'failed').length > 0)
      throw new InputError(problem, `${remedy}.`, { file: sheet.file, line: cells.get(cell)?.line })
    const isUnsure =
      (word === 'complete' && !others(cell, 'withdrawn').some(other => other.includes('cens'))) ||
      (word === 'removed' && !hasFailures) ||
      (word === 'c' && !hasFailures && others(cell, 'withdrawn').length > 0)
    if (isUnsure)
      warn(
        sheet,
        `${problem}, and is read as the ${state === 'failed' ? 'former' : 'latter'}. ${remedy}`
      )
  }
}

/** The code of a failure, if the column's name gives it. */
function codeInName({ role, name }: Column): number | undefined {
  if (role === 'failed' || role === 'failedCount') return 1
  if (role === 'withdrawn' || role === 'withdrawnCount') return 0
  const entries = name.slice(0, 200).matchAll(/(?<![\d-])(-?\d)\s*[=:]\s*(\p{L}[\p{L} -]*)/gu)
  const legend = [...entries].filter(([, , word]) => stateOfWord(word) === 'failed')
  return legend.length === 1 ? Number(legend[0][1]) : undefined
}

function failureCode(
  sheet: Sheet,
  column: Column,
  cells: Cells,
  codes: ReadonlyMap<string, number>
): number {
  const { failedCode } = sheet.reading
  const named = codeInName(column)
  const values = [...new Set(codes.values())]
  const cellOf = (code: number): string => [...codes].find(([, value]) => value === code)?.[0] ?? ''
  const overrule = statesHint(sheet, { failed: [cellOf(failedCode ?? 0) || String(failedCode)] })
  if (named !== undefined && failedCode !== undefined && failedCode !== named)
    throw new InputError(
      `"failedCode: ${failedCode}" contradicts the name of ${column.label}, by which ${named} is a failure`,
      `Remove "failedCode". If the name misleads, write ${overrule} instead.`,
      sheet.place
    )
  const stray =
    column.role === 'status' || named === undefined
      ? values.at(2)
      : values.find(code => code !== 0 && code !== 1)
  if (stray !== undefined) {
    const key = column.role === 'withdrawn' ? 'suspended' : 'failed'
    const orCounts =
      named === undefined
        ? ''
        : ` If they are counts, write ${columnsHint(sheet, { [key]: column })}.`
    throw new InputError(
      `${column.label} has ${values.length > 2 ? 'more than two codes' : 'a code other than 0 and 1'}`,
      'Say what each code means, in `states: { failed: [..], suspended: [..], leftCensored: [..] }`. ' +
        `A failure between two inspections is "failed", ` +
        `with the earlier one as "lastWorking" in "columns".${orCounts}`,
      { file: sheet.file, line: cells.get(cellOf(stray))?.line }
    )
  }
  const failure = named ?? failedCode
  if (failure === undefined) {
    const spellings = values.toSorted((one, other) => one - other).map(cellOf)
    const choice =
      spellings.length === 1 ? eitherState(sheet, spellings) : bothWays(sheet, spellings)
    throw new InputError(
      `${column.label} has codes, and programs disagree on which code is a failure`,
      `${spellings.every(isShowable) ? choice : 'Give the code of a failure as "failedCode"'}. ` +
        "In JMP's censor column a failure is 0, and in R's status it is 1, or 2 beside 1.",
      sheet.place
    )
  }
  if (values.includes(failure)) return failure
  if (values.length > 1)
    throw new InputError(
      `the code of a failure is ${failure}, but ${column.label} has two other codes`,
      'Set "failedCode" to the one that is a failure.',
      sheet.place
    )
  if (named === undefined)
    warn(sheet, `no row has the "failedCode" ${failure}, so no unit is read as failed`)
  return failure
}

// Whether each row's units failed, from a column of words, letters or codes.
import type { InputError } from '../../../reliability/input-error.ts'
import { looksLikeNumber } from '../../formats/tables/table-numbers.ts'
import { cellAt, type Row } from '../../formats/tables/table.ts'
import { quote, someOf } from '../../formats/wording.ts'
import type { Hint } from '../../rule.ts'
import { codeOf, distinctCells, roughNumber } from '../../sheets/contents.ts'
import { joinHints, refuse, say, toIgnore, toName, toSet, toSkip } from '../../sheets/hints.ts'
import type { Column } from '../../sheets/sheet.ts'
import { valueKey } from '../../sheets/words.ts'
import { hasRole } from '../times/headings.ts'
import { type State, stateOfWord } from '../times/state-words.ts'
import type { LifeFrame, LifeSheet, States } from './types.ts'

const MAX_SPELLINGS = 100
const LIST_THEM = '`states: { failed: [..], suspended: [..], leftCensored: [..] }`'
const STATE_KEYS = { failed: 'failed', suspended: 'withdrawn', leftCensored: 'left' } as const

export type StateKey = keyof typeof STATE_KEYS
type Spellings = Pick<States, 'column' | 'cells'>

export function readStates(sheet: LifeSheet, column: Column): States {
  const cells = distinctCells(sheet.rows, column, MAX_SPELLINGS)
  const spellings = [...cells.keys()]
  const of = declaredStates(sheet, spellings)
  const isDeclared = of.size > 0
  const named = codeInName(column)
  // F is "failed" beside S, and "false" beside T.
  const isFalse = (cell: string): boolean =>
    /^f$/i.test(cell) && spellings.some(other => /^t$/i.test(other))
  const blankMeansNo =
    named !== undefined &&
    (named === 0 || spellings.length > 1) &&
    spellings.every(cell => cell === '' || codeOf(cell) === 1)
  const mayGuess = sheet.reading.declared !== true
  const mayGuessCodes = mayGuess || sheet.reading.failedCode !== undefined
  const codes = new Map<string, number>()
  const words: string[] = []
  const unknown: string[] = []
  for (const cell of spellings.filter(cell => !of.has(cell))) {
    const code = isFalse(cell) || (cell === '' && blankMeansNo) ? 0 : codeOf(cell)
    const state = code === undefined && mayGuess ? stateOfWord(cell) : undefined
    if (state !== undefined) {
      words.push(cell)
      of.set(cell, state)
    } else if (code !== undefined && !isDeclared && mayGuessCodes) codes.set(cell, code)
    else unknown.push(cell)
  }
  if (unknown.length > 0) throw unknownStates(sheet, { column, cells }, unknown)
  if (cells.size > MAX_SPELLINGS) {
    const problem = `${column.label} spells its states in too many ways`
    throw refuse(sheet, 'unknown-state', problem, 'Write F and S.')
  }
  if (named === 1 && !isDeclared && spellings.every(cell => /^f$/i.test(cell))) {
    const problem = `the F in ${column.label} could mean "failed" or "false"`
    throw refuse(sheet, 'ambiguous-state', problem, eitherState(sheet, spellings), sheet.rows[0])
  }
  if (codes.size > 0) {
    const failure = failureCode(sheet, { column, cells }, codes)
    for (const [cell, code] of codes) of.set(cell, code === failure ? 'failed' : 'withdrawn')
  }
  sheet.notes.push(`States are in ${column.label}: ${legendOf(of)}.`)
  return { column, cells, of, words, codes: [...codes.keys()] }
}

const MEANINGS: Readonly<Record<State, string>> = {
  failed: 'failed',
  withdrawn: 'still working',
  left: 'failed at some time before',
  interval: 'failed since the last inspection'
}

function legendOf(states: ReadonlyMap<string, State>): string {
  const shown = (cell: string): string => (cell === '' ? 'a blank' : quote(cell))
  return [...Map.groupBy(states.keys(), cell => states.get(cell) ?? 'failed')]
    .map(([state, cells]) => `${cells.map(shown).join(' or ')} means ${MEANINGS[state]}`)
    .join(', and ')
}

/** The key `states` that gives these meanings. */
export function statesKey({ reading }: LifeFrame, { of }: States): LifeFrame['reading']['states'] {
  const lists = Object.entries(STATE_KEYS).map(([key, state]) => {
    const isIt = (its: State): boolean => its === state || (its === 'interval' && key === 'failed')
    const said = reading.states?.[key as StateKey] ?? []
    const cells = [...of].flatMap(([cell, its]) => (isIt(its) ? [cell] : []))
    const distinct = Map.groupBy([...said, ...cells], valueKey)
    return [key, [...distinct.values()].map(([first]) => first)] as const
  })
  return Object.fromEntries(lists.filter(([, cells]) => cells.length > 0))
}

/** Each spelling of a column with its meaning, as far as that is known even of a refused sheet. */
export function stateMeanings(
  sheet: LifeFrame,
  column: Column,
  read: States | undefined
): Array<{ cell: string; meaning?: StateKey }> {
  const keys = Object.keys(STATE_KEYS) as StateKey[]
  return [...distinctCells(sheet.rows, column, MAX_SPELLINGS).keys()].map(cell => {
    const isCell = (word: string): boolean => valueKey(word) === valueKey(cell)
    const said = keys.find(key => sheet.reading.states?.[key]?.some(isCell))
    const guess = sheet.reading.declared === true ? undefined : stateOfWord(cell)
    const state = read?.of.get(cell) ?? guess
    const found = state === 'interval' ? 'failed' : keys.find(key => STATE_KEYS[key] === state)
    return { cell, meaning: said ?? found }
  })
}

/** The states that the owner gives, by spelling. */
function declaredStates(sheet: LifeSheet, spellings: readonly string[]): Map<string, State> {
  const byKey = new Map<string, State>()
  for (const [key, state] of Object.entries(STATE_KEYS)) {
    for (const word of sheet.reading.states?.[key as StateKey] ?? []) {
      if ((byKey.get(valueKey(word)) ?? state) !== state) {
        const problem = `"states" gives ${quote(word)} two meanings`
        throw refuse(sheet, 'conflicting-keys', problem, 'List it once.', {})
      }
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
  if (areTwoCodes && rest.length === 1 && sheet.reading.declared !== true)
    said.set(rest[0], [...said.values()][0] === 'withdrawn' ? 'failed' : 'withdrawn')
  return said
}

export function toState(sheet: LifeFrame, words: Partial<Record<StateKey, string[]>>): Hint {
  const lists = (Object.keys(STATE_KEYS) as StateKey[])
    .map(key => [key, [...(sheet.reading.states?.[key] ?? []), ...(words[key] ?? [])]] as const)
    .filter(([, some]) => some.length > 0)
  return toSet(sheet, { states: Object.fromEntries(lists) })
}

export function eitherState(sheet: LifeFrame, words: string[], isLikelyFailed = true): Hint {
  const ways = [
    say`If these units failed, write ${toState(sheet, { failed: words })}.`,
    say`If these units had not failed, write ${toState(sheet, { suspended: words })}.`
  ]
  return joinHints(isLikelyFailed ? ways : ways.toReversed())
}

/** Offers both readings of a column with one or two spellings, the likelier first. */
export function eitherCode(sheet: LifeSheet, column: Column, spellings: readonly string[]): Hint {
  if (spellings.length === 1) return eitherState(sheet, [...spellings])
  // A test mostly ends with survivors, so the longest life shows their code.
  const ageIn = (row: Row): number => roughNumber(row, sheet.time) || 0
  const longest = sheet.rows.reduce((one, other) => (ageIn(other) > ageIn(one) ? other : one))
  const isSurvivor = valueKey(cellAt(longest, column.index)) === valueKey(spellings[0])
  const [one, other] = isSurvivor ? spellings.toReversed() : spellings
  const ifFailure = (failed: string, suspended: string): Hint =>
    say`If ${quote(failed)} is a failure, write
      ${toState(sheet, { failed: [failed], suspended: [suspended] })}.`
  return joinHints([ifFailure(one, other), ifFailure(other, one)])
}

/** A cell with a longer number in it could be a lifetime that has slipped, so it is not repeated. */
const isShowable = (cell: string): boolean =>
  /^-?\d$/.test(cell) || !(looksLikeNumber(cell) || /\d\d/.test(cell))

function unknownStates(
  sheet: LifeSheet,
  { column, cells }: Spellings,
  unknown: string[]
): InputError {
  const [first] = unknown
  const row = cells.get(first)
  let choice: Hint | string = `List each word in ${LIST_THEM}.`
  if (unknown.every(isShowable)) {
    const hasFailures = [...cells.keys()].some(cell => stateOfWord(cell) === 'failed')
    const isLikelyFailed =
      (stateOfWord(first) ?? (hasFailures ? 'withdrawn' : 'failed')) === 'failed'
    if (unknown.length === 1) choice = eitherState(sheet, unknown, isLikelyFailed)
    else if (cells.size === 2) choice = eitherCode(sheet, column, unknown)
    else choice = `List ${someOf(unknown, 12)} in ${LIST_THEM}.`
  }
  const mayBeUnrelated = unknown.length === cells.size && sheet.declared.state === undefined
  const hint = joinHints([
    first === '' && row
      ? say`If the row is a title or a summary, write ${toSkip(sheet, [row])}.`
      : '',
    choice,
    mayBeUnrelated
      ? say`If the column is not about failure, write ${toIgnore(sheet, column)}.`.text
      : ''
  ])
  const problem = `the state in ${column.label} is ${first === '' ? 'blank' : `not one that is ${sheet.reading.declared ? 'declared' : 'known'}`}`
  return refuse(sheet, 'unknown-state', problem, hint, row)
}

/** The code of a failure, if the column's name gives it. */
export function codeInName(column: Column): number | undefined {
  if (hasRole(column, 'failed', 'failedCount')) return 1
  if (hasRole(column, 'withdrawn', 'withdrawnCount')) return 0
  const entries = column.name
    .slice(0, 200)
    .matchAll(/(?<![\d-])(-?\d)\s*[=:]\s*(\p{L}[\p{L} -]*)/gu)
  const legend = [...entries].filter(([, , word]) => stateOfWord(word) === 'failed')
  return legend.length === 1 ? Number(legend[0][1]) : undefined
}

function failureCode(
  sheet: LifeSheet,
  { column, cells }: Spellings,
  codes: ReadonlyMap<string, number>
): number {
  const { failedCode } = sheet.reading
  const named = codeInName(column)
  const values = [...new Set(codes.values())]
  const cellOf = (code: number): string => [...codes].find(([, value]) => value === code)?.[0] ?? ''
  if (named !== undefined && failedCode !== undefined && failedCode !== named) {
    const problem = `"failedCode: ${failedCode}" contradicts the name of ${column.label}, by which ${named} is a failure`
    const overrule = toState(sheet, { failed: [cellOf(failedCode) || String(failedCode)] })
    const hint = say`Remove "failedCode". If the name misleads, write ${overrule} instead.`
    throw refuse(sheet, 'conflicting-keys', problem, hint)
  }
  const isYesOrNo = named !== undefined && !hasRole(column, 'status')
  const stray = isYesOrNo ? values.find(code => code !== 0 && code !== 1) : values.at(2)
  if (stray !== undefined) {
    const problem = `${column.label} has ${values.length > 2 ? 'more than two codes' : 'a code other than 0 and 1'}`
    const asCounts = toName(sheet, {
      [hasRole(column, 'withdrawn') ? 'suspended' : 'failed']: column
    })
    const hint = say`Say what each code means, in ${LIST_THEM}. A failure between two
      inspections is "failed", with the earlier one as "lastWorking" in "columns".
      ${named === undefined ? '' : say`If they are counts, write ${asCounts}.`}`
    throw refuse(sheet, 'unknown-state', problem, hint, cells.get(cellOf(stray)))
  }
  const failure = named ?? failedCode
  if (failure === undefined) {
    const spellings = values.toSorted((one, other) => one - other).map(cellOf)
    const choice = eitherCode(sheet, column, spellings)
    const problem = `${column.label} has codes, and programs disagree on which code is a failure`
    const hint = joinHints([
      spellings.every(isShowable) ? choice : 'Give the code of a failure as "failedCode".',
      "In JMP's censor column a failure is 0, and in R's status it is 1, or 2 beside 1."
    ])
    throw refuse(sheet, 'ambiguous-state', problem, hint)
  }
  if (values.includes(failure) || values.length === 1) return failure
  const problem = `the code of a failure is ${failure}, but ${column.label} has two other codes`
  throw refuse(sheet, 'unknown-state', problem, 'Set "failedCode" to the one that is a failure.')
}

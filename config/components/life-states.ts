// Whether each row's units failed, from a column of words, letters or codes.
import { InputError } from '../../reliability/input-error.ts'
import { stateOfWord } from './state-words.ts'
import type { Column, Layout } from './table-layout.ts'
import { cellAt, type Row } from '../formats/tables/table.ts'

/** A number, or 1 and 0 for yes and no. */
export function codeOf(cell: string): number | undefined {
  if (/^[+-]?\d+([.,]0{1,2}|[.,]0{4,}|\.0+e\+0+)?$/.test(cell) || /^[01][.,]000$/.test(cell))
    return parseInt(cell)
  if (/^(y|yes|t|true|x|✓|✔|ja|wahr|oui|vrai|s[ií]|verdadero)$/i.test(cell)) return 1
  return /^(n|no|false|nein|falsch|non|faux|falso)$/i.test(cell) ? 0 : undefined
}

/** Each spelling in a column, with the first row that has it. */
export function distinctCells(
  rows: readonly Row[],
  column: Column,
  most = Infinity
): Map<string, Row> {
  const cells = new Map<string, Row>()
  for (const row of rows) {
    const cell = cellAt(row, column.index)
    if (!cells.has(cell)) cells.set(cell, row)
    if (cells.size > most) break
  }
  return cells
}

export const INTERVAL_HINT =
  'Only exact failure times, and units that had not failed (right-censored), can be read. ' +
  'If inspections were close together, give each failure the middle of its interval.'

const CODE_MEANINGS = new Map([
  [1, ' (yes)'],
  [0, ' (no)']
])

export interface States {
  readonly column: Column
  /** By the cell's spelling. */
  readonly failed: ReadonlyMap<string, boolean>
  readonly usesCodes: boolean
}

export function readStates(layout: Layout, column: Column, failedCode: number | undefined): States {
  const cells = distinctCells(layout.rows, column, 100)
  const refuse = (cell: string, problem: string, hint: string): never => {
    throw new InputError(problem, hint, { file: layout.file, line: cells.get(cell)?.line })
  }
  const spellings = [...cells.keys()]
  const named = codeInName(column)
  // F is "failed" beside S, and "false" beside T.
  const isFalse = (cell: string): boolean =>
    /^f$/i.test(cell) && spellings.some(other => /^t$/i.test(other))
  const blankMeansNo =
    named !== undefined &&
    (named === 0 || spellings.length > 1) &&
    spellings.every(cell => cell === '' || codeOf(cell) === 1)
  const codes = new Map<string, number>()
  const failed = new Map<string, boolean>()
  for (const cell of spellings) {
    const code = isFalse(cell) ? 0 : codeOf(cell)
    const state = stateOfWord(cell)
    if (code !== undefined) codes.set(cell, code)
    else if (state === 'interval')
      refuse(cell, 'this row is left-censored or interval-censored', INTERVAL_HINT)
    else if (state !== undefined) failed.set(cell, state === 'failed')
    else if (cell === '' && blankMeansNo) codes.set(cell, 0)
    else
      refuse(
        cell,
        `the state in ${column.label} is ${cell === '' ? 'blank' : 'not one that is known'}`,
        'Write F or "failed" for a failure, and S or "suspended" for a unit that had not failed.'
      )
  }
  if (named === 1 && spellings.every(cell => /^f$/i.test(cell))) {
    refuse(
      spellings[0],
      `the F in ${column.label} could mean "failed" or "false"`,
      'Call the column "state" if every unit failed, or write FALSE if none did.'
    )
  }
  if (codes.size > 0) {
    const failure = failureCode(layout, column, codes, failedCode, refuse)
    for (const [cell, code] of codes) failed.set(cell, code === failure)
    if (codes.has(''))
      layout.warnings.push(`${layout.file}: a blank in ${column.label} is read as "no"`)
    const meaning = CODE_MEANINGS.get(failure) ?? ''
    layout.notes.push(`States are in ${column.label}, where ${failure}${meaning} is a failure.`)
  } else {
    layout.notes.push(`States are in ${column.label}, as letters or words.`)
  }
  if (cells.size > 100)
    refuse(spellings[100], `${column.label} spells its states in too many ways`, 'Write F and S.')
  return { column, failed, usesCodes: codes.size > 0 }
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
  layout: Layout,
  column: Column,
  codes: ReadonlyMap<string, number>,
  failedCode: number | undefined,
  refuse: (cell: string, problem: string, hint: string) => never
): number {
  const named = codeInName(column)
  const values = [...new Set(codes.values())]
  const cellOf = (code: number): string => [...codes].find(([, value]) => value === code)?.[0] ?? ''
  if (named !== undefined && failedCode !== undefined && failedCode !== named) {
    throw new InputError(
      `"failedCode: ${failedCode}" contradicts the name of ${column.label}, ` +
        `by which ${named} is a failure`,
      'Remove "failedCode", or call the column "status".',
      layout.place
    )
  }
  const stray =
    column.role === 'status' || named === undefined
      ? values[2]
      : values.find(code => code !== 0 && code !== 1)
  if (stray !== undefined) {
    const fault = values.length > 2 ? 'more than two codes' : 'a code other than 0 and 1'
    refuse(
      cellOf(stray),
      `${column.label} has ${fault}`,
      'Write F for a failure and S for a unit that had not failed; ' +
        'left-censored and interval-censored rows cannot be read. If these are counts, ' +
        'call the columns "number failed" and "number suspended".'
    )
  }
  const failure = named ?? failedCode
  if (failure === undefined) {
    const likely = values.includes(2) ? 2 : 1
    throw new InputError(
      `${column.label} has codes, and programs disagree on which code is a failure`,
      `Add "failedCode: ${likely}" to the component if ${likely} is a failure, ` +
        'or give the code that is. Or write F and S.',
      layout.place
    )
  }
  if (!values.includes(failure)) {
    if (values.length > 1)
      throw new InputError(
        `the code of a failure is ${failure}, but ${column.label} has two other codes`,
        'Set "failedCode" to the one that is a failure.',
        layout.place
      )
    if (named === undefined)
      layout.warnings.push(
        `${layout.file}: no row has the "failedCode" ${failure}, so no unit is read as failed`
      )
  }
  return failure
}

// The words and letters that say whether a unit failed.
import { wholly } from '../../formats/patterns.ts'
import type { Row } from '../../formats/tables/table.ts'
import { plainWords } from '../../sheets/words.ts'

/** A unit that is `left` failed by its time, and one that is `interval` since an earlier time. */
export type State = 'failed' | 'withdrawn' | 'left' | 'interval'

const FAILED = wholly(
  'f|fail|fails|failed|failure|dead|died|death|broken?|event',
  'exact|exact failure|complete|uncensored|not censored',
  'ausfall|ausgefallen|defekt|defaillant|panne|fallo|falla'
)
const WITHDRAWN = wholly(
  's|c|rc|susp|suspend|suspended|suspension|cens|censor|censored|right|right ?censored',
  'withdrawn|removed|survived?|survivor|surviving|alive',
  '(still )?(running|working|operating|in service)',
  'ok|pass|passed|intact|unfailed|not failed|no failure|did not fail|run ?out',
  'zensiert|intakt|durchlaufer|censure|censurado'
)
const LEFT = wholly('l|lc', 'left( ?censored)?')
const INTERVAL = wholly('i|ic', 'interval( ?censored)?')

export function stateOfWord(cell: string): State | undefined {
  const word = plainWords(cell)
  if (FAILED.test(word)) return 'failed'
  if (WITHDRAWN.test(word)) return 'withdrawn'
  if (LEFT.test(word)) return 'left'
  return INTERVAL.test(word) ? 'interval' : undefined
}

export const hasState = (row: Row): boolean =>
  row.cells.some(cell => stateOfWord(cell) !== undefined)

// How many parts a row stands for, and which columns may say so under another header.
import { InputError } from '../../../reliability/input-error.ts'
import { plainWords } from '../../components/column-names.ts'
import { cellAt, type Row } from '../../formats/tables/table-file.ts'
import { isMissing } from '../../components/table-rows.ts'
import type { Column, Columns } from './column-types.ts'
import type { Naming } from './names.ts'

const PIECES = '(?:[x×]|pcs?|pieces?|ea|each|off|stk?|stück|nos?|units?|sets?)'
const QUANTITY = new RegExp(`^(?:[x×] ?)?(\\d+)(?:[.,]0{1,2})? ?${PIECES}?\\.?$`, 'i')
const WITH_PIECES = new RegExp(`^\\d+ ?${PIECES}\\.?$`, 'i')

export const hasRepeats = ({ cells }: Column): boolean => new Set(cells).size < cells.length

/** Such as "4 relays". A shorter word is more often a rating, as in "24 V". */
export const hasCountedWords = ({ cells }: Column): boolean =>
  2 * cells.filter(cell => /^\d+ ?\p{L}\p{Ll}{2,}\.?$/u.test(cell)).length > cells.length

export function countsPieces({ cells }: Column): boolean {
  const counts = cells.filter(cell => QUANTITY.test(cell))
  return 2 * counts.length > cells.length && counts.some(cell => WITH_PIECES.test(cell))
}

/** "No." is an item number if it is unique, and stands before the names or runs in even steps. */
export function isNumberOff(column: Column, name: Column): boolean {
  const { header, cells, index } = column
  if (header !== '#' && !/^(no?s?|nr|num|number)$/.test(plainWords(header))) return false
  if (cells.length === 0 || !cells.every(cell => /^\d+$/.test(cell))) return false
  if (hasRepeats(column)) return true
  const step = Number(cells[0])
  const runs = [1, 10].includes(step) && cells.every((cell, at) => Number(cell) === step * (at + 1))
  return index > name.index && !runs
}

/** Its errors have no place. */
export function checkQuantity(columns: Columns, row: Row, { names, isCertain }: Naming): void {
  const stated = columns.quantities.filter(({ index }) => !isMissing(cellAt(row, index)))
  const wrong = stated.find(
    ({ index }) => Number(QUANTITY.exec(cellAt(row, index))?.[1]) !== names.length
  )
  if (names.length === 1) {
    if (wrong === undefined) return
    const hint =
      'A row is one component of the design. Give each part a name and a row, or, ' +
      'if any one of them fails the whole, write their total rate and a quantity of 1. ' +
      'If the column holds item numbers, head it "Item".'
    throw new InputError(`the quantity in ${wrong.label} is not 1`, hint)
  }
  const several = `the row names ${names.length} parts`
  const hint = 'Give each part a row, or give the law of one part and their number under "Qty".'
  if (wrong !== undefined) {
    throw new InputError(`${several}, but the quantity in ${wrong.label} is another`, hint)
  }
  if (!isCertain && stated.length === 0) {
    throw new InputError(`${columns.name.label} could name ${names.length} parts or one`, hint)
  }
  const total = columns.laws.find(
    ({ header, index }) => /\btotal\b/.test(plainWords(header)) && !isMissing(cellAt(row, index))
  )
  if (total === undefined) return
  throw new InputError(`${several}, and ${total.label} may be for all of them together`, hint)
}

// How many parts a row stands for, and which columns may say so under another header.
import { refusal } from '../../../reliability/diagnostic.ts'
import { cellAt, type Row } from '../../formats/tables/table.ts'
import { isMissing } from '../../sheets/cells.ts'
import type { Column } from '../../sheets/sheet.ts'
import { plainWords } from '../../sheets/words.ts'
import { namesIn } from './names.ts'
import type { PartsColumn, PartsSheet } from './types.ts'

const PIECES = '(?:[x×]|pcs?|pieces?|ea|each|off|stk?|stück|nos?|units?|sets?)'
const QUANTITY = new RegExp(`^(?:[x×] ?)?(\\d+)(?:[.,]0{1,2})? ?${PIECES}?\\.?$`, 'i')
const WITH_PIECES = new RegExp(`^\\d+ ?${PIECES}\\.?$`, 'i')

const hasRepeats = ({ cells }: PartsColumn): boolean => new Set(cells).size < cells.length

export function countsPieces({ cells }: PartsColumn): boolean {
  const counts = cells.filter(cell => QUANTITY.test(cell))
  return 2 * counts.length > cells.length && counts.some(cell => WITH_PIECES.test(cell))
}

/** "No." is an item number if it is unique, and stands before the names or runs in even steps. */
export function isNumberOff(column: PartsColumn, names: Column): boolean {
  const { name, cells, index } = column
  if (name !== '#' && !/^(no?s?|nr|num|number)$/.test(plainWords(name))) return false
  if (cells.length === 0 || !cells.every(cell => /^\d+$/.test(cell))) return false
  if (hasRepeats(column)) return true
  const step = Number(cells[0])
  const runs = [1, 10].includes(step) && cells.every((cell, at) => Number(cell) === step * (at + 1))
  return index > names.index && !runs
}

/** Its errors have no place. */
export function checkQuantity(sheet: PartsSheet, row: Row): void {
  const { names, isCertain } = namesIn(cellAt(row, sheet.name.index), sheet.reading.wanted)
  const stated = sheet.quantities.filter(({ index }) => !isMissing(cellAt(row, index)))
  const wrong = stated.find(
    ({ index }) => Number(QUANTITY.exec(cellAt(row, index))?.[1]) !== names.length
  )
  if (names.length === 1) {
    if (wrong === undefined) return
    const hint =
      'A row is one component of the design. Give each part a name and a row, or, ' +
      'if any one of them fails the whole, write their total rate and a quantity of 1. ' +
      'If the column holds item numbers, head it "Item".'
    throw refusal('quantity-not-one', `the quantity in ${wrong.label} is not 1`, hint)
  }
  const several = `the row names ${names.length} parts`
  const hint = 'Give each part a row, or give the law of one part and their number under "Qty".'
  if (wrong !== undefined) {
    throw refusal(
      'quantity-not-one',
      `${several}, but the quantity in ${wrong.label} is another`,
      hint
    )
  }
  if (!isCertain && stated.length === 0) {
    throw refusal(
      'quantity-not-one',
      `${sheet.name.label} could name ${names.length} parts or one`,
      hint
    )
  }
  const total = sheet.laws.find(
    ({ name, index }) => /\btotal\b/.test(plainWords(name)) && !isMissing(cellAt(row, index))
  )
  if (total === undefined) return
  throw refusal(
    'quantity-not-one',
    `${several}, and ${total.label} may be for all of them together`,
    hint
  )
}

// Tells a parts list's header and rows from the titles, totals and footnotes around them.
import { cellAt, type Row } from '../../formats/tables/table.ts'
import { firstCell, isDrawnLine, widthOf } from '../../sheets/cells.ts'
import { parseMeasure, splitNumber } from '../../sheets/measure.ts'
import type { Vocabulary } from '../../sheets/sheet.ts'
import { plainWords } from '../../sheets/words.ts'
import { NAME_HEADERS, readHeading } from './headings.ts'

const TOTAL = /^((grand|sub|system) ?)?(totals?|sum|summe|gesamt|σ)( |$)/

/** A number, with or without a measure after it. */
export function isMeasured(cell: string): boolean {
  const split = splitNumber(cell)
  return split !== undefined && parseMeasure(split.rest) !== undefined
}

const lawIndices = (headings: readonly string[]): number[] =>
  headings.flatMap((cell, index) => (readHeading(cell, undefined) === undefined ? [] : [index]))
export const couldBeHeader = (row: Row): boolean =>
  widthOf(row) > 1 && !row.cells.some(isMeasured) && lawIndices(row.cells).length > 0
const namesParts = ({ cells }: Row): boolean =>
  cells.some(cell => NAME_HEADERS.some(matches => matches(cell)))

export function partsVocabulary(wanted: ReadonlySet<string>): Vocabulary {
  const isData = (row: Row): boolean => row.cells.some(cell => wanted.has(cell))
  const startsData = (row: Row, header?: Row): boolean => {
    if (header === undefined) return false
    if (isData(row) && !namesParts(row)) return true
    const hasNumber = lawIndices(header.cells).some(index => splitNumber(cellAt(row, index)))
    return hasNumber && !couldBeHeader(row) && withUnits(row, header.cells) === undefined
  }
  return {
    isHeader: (row, above) => couldBeHeader(row) && (above === undefined || outranks(row, above)),
    startsData,
    withUnits,
    isData,
    isRemark,
    isSummary: row => TOTAL.test(plainWords(firstCell(row))),
    isCandidate: () => true
  }
}

/** A part with no value yet may still have "FIT" in its unit column. */
function outranks(row: Row, header: Row): boolean {
  return namesParts(row) || (!namesParts(header) && widthOf(row) >= widthOf(header))
}

function withUnits(row: Row, names: readonly string[]): string[] | undefined {
  const isUnit = (cell: string): boolean =>
    /^[([]|^1 ?\/ ?\p{L}/u.test(cell) ||
    (cell !== '' && !isMeasured(cell) && parseMeasure(cell) !== undefined)
  const hasUnit = lawIndices(names).some(index => isUnit(cellAt(row, index)))
  const hasName = /[\p{L}\d]/u.test(
    cellAt(
      row,
      names.findIndex(name => name !== '')
    )
  )
  // "10^-6/h" is a value as well as a unit.
  const hasValue = row.cells.some(cell => isMeasured(cell) && parseMeasure(cell) === undefined)
  if (!hasUnit && (hasName || hasValue || isDrawnLine(row))) return undefined
  const below = (index: number): string => cellAt(row, index).replace(/^[([]?[-–][)\]]?$/, '')
  const length = Math.max(names.length, row.cells.length)
  return Array.from({ length }, (_, index) => `${names[index] ?? ''} ${below(index)}`.trim())
}

function isRemark(row: Row): boolean {
  if (isDrawnLine(row)) return true
  if (widthOf(row) === 1) return !/^[\p{L}\d_.-]+$/u.test(firstCell(row))
  return /^(\*|notes?\b)|:$/i.test(firstCell(row)) || isProse(row)
}

/** A sentence that its own commas have cut into cells. */
const isProse = (row: Row): boolean =>
  firstCell(row).split(' ').length > 3 && row.cells.every(cell => splitNumber(cell) === undefined)

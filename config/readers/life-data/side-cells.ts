// Finds a small calculation or a list of settings that stands beside a table.
import { looksLikeNumber } from '../../formats/tables/table-numbers.ts'
import { type Row, tidyCells } from '../../formats/tables/table.ts'
import { isValue } from '../../sheets/cells.ts'
import { stateOfWord } from '../times/state-words.ts'

const MAX_SIDE_CELLS = 100

interface Block {
  from: number
  to: number
  cells: number
}

/** The rows without such cells, and those cells as rows of their own. */
export function cutSideCells(rows: readonly Row[]): { rows: readonly Row[]; beside: Row[] } {
  const [, ...smaller] = blocksOf(rows).sort((one, other) => other.cells - one.cells)
  const sides = smaller.filter(
    block => block.cells <= MAX_SIDE_CELLS && isLabelled(partIn(rows, block))
  )
  if (sides.length === 0) return { rows, beside: [] }
  const isSide = (index: number): boolean =>
    sides.some(({ from, to }) => from <= index && index <= to)
  const cut = (row: Row): Row => ({
    ...row,
    cells: tidyCells(row.cells.map((cell, index) => (isSide(index) ? '' : cell)))
  })
  return {
    rows: rows.map(cut).filter(({ cells }) => cells.length > 0),
    beside: sides.flatMap(block => partIn(rows, block))
  }
}

/** The runs of columns that empty columns part. */
function blocksOf(rows: readonly Row[]): Block[] {
  const filled = new Map<number, number>()
  for (const { cells } of rows) {
    for (let index = 0; index < cells.length; index++) {
      if (cells[index] !== '') filled.set(index, (filled.get(index) ?? 0) + 1)
    }
  }
  const blocks: Block[] = []
  for (const [index, cells] of [...filled].sort(([one], [other]) => one - other)) {
    const last = blocks.at(-1)
    if (last?.to === index - 1) Object.assign(last, { to: index, cells: last.cells + cells })
    else blocks.push({ from: index, to: index, cells })
  }
  return blocks
}

function partIn(rows: readonly Row[], { from, to }: Block): Row[] {
  return rows.flatMap(({ line, cells }) => {
    const part = cells.slice(from, to + 1).filter(cell => cell !== '')
    return part.length === 0 ? [] : [{ line, cells: part }]
  })
}

/** Each row is a label of its own, and there is no header over their values. */
function isLabelled(rows: readonly Row[]): boolean {
  const labels = rows.map(({ cells }) => cells[0])
  const firstPair = rows.find(({ cells }) => cells.length > 1)
  return (
    firstPair !== undefined &&
    looksLikeNumber(firstPair.cells[1]) &&
    new Set(labels).size === labels.length &&
    labels.every(label => !isValue(label)) &&
    !labels.every(label => label.length === 1 && stateOfWord(label) !== undefined)
  )
}

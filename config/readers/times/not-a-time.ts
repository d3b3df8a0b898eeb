// Why a cell that should hold a time is no number. It never repeats the cell, which may be secret.
import { isDateOrClock, isMissing } from '../../sheets/cells.ts'

export function notATime(cell: string): { cause: string; hint: string } {
  if (isDateOrClock(cell)) {
    const hint =
      'Give the time since the start as a plain number, such as hours. In a spreadsheet, ' +
      'a duration or a difference of dates is a number of days: multiply it by 24 for hours.'
    return { cause: 'is a date or a clock time', hint }
  }
  if (cell === '#FORMULA!') {
    const hint = 'Open the workbook in a spreadsheet, and save it.'
    return { cause: 'is a formula that was never calculated', hint }
  }
  if (isMissing(cell))
    return { cause: 'is missing, infinite or a spreadsheet error', hint: 'Fill it in.' }
  if (/^[\d.,\s]+\p{L}+\.?$/u.test(cell)) {
    const hint =
      'Write only the number. Put a unit in the header, and a state in a column of its own.'
    return { cause: 'has letters after its number', hint }
  }
  const hint = 'Write only the number. Start a line with # to make it a comment.'
  return { cause: 'is not a number', hint }
}

/** Results go to stdout and everything else to stderr. */
import { type Diagnostic, diagnosticText } from '../reliability/diagnostic.ts'
import { printable } from '../views/printable.ts'

export function print(text: string): void {
  process.stdout.write(`${printable(text)}\n`)
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value)}\n`)
}

export function tell(text: string): void {
  process.stderr.write(`${printable(text)}\n`)
}

export function warn(diagnostic: Diagnostic): void {
  tell(`${diagnostic.severity}: ${diagnosticText(diagnostic)}`)
}

/** Rows as columns of text. `rightFrom` is the first column to be aligned right. */
export function formatTable(rows: readonly (readonly string[])[], rightFrom = Infinity): string {
  const widths = rows[0].map((_, column) =>
    rows.reduce((width, row) => Math.max(width, row[column].length), 0)
  )
  const pad = (cell: string, column: number): string =>
    column >= rightFrom ? cell.padStart(widths[column]) : cell.padEnd(widths[column])
  const lines = rows.map(row => row.map(pad).join('  ').trimEnd())
  return lines.join('\n')
}

/** Rows for `formatTable`, with the label on the first. */
export const labelled = (label: string, lines: readonly string[]): string[][] =>
  lines.map((line, index) => [index === 0 ? label : '', line])

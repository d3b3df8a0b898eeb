/**
 * Results go to stdout and everything else to stderr. Text from files and peers never reaches
 * either as control codes.
 */
export const printable = (text: string): string =>
  text.replace(
    /[^\P{Cc}\n]|[\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069]/gu,
    character => `\\u{${character.codePointAt(0)?.toString(16)}}`
  )

export function print(text: string): void {
  process.stdout.write(`${printable(text)}\n`)
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value)}\n`)
}

export function tell(text: string): void {
  process.stderr.write(`${printable(text)}\n`)
}

export function warn(warning: string): void {
  tell(`warning: ${warning}`)
}

export function formatBytes(bytes: number): string {
  if (bytes >= 1e9) return `${(bytes / 1e9).toFixed(2)} GB`
  return bytes >= 1e6 ? `${(bytes / 1e6).toFixed(1)} MB` : `${Math.ceil(bytes / 1e3)} kB`
}

export function formatSeconds(seconds: number): string {
  if (seconds < 10) return `${seconds.toFixed(2)} s`
  return `${seconds.toFixed(seconds < 100 ? 1 : 0)} s`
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

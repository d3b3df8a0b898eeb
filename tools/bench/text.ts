/** How the benchmark prints its figures. */
const LABEL_WIDTH = 26
const COLUMN_WIDTH = 34

export function line(label: string, ...columns: string[]): void {
  const cells = columns.map(text => `${text}  `.padEnd(COLUMN_WIDTH))
  console.log(`  ${label.padEnd(LABEL_WIDTH)}${cells.join('')}`.trimEnd())
}

export const seconds = (value: number): string => `${Number(value.toPrecision(3))} s`

export function megabytes(...values: number[]): string {
  const numbers = values.map(bytes => (bytes / 1e6).toFixed(bytes < 1e8 ? 1 : 0))
  return `${numbers.join(', ')} MB`
}

export const median = (values: readonly number[]): number =>
  values.toSorted((one, other) => one - other)[values.length >> 1]

/** The median, and the range if there is one. */
export function spread(values: readonly number[], format: (value: number) => string): string {
  const [least, most] = [format(Math.min(...values)), format(Math.max(...values))]
  return least === most ? least : `${format(median(values))} (${least} to ${most})`
}

/** Numbers as they stand in a sentence. */

/** At most this many significant digits, and no trailing zeros. */
export const formatNumber = (value: number, digits = 4): string =>
  String(Number(value.toPrecision(digits)))

export const formatSmall = (value: number): string =>
  value === 0 ? '0' : Number(value.toPrecision(3)).toExponential()

export const timeText = (time: number, unit: string | undefined, digits = 4): string =>
  `${formatNumber(time, digits)}${unit === undefined ? '' : ` ${unit}`}`

export const percentText = (share: number): string => `${formatNumber(100 * share, 12)}%`

/** Rounds a lower limit, which rounding must not raise. */
export function roundedDown(value: number, digits: number): number {
  const nearest = Number(value.toPrecision(digits))
  if (nearest <= value * (1 + 1e-12)) return nearest
  const lastDigit = 10 ** (Math.floor(Math.log10(value)) - digits + 1)
  return Number((nearest - lastDigit).toPrecision(digits))
}

/** Each item once: "a, b and c". */
export function listText(items: readonly string[], conjunction = 'and'): string {
  const distinct = [...new Set(items)]
  const last = distinct.pop() ?? ''
  return distinct.length === 0 ? last : `${distinct.join(', ')} ${conjunction} ${last}`
}

export function formatBytes(bytes: number): string {
  if (bytes >= 1e9) return `${(bytes / 1e9).toFixed(2)} GB`
  return bytes >= 1e6 ? `${(bytes / 1e6).toFixed(1)} MB` : `${Math.ceil(bytes / 1e3)} kB`
}

export function formatSeconds(seconds: number): string {
  if (seconds < 10) return `${seconds.toFixed(2)} s`
  return `${seconds.toFixed(seconds < 100 ? 1 : 0)} s`
}

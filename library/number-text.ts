/** Numbers as they stand in a sentence. */

/** At most this many significant digits, and no trailing zeros. */
export const formatNumber = (value: number, digits = 4): string =>
  String(Number(value.toPrecision(digits)))

export const formatSmall = (value: number): string =>
  value === 0 ? '0' : Number(value.toPrecision(3)).toExponential()

export const timeText = (time: number, unit: string | undefined, digits = 4): string =>
  `${formatNumber(time, digits)}${unit === undefined ? '' : ` ${unit}`}`

// Builds long regular expressions from parts that can be read.

/** Matches what any of the patterns does. All are read with the flags of the first. */
export function either(...patterns: RegExp[]): RegExp {
  return new RegExp(patterns.map(({ source }) => source).join('|'), patterns[0].flags)
}

/** Matches a text that is, from start to end, one of the alternatives. */
export function wholly(...alternatives: string[]): RegExp {
  return new RegExp(`^(${alternatives.join('|')})$`)
}

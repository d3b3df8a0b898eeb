/** A user's text, made safe and short enough to stand in a message. A URL loses its password. */
export function quote(given: string): string {
  const text = given.slice(0, 1000).replace(/(\/\/|proxy:).*@/is, '$1...@')
  const short = text.length > 60 ? `${text.slice(0, 57)}...` : text
  return JSON.stringify(short).replace(
    /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu,
    character => `\\u{${character.codePointAt(0)?.toString(16)}}`
  )
}

/** The known word that `word` is most likely a mistyping of. */
export function closest(word: string, known: Iterable<string>): string | undefined {
  let best: string | undefined
  let fewest = Math.min(3, Math.max(1, Math.floor(word.length / 3))) + 1
  for (const candidate of known) {
    if (Math.abs(candidate.length - word.length) >= fewest) continue
    const edits = editDistance(word.toLowerCase(), candidate.toLowerCase())
    if (edits >= fewest) continue
    best = candidate
    fewest = edits
  }
  return best
}

/** A hint, if `word` looks like a mistyping of a known word. */
export function didYouMean(word: string, known: Iterable<string>): string | undefined {
  const meant = closest(word, known)
  return meant === undefined ? undefined : `Did you mean ${quote(meant)}?`
}

/** Insertions, deletions, replacements and swaps of neighbours each count as one edit. */
function editDistance(a: string, b: string): number {
  let older: number[] = []
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j)
  for (let i = 1; i <= a.length; i++) {
    const row = [i]
    for (let j = 1; j <= b.length; j++) {
      const replacement = previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1)
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, replacement)
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]
      if (isSwap) row[j] = Math.min(row[j], older[j - 2] + 1)
    }
    older = previous
    previous = row
  }
  return previous[b.length]
}

/** Names for a message, which stays short however many there are. */
export function someOf(names: readonly string[], most = 5): string {
  const shown = names
    .slice(0, most)
    .map(name => quote(name))
    .join(', ')
  return names.length > most ? `${shown} and ${names.length - most} more` : shown
}

export const plural = (count: number, noun: string): string =>
  `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`

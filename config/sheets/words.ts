// Spellings under which headings and cells are compared.

/** Lower case, without accents or punctuation, and with one space between words. */
export function plainWords(text: string): string {
  return text
    .slice(0, 200)
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim()
}

/** Without case and spacing. */
export const folded = (text: string): string =>
  text.normalize('NFKC').toLowerCase().replace(/\s+/g, '')

/** The same for two spellings of a value, such as "Pump A" and "pump a", or 85 and 85.0. */
export const valueKey = (cell: string): string => folded(cell).replace(/^(-?\d+)[.,]0{1,2}$/, '$1')

/** In a pattern, * stands for any text, so "pump*" matches "Pump 3". */
export function matcherOf(pattern: string): (cell: string) => boolean {
  const [start, ...pieces] = folded(pattern).split('*')
  const end = pieces.pop()
  return cell => {
    const text = folded(cell)
    if (end === undefined || !text.startsWith(start)) return text === folded(pattern)
    let at = start.length
    for (const piece of pieces) {
      const found = text.indexOf(piece, at)
      if (found === -1) return false
      at = found + piece.length
    }
    return text.slice(at).endsWith(end)
  }
}

/** Names in which * stands for any characters, and ? for one. */

export const isPattern = (text: string): boolean => /[*?]/.test(text)

/** Only the latest * is ever retried, where a regular expression could take exponential time. */
export function matches(pattern: string, name: string): boolean {
  const wanted = [...pattern]
  const found = [...name]
  let at = 0
  let star = -1
  let resume = 0
  for (let next = 0; next < found.length;) {
    if (wanted[at] === '*') {
      star = at
      resume = next
      at++
    } else if (wanted[at] === '?' || wanted[at] === found[next]) {
      at++
      next++
    } else if (star >= 0) {
      resume++
      at = star + 1
      next = resume
    } else return false
  }
  return wanted.slice(at).every(character => character === '*')
}

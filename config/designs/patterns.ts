/** Names in which * stands for any characters, and ? for one. */

export const isPattern = (text: string): boolean => /[*?]/.test(text)

/** Only the latest * is ever retried, where a regular expression could take exponential time. */
export function matches(pattern: string, name: string): boolean {
  const [wanted, found] = [[...pattern], [...name]]
  let [at, star, resume] = [0, -1, 0]
  for (let next = 0; next < found.length;) {
    if (wanted[at] === '*') [star, resume] = [at++, next]
    else if (wanted[at] === '?' || wanted[at] === found[next]) [at, next] = [at + 1, next + 1]
    else if (star >= 0) [at, next] = [star + 1, ++resume]
    else return false
  }
  return wanted.slice(at).every(character => character === '*')
}

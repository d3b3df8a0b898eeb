/** From names that people chose to names that every disk takes. */

/** With ".json" and a draft's ending, within the 255 bytes that file systems allow. */
const MAX_BYTES = 200
const WINDOWS_DEVICE = /^(con|prn|aux|nul|(com|lpt)[\d¹²³]) *(\.|$)/i

export function safeStem(name: string): string {
  const plain = name.replace(/[<>:"/\\|?*\p{C}]|^[-. ]|[. ]$/gu, '_')
  const fitting = new TextEncoder().encodeInto(plain, new Uint8Array(MAX_BYTES)).read
  return (WINDOWS_DEVICE.test(plain) ? '_' : '') + plain.slice(0, fitting)
}

/** Each stays in its folder, and they differ even on a disk that ignores case. */
export function invitationFileNames(names: readonly string[]): string[] {
  const taken = new Set<string>()
  const folded = (stem: string): string => stem.normalize('NFKC').toUpperCase().toLowerCase()
  const files = new Map<string, string>()
  // A name that can stand as it is has the first claim to it.
  const isAltered = (name: string): number => Number(safeStem(name) !== name)
  for (const name of names.toSorted((one, other) => isAltered(one) - isAltered(other))) {
    let stem = safeStem(name)
    for (let number = 2; taken.has(folded(stem)); number++) stem = `${safeStem(name)}-${number}`
    taken.add(folded(stem))
    files.set(name, `${stem}.json`)
  }
  return names.map(name => files.get(name) ?? name)
}

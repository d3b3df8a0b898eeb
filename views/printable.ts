/** Spells out control codes, so that text from a file or a peer cannot steer what displays it. */
export const printable = (text: string): string =>
  text.replace(
    /[^\P{Cc}\n]|[\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069]/gu,
    character => `\\u{${character.codePointAt(0)?.toString(16)}}`
  )

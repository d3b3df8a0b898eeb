// The words that a workbook's number format prints beside a number, such as 0" years".

/** Empty if there are none. */
export function wordsOfFormat(code: string): string {
  const positive = positiveTokens(code)
  const words = positive.map(printedBy).join('').trim()
  if (!/[\p{L}%‰]/u.test(words)) return ''
  // In 0,"k" the comma divides what is shown by 1000, so the k is not part of the stored number.
  const commas = scalingCommas(positive)
  if (commas === '') return words
  const factor = commas.length === 1 ? /^(k|thousand)/i : /^(million|mio\.?|M)/
  return factor.test(words) ? words.replace(factor, '').trim() : `${commas} ${words}`
}

/** By how much the number shown is smaller than the one stored: 1000 for 0, and for 0,"k". */
export function divisorOfFormat(code: string): number {
  return 1000 ** scalingCommas(positiveTokens(code)).length
}

function positiveTokens(code: string): string[] {
  const tokens: string[] = code.slice(0, 255).match(/"[^"]*"|[\\_*].|\[[^\]]*\]|./g) ?? []
  const end = tokens.indexOf(';')
  return end < 0 ? tokens : tokens.slice(0, end)
}

function scalingCommas(tokens: readonly string[]): string {
  const symbols = tokens.filter(token => token.length === 1).join('')
  return /(?<=[0#?]),+(?![,0#?])/.exec(symbols)?.[0] ?? ''
}

function printedBy(token: string): string {
  if (token.startsWith('"')) return token.slice(1, -1)
  if (token.startsWith('\\')) return token.slice(1)
  return token === ' ' || token === '/' ? token : ''
}

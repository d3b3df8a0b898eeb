// The words that a workbook's number format prints beside a number, such as 0" years".

/** Empty if there are none. */
export function wordsOfFormat(code: string): string {
  const tokens: string[] = code.slice(0, 255).match(/"[^"]*"|[\\_*].|\[[^\]]*\]|./g) ?? []
  const end = tokens.indexOf(';')
  const positive = end < 0 ? tokens : tokens.slice(0, end)
  const words = positive.map(printedBy).join('').trim()
  if (!/[\p{L}%‰]/u.test(words)) return ''
  // In 0,"k" the comma divides what is shown by 1000, so the k is not part of the stored number.
  const symbols = positive.filter(token => token.length === 1).join('')
  const [commas] = /(?<=[0#?]),+(?![,0#?])/.exec(symbols) ?? []
  if (commas === undefined) return words
  const factor = commas.length === 1 ? /^(k|thousand)/i : /^(million|mio\.?|M)/
  return factor.test(words) ? words.replace(factor, '').trim() : `${commas} ${words}`
}

function printedBy(token: string): string {
  if (token.startsWith('"')) return token.slice(1, -1)
  if (token.startsWith('\\')) return token.slice(1)
  return token === ' ' || token === '/' ? token : ''
}

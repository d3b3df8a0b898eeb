import { expect, test } from 'vitest'
import { DEFAULT_POLICY, whatRulesOut } from '../../config/policy.ts'
import { areAllLinksListed } from '../../node/manufacturer/listed-links.ts'
import { termsText } from '../../node/manufacturer/terms.ts'
import { TABLE_PROTOCOLS } from '../../node/network/protocols.ts'
import { termsInWords } from '../../views/terms-in-words.ts'

const neighbour = protocol => ({
  protocol: TABLE_PROTOCOLS[protocol],
  receive: async () => ({ listed: true }),
  send: () => {}
})

test('a neighbour that is too old to say whether its links are listed counts as unlisted', async () => {
  expect(await areAllLinksListed(neighbour(3), neighbour(3), true)).toBe(true)
  expect(await areAllLinksListed(neighbour(2), neighbour(3), true)).toBe(false)
  expect(await areAllLinksListed(neighbour(3), neighbour(2), true)).toBe(false)
})

test('"all-listed" refuses the protocols that cannot carry that answer', () => {
  const policy = { ...DEFAULT_POLICY, neighbours: 'all-listed' }
  const rules = [1, 2, 3].map(protocol => whatRulesOut(protocol, policy))
  expect(rules).toEqual(['neighbours: all-listed', 'neighbours: all-listed', undefined])
})

test.each([
  { previous: 'other', next: null },
  { previous: null, next: null, keyHolders: ['other'] }
])("an approval and the page say when %j is only the designer's word", others => {
  const terms = { designer: 'd', types: [], times: [1], unit: null, precision: 4, ...others }
  const texts = peers => [termsText(terms, peers), termsInWords(terms, peers).rows.join()]
  for (const text of texts([])) expect(text).toContain("only the designer's word")
  for (const text of texts([{ id: 'other', name: 'Acme', role: 'manufacturer' }]))
    expect(text).not.toContain("only the designer's word")
})

import { join } from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { z } from 'zod'
import {
  boolean,
  name,
  number,
  readYamlFile,
  wholeNumber
} from '../../config/formats/yaml/yaml-file.ts'
import { InputError } from '../../reliability/input-error.ts'
import { scratch } from '../support/scratch.ts'
import { expectRefusal } from '../support/refusal.ts'

const read = (text, schema = z.unknown()) =>
  readYamlFile(join(scratch({ 'f.yaml': text }), 'f.yaml'), schema)

const settings = z.strictObject({
  title: name(),
  ratio: number({ above: 0 }).optional(),
  count: wholeNumber({ min: 1, max: 9 }).default(3),
  loud: boolean().optional(),
  parts: z.array(z.strictObject({ colour: z.enum(['red', 'green']) })).optional(),
  either: z
    .union([
      z.strictObject({ series: z.array(z.string()) }),
      z.strictObject({ parallel: z.array(z.string()) }),
      z.string()
    ])
    .optional()
})

test('scalars keep their spelling', () => {
  expect(read('01: [01, 1.10, NO, 1e3, 0x1F, null, true, !!str 7]').value).toEqual({
    '01': ['01', '1.10', 'NO', '1e3', '0x1F', 'null', 'true', '7']
  })
})

test('a key without a value is undefined, unless it is quoted', () => {
  expect(read('a:\nb: ~\nc: null\nd: "null"\ne: ""').value).toStrictEqual({
    a: undefined,
    b: undefined,
    c: undefined,
    d: 'null',
    e: ''
  })
})

test('schemas convert numbers and booleans, and fill in defaults', () => {
  expect(read('---\ntitle: 007\nratio: 2.5e-1\ncount:\nloud: No\n---\n', settings).value).toEqual({
    title: '007',
    ratio: 0.25,
    count: 3,
    loud: false
  })
})

test('keys come in file order, and places name lines', () => {
  const yaml = read('# note\ntypes:\n  10: a\n  2:\n    - b\n    - c\n  constructor: d')
  expect(yaml.keys('types')).toEqual(['10', '2', 'constructor'])
  expect(yaml.keys('absent')).toEqual([])
  expect(
    [yaml.place('types'), yaml.place('types', '2', 1), yaml.place('types', '2', 'absent')].map(
      place => place.line
    )
  ).toEqual([2, 6, 4])
})

test('aliases and merges are followed, and a written key wins', () => {
  expect(
    read('a: &a { x: 1, y: 2 }\nb: { x: 3, <<: *a }\nc: { <<: [*a], y: 4 }\nd: *a').value
  ).toEqual({
    a: { x: '1', y: '2' },
    b: { x: '3', y: '2' },
    c: { x: '1', y: '4' },
    d: { x: '1', y: '2' }
  })
})

const aliasBomb = Array.from(
  { length: 12 },
  (_, i) => `k${i}: &k${i} [${Array(10).fill(i === 0 ? 'x' : `*k${i - 1}`)}]`
).join('\n')

test.each([
  ['count: 2\ntitel: a', 2, /unknown key "titel".*Did you mean "title"/],
  ['title: a\nzzz:', 2, /unknown key "zzz".*title, ratio, count/],
  ['title: a\nparts:\n  - { colour:red }', 3, /space after the colon/],
  ['{ title: a, ratio: 2,5 }', 1, /a comma starts a new key/],
  ['count: 2', 1, /"title" is missing/],
  ['count: 2\ntitle:', 2, /"title" has no value/],
  ['title: [a]', 1, /must be a single value, not a list/],
  ['title: "a\\eb"', 1, /control character/],
  [`title: ${'x'.repeat(101)}`, 1, /longer than 100/],
  ['title: a\ncount: 10', 2, /"count" must be a whole number from 1 to 9, not "10"/],
  ['title: a\ncount: 2.5', 2, /whole number/],
  ['title: a\nratio: 0', 2, /above 0/],
  ['title: a\nratio: 1e999', 2, /must be a number/],
  ['title: a\nratio: 0x10', 2, /must be a number/],
  ['title: a\nloud: perhaps', 2, /true or false/],
  [
    'title: a\nparts:\n  - colour: red\n  - colour: gren',
    4,
    /"colour" in entry 2 of "parts".*Did you mean "green"/
  ],
  ['title: a\nparts:\n  - {}', 3, /"colour" in entry 1 of "parts" is missing/],
  ['title: a\neither:\n  parallel: x', 3, /"either.parallel" must be a list/],
  ['title: a\neither: [x]', 2, /keys with values or a single value, not a list/],
  ['title: a\n\n"title": b', 3, /already given on line 1/],
  ['parts:\n\t- a', 2, /tab/],
  ['title: a\n---\ntitle: b', 2, /second YAML document/],
  ['title: a\nparts: [a\n', 2, /not valid YAML/],
  ['title: "C:\\data"', 1, /backslash/],
  ['title: !a b', 1, /tag "!a"/],
  ['title: a\n__proto__: { count: 2 }', 2, /__proto__/],
  ['[a]: b', 1, /key must be plain text/],
  ['parts: &a [*a]', 1, /no anchor/],
  ['<<: a', 1, /merge/],
  [aliasBomb, 6, /million/],
  ['['.repeat(5000) + ']'.repeat(5000), 1, /nested too deeply/],
  ['# nothing', undefined, /empty/]
])('refuses bad file %#', (text, line, pattern) =>
  expectRefusal(() => read(text, settings), line, pattern)
)

test('a data file given in place of a YAML file is not echoed', async () => {
  expect(
    (await expectRefusal(() => read('time\n3.14159\n', settings), 1, /must be keys with values/))
      .message
  ).not.toContain('3.14')
})

test('any finite number is read back exactly', () => {
  fc.assert(
    fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), value => {
      expect(number().parse(String(value))).toBe(value + 0)
    }),
    { seed: 2 }
  )
})

test('any jumble of YAML gives a value or an InputError', () => {
  const piece = fc.constantFrom(
    'title',
    'parts',
    'either',
    ': ',
    ':',
    '\n',
    '  ',
    '- ',
    '? ',
    '[',
    ']',
    '{',
    '}',
    ',',
    '&a ',
    '*a',
    '<<',
    '"',
    '|',
    '!',
    '---',
    '%',
    '#',
    '\t',
    '1'
  )
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 14, size: 'max' }), pieces => {
      try {
        read(pieces.join(''), settings)
      } catch (error) {
        expect(error).toBeInstanceOf(InputError)
      }
    }),
    { seed: 3, numRuns: 1000 }
  )
})

import { join } from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { MEBIBYTE, readTextFile } from '../../config/formats/text-file.ts'
import { scratch } from '../support/scratch.ts'
import { expectRefusal } from '../support/refusal.ts'

const read = (content, limit) => readTextFile(join(scratch({ f: content }), 'f'), limit)

test('every Unicode encoding and line end gives the same text', () => {
  const encoders = [
    text => Buffer.from(text),
    text => Buffer.from(text, 'utf16le'),
    text => Buffer.from(text, 'utf16le').swap16()
  ]
  const lines = fc.array(fc.string({ unit: 'grapheme' }))
  fc.assert(
    fc.property(
      lines,
      fc.constantFrom(...encoders),
      fc.constantFrom('', '\ufeff'),
      fc.constantFrom('\n', '\r\n', '\r'),
      (rest, encode, mark, end) => {
        expect(read(encode(mark + ['time', ...rest].join(end)))).toBe(['time', ...rest].join('\n'))
      }
    ),
    { seed: 1 }
  )
})

test('text that is not UTF-8 is read as Windows-1252', () => {
  expect(read(Buffer.from('Durée', 'latin1'))).toBe('Durée')
})

test('what cannot be read is refused with its cause', async () => {
  const missing = join(scratch(), 'absent.csv')
  expect(
    (await expectRefusal(() => readTextFile(missing), undefined, /no such file/)).message
  ).toContain(missing)
  await expectRefusal(() => readTextFile(scratch()), undefined, /folder/)
  await expectRefusal(() => read('1'.repeat(MEBIBYTE + 1), MEBIBYTE), undefined, /limit of 1 MiB/)
  await expectRefusal(() => read('PK\x03\x04\x14\0'), undefined, /not a text file.*CSV/)
  await expectRefusal(
    () => read(Buffer.from([0xff, 0xfe, 0x31, 0, 0x32])),
    undefined,
    /UTF-16LE.*damaged/
  )
})

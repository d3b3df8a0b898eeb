import { join } from 'node:path'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { name, readYamlFile } from '../../config/formats/yaml/yaml-file.ts'
import { scratch } from '../support/scratch.ts'
import { expectRefusal } from '../support/refusal.ts'

const read = bytes =>
  readYamlFile(
    join(scratch({ 'a.yaml': Buffer.from(bytes, 'latin1') }), 'a.yaml'),
    z.strictObject({ name: name() })
  ).value.name

test.each([
  ['name: Gr\xf6\xdfe', 'Größe'],
  ['# caf\xe9\nname: M\xc3\xbcller', 'Müller'],
  ['name: Pads # \xcd\xe0\xf1\xee\xf1', 'Pads'],
  ['name:\xc2\xa0Pads\xc2\xa0Ltd', 'Pads Ltd'],
  ['```yaml\r\nname: Pads\r\n```\r\n', 'Pads']
])('reads the bytes %j', (bytes, expected) => {
  expect(read(bytes)).toBe(expected)
})

test.each(['\xcd\xe0\xf1\xee\xf1', '\xb1\xc3', '\x83\x7c\x83\x93\x83\x76'])(
  'refuses a name in another code page: %j',
  bytes => expectRefusal(() => read(`\nname: ${bytes}`), 2, /code page/)
)

// Evidence and receipts of format 1, from a run of real daemons on made-up data sheets. Every later
// version must pass them, and fail every change to them.
import { execFileSync } from 'node:child_process'
import { readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { auditOf, copyOf, saved } from '../support/audited.ts'
import { survseal } from '../support/cli.ts'
import { scratch } from '../support/scratch.ts'

const stored = name => join(import.meta.dirname, 'format-1', name)
const [evidence, chain, receipt, result] = [
  'evidence',
  'chain.yaml',
  'receipt.json',
  'result.json'
].map(stored)
const files = readdirSync(evidence)

it('passes the stored run, with no home', async () => {
  const home = join(scratch(), 'none')
  const flags = ['--chain', chain, '--receipt', receipt, '--result', result, '--home', home]
  const { code, stdout } = await survseal('audit', evidence, ...flags)
  expect(stdout).toMatch(/pads holds the receipt[^]*is the true result[^]*Not checked[^]*PASSED/)
  expect(code).toBe(0)
})

it('exits with 1 for altered evidence, and with 2 for a mistyped name', async () => {
  const copy = copyOf(evidence)
  truncateSync(join(copy, 'table.bin'), 1000)
  const altered = await survseal('audit', copy, '--chain', chain, '--json')
  expect([altered.code, JSON.parse(altered.stdout).passed]).toEqual([1, false])
  expect(altered.stderr).toContain('table.bin has been altered: it has 1000 bytes')
  expect((await survseal('audit', `${copy}x`, '--chain', chain)).code).toBe(2)
})

const changedByte = bytes =>
  fc
    .tuple(fc.nat(bytes.length - 1), fc.integer({ min: 1, max: 255 }))
    .map(([at, by]) => bytes.with(at, bytes[at] ^ by))

it.each(files)('fails any changed byte of %s, and names the file', async file => {
  const copy = copyOf(evidence)
  const fails = async bytes => {
    writeFileSync(join(copy, file), bytes)
    expect((await auditOf(copy, { chain })).failures).toEqual([
      expect.stringMatching(`${file} .*altered`)
    ])
  }
  const numRuns = file === 'evidence.json' ? 400 : 10
  await fc.assert(fc.asyncProperty(changedByte(readFileSync(join(evidence, file))), fails), {
    seed: 1,
    numRuns
  })
})

it.each(files)('fails without %s', async file => {
  const copy = copyOf(evidence)
  rmSync(join(copy, file))
  expect((await auditOf(copy, { chain })).failures).toEqual([`${join(copy, file)} is missing`])
})

it.skipIf(process.platform === 'win32')(
  'neither waits for a pipe nor reads a huge manifest',
  async () => {
    const copy = copyOf(evidence)
    rmSync(join(copy, 'table.bin'))
    execFileSync('mkfifo', [join(copy, 'table.bin')])
    expect((await auditOf(copy, { chain })).failures[0]).toContain('not an ordinary file')
    truncateSync(join(copy, 'evidence.json'), 2 ** 33)
    expect((await auditOf(copy, { chain })).failures[0]).toContain('larger than 16 MiB')
  }
)

/** The document with each of its values changed in turn. */
function* edits(value) {
  if (typeof value === 'number') yield value + 1e-9 * Math.max(1, value)
  else if (typeof value === 'string') yield value.slice(0, -1) + (value.endsWith('1') ? '2' : '1')
  else if (typeof value === 'boolean' || value === null) yield !value
  else if (Array.isArray(value)) {
    yield value.length === 0 ? ['added'] : value.slice(1)
    for (const edited of value.length === 0 ? [] : edits(value[0])) yield value.with(0, edited)
  } else
    for (const key in value)
      for (const edited of edits(value[key])) yield { ...value, [key]: edited }
}

it.each([
  ['receipt', receipt],
  ['result', result]
])('fails every edit of the %s', async (option, file) => {
  const original = JSON.parse(readFileSync(file, 'utf8'))
  // The warnings are another version's, and so are listed as not checked.
  const all = [...edits(original)].filter(edited => edited.warnings === original.warnings)
  expect((await auditOf(evidence, { chain, [option]: saved(original) })).failures).toEqual([])
  expect(all.length).toBeGreaterThan(25)
  for (const edited of all) {
    const { failures } = await auditOf(evidence, { chain, [option]: saved(edited) })
    expect(failures, JSON.stringify(edited)).toEqual([expect.stringContaining('file.json')])
  }
})

it('passes a receipt and a result as Windows saves them', async () => {
  const windows = file =>
    Buffer.from(`\ufeff${readFileSync(file, 'utf8').replaceAll('\n', '\r\n')}`, 'utf16le')
  const folder = scratch({ receipt: windows(receipt), result: windows(result) })
  const options = { chain, receipt: join(folder, 'receipt'), result: join(folder, 'result') }
  expect((await auditOf(evidence, options)).failures).toEqual([])
})

it('fails a result that shows a false curve ahead of the true one', async () => {
  const text = readFileSync(result, 'utf8').replace('{', '{ "survival": [1, 1, 1],')
  const { failures } = await auditOf(evidence, { chain, result: join(scratch({ text }), 'text') })
  expect(failures).toEqual([expect.stringContaining('with each key once')])
})

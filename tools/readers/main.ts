/**
 * Runs the last release's readers and today's over a generated spread of sheets, and over every
 * file in the folders given. Fails on a difference that is not a listed correction.
 */
import { globSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { CHECKOUT } from '../programs.ts'
import { releasedCheckout, RELEASES } from '../release.ts'
import { CORRECTIONS, type Difference } from './corrections.ts'
import {
  componentOutcome,
  designOutcome,
  type Outcome,
  type Readers,
  readersIn,
  sheetOutcome
} from './outcomes.ts'
import { spread } from './spread.ts'

const MOST_SHOWN = 20

const { values, positionals: folders } = parseArgs({
  options: { each: { type: 'string', default: '3000' }, seed: { type: 'string', default: '1' } },
  allowPositionals: true
})
const released = await readersIn(releasedCheckout(RELEASES[RELEASES.length - 1]))
const today = await readersIn(CHECKOUT)
const scratch = mkdtempSync(join(tmpdir(), 'survseal-readers-'))
const counts = new Map<string, number>()
const unexplained: string[] = []

async function compare(
  about: Pick<Difference, 'reader' | 'traits'>,
  shown: string,
  read: (readers: Readers) => Promise<Outcome>
): Promise<void> {
  const [before, after] = [await read(released), await read(today)]
  let kind = `the same: ${after.verdict}`
  if (before.verdict !== after.verdict || before.digest !== after.digest) {
    const hasOtherValues = before.digest && after.digest && before.digest !== after.digest
    const change = `${before.verdict} → ${after.verdict}${hasOtherValues ? ', other values' : ''}`
    const correction = CORRECTIONS.find(({ explains }) => explains({ ...about, before, after }))
    kind = `${correction?.what ?? 'UNEXPLAINED'}: ${change}`
    if (correction === undefined) unexplained.push(`${about.reader}, ${change}: ${shown}`)
  }
  const line = `${about.reader.padEnd(11)}${kind}`
  counts.set(line, (counts.get(line) ?? 0) + 1)
}

const headingsOf = (file: string): string[] =>
  readFileSync(file, 'utf8')
    .split('\n', 1)[0]
    .split(/[,;\t]/)

async function compareFolder(folder: string): Promise<void> {
  const files = (pattern: string): string[] =>
    globSync(pattern, { cwd: folder }).map(file => resolve(folder, file))
  for (const file of files('**/design.yaml'))
    await compare({ reader: 'design', traits: [] }, file, readers => designOutcome(readers, file))
  for (const file of files('**/chain.yaml')) {
    for (const [type, entry] of entriesIn(file)) {
      if (!('curve' in entry || 'data' in entry)) continue
      const [reader, sheet] =
        'curve' in entry ? (['curve', entry.curve] as const) : (['life data', entry.data] as const)
      await compare({ reader, traits: headingsOf(sheet) }, `${file}, ${type}`, readers =>
        componentOutcome(readers, () => readers.loadChain(file).components.get(type) ?? entry)
      )
    }
  }
  for (const file of files('**/*.{csv,tsv,xlsx}')) {
    for (const reader of ['life data', 'curve', 'parts list', 'signature'] as const)
      await compare({ reader, traits: headingsOf(file) }, file, readers =>
        sheetOutcome(readers, { reader, keys: { unit: 'hours' } }, file, scratch)
      )
  }
}

/** None, for a chain file that needs a later version than the release. */
function entriesIn(file: string): ReturnType<Readers['loadChain']>['components'] {
  try {
    return released.loadChain(file).components
  } catch {
    return new Map()
  }
}

try {
  const sheet = join(scratch, 'sheet.csv')
  for (const sample of spread(Number(values.each), Number(values.seed))) {
    writeFileSync(sheet, sample.text)
    const shown = `${JSON.stringify(sample.keys)}\n${sample.text}`
    await compare(sample, shown, readers => sheetOutcome(readers, sample, sheet, scratch))
  }
  for (const folder of folders) await compareFolder(folder)
} finally {
  rmSync(scratch, { recursive: true, force: true })
}
for (const difference of unexplained.slice(0, MOST_SHOWN)) console.log(difference)
for (const [line, count] of [...counts].sort()) console.log(`${String(count).padStart(6)}  ${line}`)
process.exitCode = unexplained.length > 0 ? 1 : 0

import { linkSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { EvidenceFolder } from '../../library/evidence-folder.ts'
import { prepareFolder, writeFolder } from '../../library/output-folder.ts'
import { loadStudy } from '../../config/study.ts'
import { start } from '../support/cli.ts'
import { scratch } from '../support/scratch.ts'

const study = (files = {}) =>
  scratch({
    'chain.yaml':
      'design: design.yaml\ntimes: [0, 1, 2]\nunit: "=1+1"\nchain: [{ name: maker, types: [A] }]\ncomponents: { A: { curve: curve.csv, unit: "=1+1" }, ownType: { distribution: exponential, rate: 1, unit: "=1+1" } }',
    'design.yaml':
      'types: { A: [hidden1], ownType: [hidden2] }\nblocks: { series: [hidden1, hidden2] }',
    'curve.csv': 'time,survival\n0,1\n1,0.9\n2,0.5\n',
    ...files
  })
const inFolder = (cwd, ...args) => start(args, { cwd }).ended

test('writes the three outputs, with nothing of the design', async () => {
  const folder = study()
  const printed = JSON.parse(
    (await inFolder(folder, 'plain', 'chain.yaml', '--json', '--out', 'a/b')).stdout
  )
  const names = readdirSync(join(folder, 'a/b')).sort()
  expect(names).toEqual(['curve.csv', 'report.html', 'result.json'])
  const [csv, page, json] = names.map(name => readFileSync(join(folder, 'a/b', name), 'utf8'))
  expect(JSON.parse(json)).toMatchObject({
    ...printed,
    version: 1,
    unit: '=1+1',
    hops: [],
    life: { median: { after: 0, by: 1 } }
  })
  expect(csv.split('\n').slice(0, 3)).toEqual([
    'time,survival,failure,unit,reach',
    "0,1,0,'=1+1,tested",
    `1,${printed.survival[1]},${printed.failure[1]},'=1+1,tested`
  ])
  expect(csv + page + json).not.toMatch(/hidden\d|ownType|\.yaml|survseal-test/)
})

test.each(['plain', 'simulate', 'run'])(
  '%s refuses to overwrite an input, before it starts',
  async command => {
    const folder = study()
    const { code, stdout, stderr } = await inFolder(
      folder,
      command,
      'chain.yaml',
      '--out',
      '.',
      '--home',
      'home'
    )
    expect({ code, stdout }).toEqual({ code: 2, stdout: '' })
    expect(stderr).toMatch(/^error: .*curve\.csv: this is an input/)
  }
)

test.each([symlinkSync, linkSync])('knows every input under another name (%#)', async link => {
  const folder = study({
    'design.yaml': 'signature: table.csv',
    'table.csv': 'A,Probability\n0,0\n1,1\n'
  })
  const { files } = await loadStudy(join(folder, 'chain.yaml'))
  for (const input of ['chain.yaml', 'design.yaml', 'table.csv', 'curve.csv']) {
    const out = scratch()
    link(join(folder, input), join(out, 'result.json'))
    expect(() => prepareFolder(out, files)).toThrow(`${input}: this is an input`)
  }
})

test('refuses a place that it cannot write to', () => {
  const folder = scratch({ file: '', 'taken/report.html/x': '' })
  for (const [out, cause] of [
    ['file', /is a file/],
    ['file/below', /is a file/],
    ['taken', /has its name/],
    ['x'.repeat(300), /cannot write here/]
  ]) {
    expect(() => prepareFolder(join(folder, out), [])).toThrow(cause)
  }
})

test.skipIf(process.getuid?.() === 0)('refuses a read-only folder', () => {
  const out = join(scratch(), 'locked')
  mkdirSync(out, { mode: 0o555 })
  expect(() => prepareFolder(out, [])).toThrow(/permission is denied/)
})

test('prints the result even if writing fails after the run', async () => {
  const folder = study()
  const fullDisk =
    'import fs from "node:fs"; import { syncBuiltinESMExports } from "node:module"; fs.renameSync = () => { throw { code: "ENOSPC" } }; syncBuiltinESMExports()'
  const env = {
    ...process.env,
    NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(fullDisk)}`
  }
  const { code, stdout, stderr } = await start(['plain', 'chain.yaml', '--json', '--out', 'out'], {
    cwd: folder,
    env
  }).ended
  expect([code, JSON.parse(stdout).times, readdirSync(join(folder, 'out'))]).toEqual([
    1,
    [0, 1, 2],
    []
  ])
  expect(stderr).toMatch(/the disk is full/)
})

const FILES = { 'curve.csv': 'new', 'result.json': '{}', 'report.html': '' }

test('a file that cannot be replaced costs no output, and a killed command leaves no draft', () => {
  const folder = scratch({ 'curve.csv/x': '', '.survseal-draft-99999999-a-b': '' })
  expect(() => writeFolder(folder, FILES)).toThrow(/curve.csv cannot be replaced.*curve-2.csv/)
  expect(readdirSync(folder)).toEqual(['curve-2.csv', 'curve.csv', 'report.html', 'result.json'])
})

test('outputs whose folder is gone for good are kept elsewhere', () => {
  const [file, refuge] = [join(scratch({ out: '' }), 'out'), join(scratch(), 'refuge')]
  const hint = expect.stringContaining(refuge)
  expect(() => writeFolder(file, FILES, { refuge })).toThrow(expect.objectContaining({ hint }))
  expect(readdirSync(refuge)).toHaveLength(3)
})

test("a killed command's partial evidence is cleared, and whole evidence is never lost", async () => {
  const folder = scratch({ '.proof-partial-Ab12Cd/run/table.bin': '' })
  {
    using evidence = new EvidenceFolder(join(folder, 'proof'), 0)
    await evidence.keep({ run: 'one', file: 'evidence.json', bytes: Uint8Array.of(1) })
    writeFileSync(join(folder, 'proof'), 'in the way')
    expect(() => evidence.finish('one')).toThrow(/cannot put the evidence here/)
  }
  expect(readdirSync(folder, { recursive: true })).toEqual([
    'proof',
    'proof-2',
    'proof-2/evidence.json'
  ])
})

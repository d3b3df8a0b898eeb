/** The folder of --out: checked before a run, and written after it. */
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync
} from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { causeOf } from '../config/formats/file-cause.ts'
import { tmpdir } from 'node:os'
import { draftPath, freeName, removeStaleDrafts } from './drafts.ts'
import { RunError } from '../node/run-error.ts'
import { InputError } from '../reliability/input-error.ts'

const RESULT_NAMES = ['curve.csv', 'result.json', 'report.html'] as const

const DRAFT = '.survseal-draft-'
const draftIn = (folder: string): string => draftPath(folder, DRAFT)
const nearestExisting = (path: string): string =>
  existsSync(path) || dirname(path) === path ? path : nearestExisting(dirname(path))

/** The same for every name of one file, whether or not it exists yet. */
function identityOf(path: string): string {
  if (!existsSync(path))
    return dirname(path) === path ? path : `${identityOf(dirname(path))}/${basename(path)}`
  const { dev, ino } = statSync(path, { bigint: true })
  // Some network drives number no files.
  return ino === 0n ? realpathSync(path) : `${dev}:${ino}`
}

function tryWriting(folder: string): void {
  const draft = draftIn(folder)
  writeFileSync(draft, '', { flag: 'wx' })
  rmSync(draft)
}

/**
 * Makes the folder, unless the outputs could not be written there or would replace one of `inputs`.
 */
export function prepareFolder(
  given: string,
  inputs: readonly string[],
  names: readonly string[] = RESULT_NAMES
): void {
  const refusal = (problem: string, file: string): InputError =>
    new InputError(problem, 'Give --out another folder, such as --out results.', { file })
  if (given === '') throw new InputError('--out is empty', 'Name a folder, such as --out results.')
  const folder = resolve(given)
  const existing = nearestExisting(folder)
  if (!statSync(existing).isDirectory())
    throw refusal('--out needs a folder here, but this is a file', existing)
  for (const name of names) {
    const output = join(folder, name)
    const input = inputs.find(file => identityOf(resolve(file)) === identityOf(output))
    if (input !== undefined)
      throw refusal(`this is an input, and --out would overwrite it as ${join(given, name)}`, input)
    if (existsSync(output) && !statSync(output).isFile())
      throw refusal(
        '--out must write a file here, but a folder or device has its name',
        join(given, name)
      )
  }
  try {
    tryWriting(existing)
    mkdirSync(folder, { recursive: true })
    tryWriting(folder)
  } catch (error) {
    throw refusal(`--out cannot write here (${causeOf(error)})`, given)
  }
}

/** The outputs are nowhere on the disk, so whoever holds them must not let go. */
export class UnkeptOutputs extends RunError {}

interface Writing {
  readonly mode?: number
  /** Where the files go if their own folder will not take them. By default, a temporary one. */
  readonly refuge?: string
}

/** Throws unless each file has its place. The error says where the files are instead. */
export function writeFolder(
  given: string,
  files: Readonly<Record<string, string>>,
  { mode, refuge }: Writing = {}
): void {
  let displaced: Displaced[]
  try {
    displaced = writeInto(resolve(given), files, mode)
  } catch (error) {
    const hint = 'Check that the folder is there and that its disk has room.'
    const problem = `${given}: cannot write the outputs (${causeOf(error)})`
    const folder = rescue(files, refuge)
    if (folder === undefined)
      throw new UnkeptOutputs('failed', problem, `Nor could they be kept anywhere else. ${hint}`)
    throw new RunError('failed', problem, `They are in ${folder} instead. ${hint}`)
  }
  if (displaced.length === 0) return
  const problems = displaced.map(
    ({ name, instead, cause }) =>
      `${join(given, name)} cannot be replaced (${cause}), so the new one is ${instead}`
  )
  const hint =
    'Nothing is lost. Close any program that has it open, such as Excel, or move it away. Then rename the new file.'
  throw new RunError('failed', problems.join('\n'), hint)
}

interface Displaced {
  readonly name: string
  readonly instead: string
  readonly cause: string
}

/** Replaces no earlier output until all the new ones are on the disk. */
function writeInto(
  folder: string,
  files: Readonly<Record<string, string>>,
  mode: number | undefined
): Displaced[] {
  mkdirSync(folder, { recursive: true })
  removeStaleDrafts(folder, DRAFT)
  using cleanup = new DisposableStack()
  const drafts = Object.entries(files).map(([name, text]) => {
    const draft = cleanup.adopt(draftIn(folder), path => rmSync(path, { force: true }))
    writeFileSync(draft, text, { flag: 'wx', flush: true, mode })
    return { name, draft }
  })
  return drafts.flatMap(({ name, draft }) => {
    try {
      renameSync(draft, join(folder, name))
      return []
    } catch (error) {
      const instead = freeName(folder, name)
      renameSync(draft, join(folder, instead))
      return [{ name, instead, cause: causeOf(error) }]
    }
  })
}

function rescue(
  files: Readonly<Record<string, string>>,
  refuge: string | undefined
): string | undefined {
  try {
    const folder = refuge ?? mkdtempSync(join(tmpdir(), 'survseal-results-'))
    writeInto(folder, files, 0o600)
    return folder
  } catch {
    return undefined
  }
}

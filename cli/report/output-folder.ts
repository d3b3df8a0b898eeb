/** The folder of --out: checked before a run, and written after it. */
import { randomUUID } from 'node:crypto'
import {
  existsSync,
  mkdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync
} from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { causeOf } from '../../config/formats/file-cause.ts'
import { RunError } from '../../node/run-error.ts'
import { InputError } from '../../reliability/input-error.ts'

const NAMES = ['curve.csv', 'result.json', 'report.html'] as const
export type OutputFiles = Record<(typeof NAMES)[number], string>

const draftIn = (folder: string): string => join(folder, `.survseal-${randomUUID()}.tmp`)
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
export function prepareFolder(given: string, inputs: readonly string[]): void {
  const refusal = (problem: string, file: string): InputError =>
    new InputError(problem, 'Give --out another folder, such as --out results.', { file })
  if (given === '') throw new InputError('--out is empty', 'Name a folder, such as --out results.')
  const folder = resolve(given)
  const existing = nearestExisting(folder)
  if (!statSync(existing).isDirectory())
    throw refusal('--out needs a folder here, but this is a file', existing)
  for (const name of NAMES) {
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

/** Replaces no earlier output until all three new ones are on the disk. */
export function writeFolder(given: string, files: OutputFiles): void {
  const folder = resolve(given)
  const drafts = NAMES.map(() => draftIn(folder))
  try {
    NAMES.forEach((name, index) => {
      writeFileSync(drafts[index], files[name], { flag: 'wx', flush: true })
    })
    NAMES.forEach((name, index) => {
      renameSync(drafts[index], join(folder, name))
    })
  } catch (error) {
    for (const draft of drafts.filter(existsSync)) rmSync(draft)
    throw new RunError(
      'failed',
      `${given}: cannot write the outputs (${causeOf(error)})`,
      'The result was printed all the same. ' +
        'Check that the folder is there and that its disk has room.'
    )
  }
}

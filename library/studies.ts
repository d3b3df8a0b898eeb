/** The studies that are kept in the home: copies of examples, and those brought in by the page. */
import { constants, copyFileSync, existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { readTextFile } from '../config/formats/text-file.ts'
import { MAX_YAML_BYTES } from '../config/formats/yaml/yaml-file.ts'
import type { Home } from '../node/home/home.ts'
import { refusal } from '../reliability/diagnostic.ts'
import { unusedName } from './drafts.ts'
import { safeStem } from './enrol/file-names.ts'
import { copyExample } from './example.ts'

export interface KeptStudy {
  /** Its folder's name, and its chain file's. */
  readonly name: string
  readonly chainFile: string
}

const CHAIN_KEY = /^\s*["']?chain["']?\s*:|"chain"\s*:/m

function isChainFile(file: string): boolean {
  try {
    return /\.(ya?ml|json)$/i.test(file) && CHAIN_KEY.test(readTextFile(file, MAX_YAML_BYTES))
  } catch {
    return false
  }
}

function studiesIn({ studiesFolder }: Home, folder: string): KeptStudy[] {
  return readdirSync(join(studiesFolder, folder))
    .map(file => ({ name: `${folder}/${file}`, chainFile: join(studiesFolder, folder, file) }))
    .filter(({ chainFile }) => isChainFile(chainFile))
}

export function listStudies(home: Home): KeptStudy[] {
  if (!existsSync(home.studiesFolder)) return []
  return readdirSync(home.studiesFolder, { withFileTypes: true })
    .filter(entry => entry.isDirectory())
    .flatMap(({ name }) => studiesIn(home, name))
}

function newFolder({ studiesFolder }: Home, wanted: string): string {
  mkdirSync(studiesFolder, { recursive: true, mode: 0o700 })
  return unusedName(studiesFolder, safeStem(wanted))
}

export function keepExample(home: Home, example: string): KeptStudy {
  const folder = newFolder(home, example)
  copyExample(example, join(home.studiesFolder, folder))
  return studiesIn(home, folder)[0]
}

/** Each file goes to its `path`, which is a list of folders and then a name. */
export function keepStudy(
  home: Home,
  name: string,
  files: ReadonlyArray<{ readonly source: string; readonly path: readonly string[] }>
): KeptStudy {
  const folder = newFolder(home, name)
  const root = join(home.studiesFolder, folder)
  using undo = new DisposableStack()
  undo.defer(() => rmSync(root, { recursive: true, force: true }))
  for (const { source, path } of files) {
    // The study's files name each other, and a leading hyphen harms no path that starts at the root.
    const target = join(root, ...path.map(name => name.replace(/[^-].*/s, safeStem)))
    mkdirSync(dirname(target), { recursive: true })
    copyFileSync(source, target, constants.COPYFILE_EXCL)
  }
  const studies = studiesIn(home, folder)
  const study = studies.find(({ name }) => name.endsWith('/chain.yaml')) ?? studies.at(0)
  if (study === undefined)
    throw refusal(
      'missing-file',
      'none of these is a chain file, which lists the manufacturers and names the design',
      "Choose all of the study's files at once, with its chain.yaml. An example shows what they hold."
    )
  undo.move()
  return study
}

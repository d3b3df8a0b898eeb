import { constants, copyFileSync, existsSync, mkdirSync, readdirSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { errorCode } from '../node/home/home.ts'
import { InputError } from '../reliability/input-error.ts'
import { exampleChain } from '../simulations/examples.ts'

/** Copies a bundled example, never over a file, and gives the names of its files. */
export function copyExample(name: string, folder: string): string[] {
  const source = dirname(exampleChain(name))
  const files = readdirSync(source)
  const taken = files.find(file => existsSync(join(folder, file)))
  if (taken !== undefined)
    throw new InputError(
      'this file is there already',
      'Name a new or empty folder. Nothing was copied.',
      { file: join(folder, taken) }
    )
  try {
    mkdirSync(folder, { recursive: true })
    for (const file of files)
      copyFileSync(join(source, file), join(folder, file), constants.COPYFILE_EXCL)
  } catch (error) {
    throw new InputError(
      `cannot write here (${errorCode(error)})`,
      'Name a folder that you may write to.',
      { file: folder }
    )
  }
  return files
}

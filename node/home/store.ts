import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { causeOf } from '../../config/formats/file-cause.ts'
import { InputError } from '../../reliability/input-error.ts'

/**
 * Writes a file of the home for its owner alone, whole or not at all. `what` names it in errors.
 */
export function store(file: string, text: string | Uint8Array, what: string): void {
  const draft = `${file}.${process.pid}.tmp`
  try {
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 })
    try {
      writeFileSync(draft, text, { mode: 0o600, flush: true })
      renameSync(draft, file)
    } finally {
      rmSync(draft, { force: true })
    }
  } catch (error) {
    throw new InputError(
      `cannot write ${what} (${causeOf(error)})`,
      'Free some disk space, or run survseal as the user who owns the folder.',
      { file }
    )
  }
}

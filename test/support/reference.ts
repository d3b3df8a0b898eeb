import { existsSync } from 'node:fs'
import { join } from 'node:path'

const folder = join(import.meta.dirname, '../../../shared/reference')

export const noReference = !existsSync(folder)
if (noReference)
  console.warn(
    "Skipping the comparisons with other programs' answers: the reference folder is absent."
  )

export const referencePath = (...parts) => join(folder, ...parts)

/** The results that earlier runs have left in a study's folder. */
import { existsSync, readdirSync } from 'node:fs'
import { join, relative } from 'node:path'
import * as z from 'zod'
import { isReallyWithin } from '../config/formats/confinement.ts'
import { readTextFile } from '../config/formats/text-file.ts'
import { refusal } from '../reliability/diagnostic.ts'
import type { OutputFiles } from '../views/output-files.ts'

const DEEPEST = 2

const recordSchema = z.object({
  date: z.string().optional(),
  warnings: z.array(z.string()).default([]),
  survival: z.array(z.number())
})

export interface PastResult {
  /** From the study's folder. */
  readonly folder: string
  readonly date?: string
  readonly warnings: number
}

/** Links are not followed. A folder that may not be read has no results. */
function foldersIn(folder: string, depth: number): string[] {
  try {
    const entries = depth === 0 ? [] : readdirSync(folder, { withFileTypes: true })
    const inner = entries.filter(entry => entry.isDirectory() && !entry.name.startsWith('.'))
    return [folder, ...inner.flatMap(({ name }) => foldersIn(join(folder, name), depth - 1))]
  } catch {
    return []
  }
}

function resultIn(folder: string, study: string): PastResult[] {
  const file = join(folder, 'result.json')
  if (!existsSync(join(folder, 'report.html')) || !isReallyWithin(file, study)) return []
  try {
    const { date, warnings } = recordSchema.parse(JSON.parse(readTextFile(file)))
    return [{ folder: relative(study, folder), date, warnings: warnings.length }]
  } catch {
    return []
  }
}

/** The latest first. */
export function pastResults(study: string): PastResult[] {
  return foldersIn(study, DEEPEST)
    .flatMap(folder => resultIn(folder, study))
    .sort((one, other) => (other.date ?? '').localeCompare(one.date ?? ''))
}

export function resultFile(study: string, folder: string, name: keyof OutputFiles): string {
  const file = join(study, folder, name)
  if (isReallyWithin(file, study)) return readTextFile(file)
  throw refusal(
    'outside-study',
    "this is not one of the study's results",
    'Choose one from the list.'
  )
}

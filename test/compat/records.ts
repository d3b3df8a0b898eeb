// What the release wrote and answered. record.ts makes it.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'

export const RECORDS = join(import.meta.dirname, 'release')
export const SITE = join(RECORDS, 'site')

export const recorded = name => JSON.parse(readFileSync(join(RECORDS, `${name}.json`), 'utf8'))

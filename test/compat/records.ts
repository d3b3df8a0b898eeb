// What the release wrote and answered. The homes' keys were made for these tests, and guard nothing.
// To record it anew: npm exec -c 'node test/compat/records.ts'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'

const RECORDS = join(import.meta.dirname, 'release')
export const SITE = join(RECORDS, 'site')

export const recorded = name => JSON.parse(readFileSync(join(RECORDS, `${name}.json`), 'utf8'))

if (import.meta.main) {
  const { record } = await import('./record.ts')
  await record(RECORDS, SITE)
}

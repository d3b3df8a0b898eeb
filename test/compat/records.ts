// What each release wrote and answered. The homes' keys and the runs' keys were made for these
// tests, and guard nothing.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'

export const recordPath = (release, ...names) =>
  join(import.meta.dirname, 'releases', release.name, ...names)

export const recorded = (release, name) =>
  JSON.parse(readFileSync(recordPath(release, `${name}.json`), 'utf8'))

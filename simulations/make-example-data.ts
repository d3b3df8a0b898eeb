// Rewrites the examples' simulated lifetimes: npx node simulations/make-example-data.ts
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { brakingExampleFiles } from './braking-lifetimes.ts'
import { coolingExampleFiles, firewaterExampleFiles } from './field-tests.ts'

for (const [example, files] of Object.entries({
  braking: brakingExampleFiles(),
  cooling: coolingExampleFiles(),
  firewater: firewaterExampleFiles()
})) {
  for (const [name, text] of files)
    writeFileSync(join(import.meta.dirname, 'examples', example, name), text)
}

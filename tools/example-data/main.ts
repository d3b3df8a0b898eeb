// Rewrites the examples' simulated lifetimes: npx node tools/example-data/main.ts
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { brakingExampleFiles } from './braking-lifetimes.ts'
import {
  coolingExampleFiles,
  firewaterExampleFiles,
  safetyFunctionExampleFiles
} from './field-tests.ts'

for (const [example, files] of Object.entries({
  braking: brakingExampleFiles(),
  cooling: coolingExampleFiles(),
  firewater: firewaterExampleFiles(),
  'safety-function': safetyFunctionExampleFiles()
})) {
  for (const [name, text] of files)
    writeFileSync(join(import.meta.dirname, '../../simulations/examples', example, name), text)
}

// Rewrites the braking example's simulated lifetimes: npx node simulations/make-example-data.ts
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { brakingExampleFiles } from './braking-lifetimes.ts'

for (const [name, text] of brakingExampleFiles()) writeFileSync(join(import.meta.dirname, 'examples', 'braking', name), text)

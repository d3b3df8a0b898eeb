/** npm run manual: remakes the list of diagnostics and the pictures. */
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { CHECKOUT } from '../programs.ts'
import { diagnosticsPage } from './diagnostics.ts'
import { takePictures } from './pictures.ts'

writeFileSync(join(CHECKOUT, 'docs/reference/diagnostics.md'), diagnosticsPage())
await takePictures(join(CHECKOUT, 'docs/pictures'))

/** npm run portable [-- PLATFORM ...]: writes each system's download to out/. */
import { statSync } from 'node:fs'
import { join, relative } from 'node:path'
import { formatBytes } from '../../views/number-text.ts'
import { CHECKOUT } from '../programs.ts'
import { NODE_PACKAGES, type Platform, writeArchive } from './archive.ts'

const known = Object.keys(NODE_PACKAGES)
const asked = process.argv.length > 2 ? process.argv.slice(2) : known
for (const platform of asked) {
  if (!known.includes(platform)) throw new Error(`the platforms are ${known.join(', ')}`)
  const file = writeArchive(platform as Platform, join(CHECKOUT, 'out'))
  console.log(`${relative(CHECKOUT, file)}  ${formatBytes(statSync(file).size)}`)
}

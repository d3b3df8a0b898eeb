/**
 * npm run soak [-- release] [-- unskewed]: 30 days of relayed nodes, in a few minutes. `release`
 * tries the released version, which fails. `unskewed` sets every clock right. Linux only.
 */
import { BUNDLE } from '../programs.ts'
import { releasedProgram, RELEASES } from '../release.ts'
import { DAY, MONTH, timeText } from './calendar.ts'
import { type Findings, REJOIN_SECONDS, soak } from './soak.ts'

const CHOICES = ['release', 'unskewed']
const PROGRESS_EVERY_MS = 5 * DAY

const chosen = process.argv.slice(2)
const unknown = chosen.find(word => !CHOICES.includes(word))
if (unknown !== undefined) {
  console.error(`error: "${unknown}" is not known. The choices are ${CHOICES.join(' and ')}.`)
  process.exit(1)
}
const program = chosen.includes('release') ? releasedProgram(RELEASES[0]) : BUNDLE
const skews = chosen.includes('unskewed') ? MONTH.skews.map(() => 0) : MONTH.skews
const began = performance.now()

function printCounts({ lasted, checks, runs, rejoins }: Findings): void {
  const seconds = ((performance.now() - began) / 1000).toFixed(0)
  const counts = `checks answered ${checks}, right curves ${runs}, restarts ${rejoins.length}`
  console.log(`${program.name}: ${timeText(lasted)} in ${seconds} s; ${counts}`)
}

let nextProgress = PROGRESS_EVERY_MS
const findings = await soak(program, { ...MONTH, skews }, soFar => {
  if (soFar.lasted < nextProgress) return
  nextProgress += PROGRESS_EVERY_MS
  printCounts(soFar)
})

printCounts(findings)
if (findings.rejoins.length > 0) {
  const longest = Math.max(...findings.rejoins).toFixed(1)
  console.log(`All answered within ${longest} s of a restart (may take ${REJOIN_SECONDS}).`)
}
for (const line of findings.memory) console.log(line)
for (const failure of findings.failures) console.log(`FAILED: ${failure}`)
if (findings.failures.length > 0) process.exitCode = 1
else console.log('Passed.')

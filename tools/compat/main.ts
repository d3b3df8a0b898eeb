/** `npm run compat`: each release and this checkout, side by side. Name releases to run only those. */
import { BUNDLE, type Program } from '../programs.ts'
import { type Release, releasedCheckout, releaseNamed, RELEASES } from '../release.ts'
import { checkAcrossVersions } from './across-versions.ts'
import { checkAudits } from './audits.ts'
import { checkRelays } from './relays.ts'
import { Tally } from './tally.ts'
import { checkUpgrade } from './upgrade.ts'

type Part = (tally: Tally, release: Release, today: Program) => Promise<void>

const LIMIT_MINUTES = 10
/** Two at a time, as each spends much of its time waiting for one process. */
const STAGES: Record<string, Part>[] = [
  { 'mixed chains': checkAcrossVersions, upgrading: checkUpgrade },
  { audits: checkAudits, relays: checkRelays }
]

const names = process.argv.slice(2)
const releases = names.length === 0 ? RELEASES : names.map(releaseNamed)
for (const release of releases) releasedCheckout(release)
const tally = new Tally()

function finish(): never {
  console.log(`\n${tally.passed} passed, ${tally.failed} failed`)
  process.exit(tally.failed === 0 ? 0 : 1)
}

for (const release of releases) {
  console.log(`\nRelease ${release.name}`)
  const limit = setTimeout(() => {
    tally.fail(release.name, `its checks have not ended after ${LIMIT_MINUTES} minutes`)
    finish()
  }, LIMIT_MINUTES * 60_000)
  for (const parts of STAGES)
    await Promise.all(
      Object.entries(parts).map(async ([name, part]) =>
        part(tally, release, BUNDLE).catch((error: unknown) =>
          tally.fail(`setting up ${name}`, error)
        )
      )
    )
  clearTimeout(limit)
}
finish()

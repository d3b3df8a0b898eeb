/** npm run compat: the release and today's bundle, side by side and in one chain. */
import { BUNDLE } from '../programs.ts'
import { releasedProgram } from '../release.ts'
import { checkAcrossVersions } from './across-versions.ts'
import { runBehindRelay } from './relays.ts'
import { Tally } from './tally.ts'
import { checkUpgrade } from './upgrade.ts'

const LIMIT_MINUTES = 15

const release = releasedProgram()
const tally = new Tally()
const parts = Object.entries({ 'mixed chains': checkAcrossVersions, upgrading: checkUpgrade })

function finish(): never {
  console.log(`\n${tally.passed} passed, ${tally.failed} failed`)
  process.exit(tally.failed === 0 ? 0 : 1)
}

setTimeout(() => {
  tally.fail('the whole run', `it has not ended after ${LIMIT_MINUTES} minutes`)
  finish()
}, LIMIT_MINUTES * 60_000)

// Side by side, as each spends much of its time waiting for one process.
await Promise.all(
  parts.map(async ([name, part]) =>
    part(tally, release, BUNDLE).catch((error: unknown) => tally.fail(`setting up ${name}`, error))
  )
)
await tally.check("the release's relay carries today's node", async () =>
  runBehindRelay(release, BUNDLE)
)
await tally.check("today's relay carries the release's node", async () =>
  runBehindRelay(BUNDLE, release)
)
finish()

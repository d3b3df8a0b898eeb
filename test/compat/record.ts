// Rewrites release/ from the release itself, never from today's code:
//   npm exec -c 'node test/compat/record.ts'
// The homes' keys are made here for these tests, and guard nothing.
import { cpSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { daemonAnswers, homeAnswers, studyAnswers } from '../../simulations/compat/answers.ts'
import { Site } from '../../simulations/compat/site.ts'
import { RELEASE_FOLDER, releasedProgram } from '../../simulations/release.ts'
import { libraryAnswers } from './library-answers.ts'
import { recordWire } from './record-wire.ts'
import { RECORDS, SITE } from './records.ts'
import { commandFacts, exportFacts, keyFacts } from './surface.ts'

const release = releasedProgram()
const library = await import(join(RELEASE_FOLDER, 'dist/index.js'))
const { buildProgram } = await import(join(RELEASE_FOLDER, 'dist/cli/program.js'))

/** Two levels are spread over lines, which keeps each answer or fact on one. */
function write(name, groups) {
  const entryText = (group, [key, value]) =>
    `    ${Array.isArray(group) ? '' : `${JSON.stringify(key)}: `}${JSON.stringify(value)}`
  const texts = Object.entries(groups).map(([title, group]) => {
    const [open, close] = Array.isArray(group) ? '[]' : '{}'
    const lines = Object.entries(group).map(entry => entryText(group, entry))
    return `  "${title}": ${open}\n${lines.join(',\n')}\n  ${close}`
  })
  writeFileSync(join(RECORDS, `${name}.json`), `{\n${texts.join(',\n')}\n}\n`)
}

await using site = await Site.usedBy(release)
rmSync(RECORDS, { recursive: true, force: true })
cpSync(site.folder, SITE, { recursive: true, filter: file => !file.endsWith('report.html') })

const home = await homeAnswers(release, SITE)
write('answers', {
  study: await studyAnswers(release, SITE),
  home,
  daemons: await daemonAnswers(release, SITE),
  library: await libraryAnswers(library, SITE)
})
write('surface', {
  commands: commandFacts(buildProgram('0')),
  keys: keyFacts(RELEASE_FOLDER),
  exports: exportFacts(RELEASE_FOLDER, library, 'cli/api/types.ts')
})
write('wire', await recordWire(home['trust list'].json.peers.map(peer => peer.id)))

// Records what a release itself writes and answers. Today's code has no say in it.
// Run it as: npx node test/compat/record.ts RELEASE
import { cpSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import {
  daemonAnswers,
  homeAnswers,
  simulationAnswers,
  studyAnswers
} from '../../tools/compat/answers.ts'
import { documentAnswers, enrol, runWithEvidence } from '../../tools/compat/enrolment.ts'
import { Site } from '../../tools/compat/site.ts'
import { releasedCheckout, releasedProgram, releaseNamed } from '../../tools/release.ts'
import { libraryAnswers, libraryAuditAnswers, libraryRunAnswers } from './library-answers.ts'
import { recordWire } from './record-wire.ts'
import { recordPath } from './records.ts'
import { commandFacts, exportFacts, keyFacts } from './surface.ts'

const release = releaseNamed(process.argv[2])
const checkout = releasedCheckout(release)
const program = releasedProgram(release)
const library = await import(join(checkout, 'dist/index.js'))
const { buildProgram } = await import(join(checkout, 'cli/program.ts'))

/** Two levels are spread over lines, which keeps each answer or fact on one. */
function writeGroups(name, groups) {
  const entryText = (group, [key, value]) =>
    `    ${Array.isArray(group) ? '' : `${JSON.stringify(key)}: `}${JSON.stringify(value)}`
  const texts = Object.entries(groups).map(([title, group]) => {
    const [open, close] = Array.isArray(group) ? '[]' : '{}'
    const lines = Object.entries(group).map(entry => entryText(group, entry))
    return `  "${title}": ${open}\n${lines.join(',\n')}\n  ${close}`
  })
  writeFileSync(recordPath(release, `${name}.json`), `{\n${texts.join(',\n')}\n}\n`)
}

/** Gives the stored folder. */
function store(site, name) {
  const folder = recordPath(release, name)
  cpSync(site.folder, folder, { recursive: true, filter: file => !file.endsWith('report.html') })
  return folder
}

async function recordEnrolment() {
  await using site = new Site()
  await enrol(site, () => program)
  await runWithEvidence(site, () => program)
  const folder = store(site, 'enrolled')
  return {
    documents: await documentAnswers(program, folder),
    libraryAudit: await libraryAuditAnswers(library, folder)
  }
}

await using used = await Site.usedBy(program)
rmSync(recordPath(release), { recursive: true, force: true })
const site = store(used, 'site')

const home = await homeAnswers(program, site)
writeGroups('answers', {
  study: await studyAnswers(program, site),
  simulation: await simulationAnswers(program, site),
  home,
  daemons: await daemonAnswers(program, site),
  library: await libraryAnswers(library, site),
  libraryRuns: await libraryRunAnswers(library, site),
  ...(release.protocol >= 2 && (await recordEnrolment()))
})
writeGroups('surface', {
  commands: commandFacts(buildProgram('0')),
  keys: keyFacts(checkout),
  exports: exportFacts(checkout, library, release.source.types)
})
const peerIds = home['trust list'].json.peers.map(peer => peer.id)
writeGroups('wire', await recordWire(release, peerIds))

// Records what the release itself writes and answers. Today's code has no say in it.
import { cpSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { daemonAnswers, homeAnswers, studyAnswers } from '../../simulations/compat/answers.ts'
import { Site } from '../../simulations/compat/site.ts'
import { RELEASE_FOLDER, releasedProgram } from '../../simulations/release.ts'
import { libraryAnswers } from './library-answers.ts'
import { recordWire } from './record-wire.ts'
import { commandFacts, exportFacts, keyFacts } from './surface.ts'

/** Two levels are spread over lines, which keeps each answer or fact on one. */
function writeGroups(file, groups) {
  const entryText = (group, [key, value]) =>
    `    ${Array.isArray(group) ? '' : `${JSON.stringify(key)}: `}${JSON.stringify(value)}`
  const texts = Object.entries(groups).map(([title, group]) => {
    const [open, close] = Array.isArray(group) ? '[]' : '{}'
    const lines = Object.entries(group).map(entry => entryText(group, entry))
    return `  "${title}": ${open}\n${lines.join(',\n')}\n  ${close}`
  })
  writeFileSync(file, `{\n${texts.join(',\n')}\n}\n`)
}

export async function record(folder, siteFolder) {
  const release = releasedProgram()
  const library = await import(join(RELEASE_FOLDER, 'dist/index.js'))
  const { buildProgram } = await import(join(RELEASE_FOLDER, 'dist/cli/program.js'))

  const write = (name, groups) => writeGroups(join(folder, `${name}.json`), groups)
  await using site = await Site.usedBy(release)
  rmSync(folder, { recursive: true, force: true })
  cpSync(site.folder, siteFolder, {
    recursive: true,
    filter: file => !file.endsWith('report.html')
  })

  const home = await homeAnswers(release, siteFolder)
  write('answers', {
    study: await studyAnswers(release, siteFolder),
    home,
    daemons: await daemonAnswers(release, siteFolder),
    library: await libraryAnswers(library, siteFolder)
  })
  write('surface', {
    commands: commandFacts(buildProgram('0')),
    keys: keyFacts(RELEASE_FOLDER),
    exports: exportFacts(RELEASE_FOLDER, library, 'cli/api/types.ts')
  })
  write('wire', await recordWire(home['trust list'].json.peers.map(peer => peer.id)))
}

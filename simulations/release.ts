/** The released version, built from git history with its own lock file. */
import { spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { CHECKOUT, Program } from './programs.ts'

const COMMIT = '38f3cda2c17b8dbbc0dc7d1e49116704c755cb9a'
const SHORT_COMMIT = COMMIT.slice(0, 7)
const CACHE = join(CHECKOUT, 'node_modules/.cache/survseal')
const MAIN = 'dist/cli/main.js'

export const RELEASE_FOLDER = join(CACHE, SHORT_COMMIT)

/** Builds it, unless an earlier call has. Exits with a message if it cannot. */
export function releasedProgram(): Program {
  try {
    if (!existsSync(join(RELEASE_FOLDER, MAIN))) build()
  } catch (error) {
    console.error(`error: cannot build the release: ${(error as Error).message}`)
    process.exit(1)
  }
  return new Program('release', join(RELEASE_FOLDER, MAIN))
}

function build(): void {
  const lookUp = spawnSync('git', ['cat-file', '-e', `${COMMIT}^{commit}`], { cwd: CHECKOUT })
  if (lookUp.status !== 0)
    throw new Error(
      `git finds no commit ${SHORT_COMMIT} in this folder's history.\n` +
        'hint: Use a full git clone. "git fetch --unshallow" completes a shallow one.'
    )
  console.log(`Building the release, commit ${SHORT_COMMIT}, in ${RELEASE_FOLDER}.`)
  mkdirSync(CACHE, { recursive: true })
  // Renamed once whole, so that an interrupted build is never taken for a finished one.
  const scratch = mkdtempSync(join(CACHE, 'building-'))
  try {
    const archive = join(scratch, 'source.tar')
    runTool(CHECKOUT, 'git', 'archive', '--output', archive, COMMIT)
    runTool(scratch, 'tar', '-xf', archive)
    // The release's "prepare" script compiles it.
    runTool(scratch, 'npm', 'ci', '--include=dev', '--ignore-scripts=false', '--no-audit')
    rmSync(RELEASE_FOLDER, { recursive: true, force: true })
    renameSync(scratch, RELEASE_FOLDER)
  } finally {
    rmSync(scratch, { recursive: true, force: true })
  }
}

function runTool(cwd: string, tool: string, ...args: string[]): void {
  const { status, error, stdout, stderr } = spawnSync(tool, args, { cwd, encoding: 'utf8' })
  if (status !== 0)
    throw new Error(`"${tool} ${args.join(' ')}" failed:\n${error?.message ?? stdout + stderr}`)
}

/** The released versions, each built from git history with its own lock file. */
import { spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { CHECKOUT, Program } from './programs.ts'

export interface Release {
  /** The commit's short form. */
  readonly name: string
  readonly commit: string
  /** What its package.json says. */
  readonly version: string
  /** Its built command, within its checkout. */
  readonly main: string
  /** The newest wire protocol that it speaks. Protocol 2 came with invitations and evidence. */
  readonly protocol: 1 | 2
  /** Where its source has the library's types, the wire's code and the planner. */
  readonly source: { readonly types: string; readonly wire: string; readonly planning: string }
  /** The paths of JSON numbers that it got wrong, and that later versions need not repeat. */
  readonly corrected?: RegExp
}

/** Oldest first. */
export const RELEASES: readonly Release[] = [
  {
    name: '38f3cda',
    commit: '38f3cda2c17b8dbbc0dc7d1e49116704c755cb9a',
    version: '0.1.0',
    main: 'dist/cli/main.js',
    protocol: 1,
    source: { types: 'cli/api/types.ts', wire: 'protocol', planning: 'protocol' },
    // It drew straight lines between times, which could make a life far too long, and its smoothing
    // could flatter.
    corrected: /\.(life\.(b1|b10|median)\.time|smoothingShift\.(size|time))$/
  },
  {
    name: 'c0b5589',
    commit: 'c0b55897d60867da6cd8c9592f8ca4b871ca0d08',
    version: '0.1.0',
    main: 'dist/main.js',
    protocol: 2,
    source: {
      types: 'library/public/types.ts',
      wire: 'protocol/wire',
      planning: 'protocol/planning'
    }
  }
]

/** Not under node_modules, where Node refuses to import TypeScript. */
const BUILDS = join(CHECKOUT, '.releases')

export function releaseNamed(name: string): Release {
  const release = RELEASES.find(candidate => candidate.name === name)
  if (release === undefined) throw new Error(`${name} is not a pinned release`)
  return release
}

/**
 * The folder with the release's source, node_modules and dist. Builds it, unless an earlier call
 * has, and exits with a message if it cannot.
 */
export function releasedCheckout(release: Release): string {
  const folder = join(BUILDS, release.name)
  try {
    if (!existsSync(join(folder, release.main))) build(release, folder)
  } catch (error) {
    console.error(`error: cannot build release ${release.name}: ${(error as Error).message}`)
    process.exit(1)
  }
  return folder
}

export function releasedProgram(release: Release): Program {
  return new Program(release.name, join(releasedCheckout(release), release.main))
}

function build({ name, commit }: Release, folder: string): void {
  const lookUp = spawnSync('git', ['cat-file', '-e', `${commit}^{commit}`], { cwd: CHECKOUT })
  if (lookUp.status !== 0)
    throw new Error(
      `git finds no commit ${name} in this folder's history.\n` +
        'hint: Use a full git clone. "git fetch --unshallow" completes a shallow one.'
    )
  console.log(`Building release ${name} in ${folder}.`)
  mkdirSync(BUILDS, { recursive: true })
  // Renamed once whole, so that an interrupted build is never taken for a finished one.
  const scratch = mkdtempSync(join(BUILDS, 'building-'))
  try {
    const archive = join(scratch, 'source.tar')
    runTool(CHECKOUT, 'git', 'archive', '--output', archive, commit)
    runTool(scratch, 'tar', '-xf', archive)
    // The release's "prepare" script compiles it.
    runTool(scratch, 'npm', 'ci', '--include=dev', '--ignore-scripts=false', '--no-audit')
    rmSync(folder, { recursive: true, force: true })
    renameSync(scratch, folder)
  } finally {
    rmSync(scratch, { recursive: true, force: true })
  }
}

function runTool(cwd: string, tool: string, ...args: string[]): void {
  const { status, error, stdout, stderr } = spawnSync(tool, args, { cwd, encoding: 'utf8' })
  if (status !== 0)
    throw new Error(`"${tool} ${args.join(' ')}" failed:\n${error?.message ?? stdout + stderr}`)
}

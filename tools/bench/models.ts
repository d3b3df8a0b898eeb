/** Fault trees whose own parts age: the table at 100 times, a run's bytes, and SCRAM's time. */
import { execFileSync, spawnSync } from 'node:child_process'
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { basename, dirname, extname, join } from 'node:path'
import { build } from 'esbuild'
import { parse, stringify } from 'yaml'
import { plainCurve } from '../../config/plain.ts'
import { loadStudy, type Study } from '../../config/study.ts'
import { convertTimes } from '../../config/units.ts'
import { exampleChain } from '../../simulations/examples.ts'
import { BUNDLE } from '../programs.ts'
import { coldRun } from './runs.ts'

const TIMES = 100
const SCRAM_MS = 300_000
const COMMON_JS =
  "const require = process.getBuiltinModule('module').createRequire(import.meta.url);"

/** Bundled as the product is, since loading the source would outweigh a small table. */
async function bundleTableProcess(scratch: string): Promise<string> {
  const outdir = join(scratch, 'table-process')
  await build({
    entryPoints: [join(import.meta.dirname, 'table-process.ts')],
    outdir,
    outExtension: { '.js': '.mjs' },
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    banner: { js: COMMON_JS }
  })
  return join(outdir, 'table-process.mjs')
}

/** `studies` holds a folder for each, with its chain.yaml. The bundled example comes first. */
export async function* benchModels(
  scratch: string,
  studies?: string
): AsyncGenerator<{ name: string; text: string }> {
  const tableProcess = await bundleTableProcess(scratch)
  const others = studies === undefined ? [] : readdirSync(studies).map(name => join(studies, name))
  const withChains = others.filter(folder => existsSync(join(folder, 'chain.yaml')))
  for (const source of [dirname(exampleChain('firewater')), ...withChains]) {
    const chainFile = copyAtHundredTimes(source, join(scratch, basename(source)))
    const study = await loadStudy(chainFile)
    if (study.mode === 'layers' || study.table.signatures.length === 1) continue
    const output = execFileSync(process.execPath, [tableProcess, chainFile], { encoding: 'utf8' })
    const { parts, seconds, peakBytes } = JSON.parse(output) as Record<string, number>
    const { curve } = await plainCurve(study)
    const { result } = await coldRun(BUNDLE, study, curve)
    const table = `table in ${seconds.toFixed(2)} s and ${(peakBytes / 1e6).toFixed(0)} MB`
    const sent = `${(result.bytes / 1e6).toFixed(2)} MB sent`
    const scram = `SCRAM ${scramTime(study, scratch)}`
    yield { name: basename(source), text: `${parts} own parts; ${table}; ${sent}; ${scram}` }
  }
}

function copyAtHundredTimes(source: string, folder: string): string {
  mkdirSync(folder, { recursive: true })
  for (const name of readdirSync(source).filter(name => name !== 'chain.yaml'))
    cpSync(join(source, name), join(folder, name))
  const chain = parse(readFileSync(join(source, 'chain.yaml'), 'utf8')) as {
    times: number[] | { to: number }
  }
  const to = Array.isArray(chain.times) ? Math.max(...chain.times) : chain.times.to
  const times = { from: to / TIMES, to, count: TIMES }
  const copy = join(folder, 'chain.yaml')
  writeFileSync(copy, stringify({ ...chain, times }))
  return copy
}

/** The exact probability at the same times, by the file's own laws. */
function scramTime({ chain, design }: Study, scratch: string): string {
  const designUnit = 'unit' in design ? design.unit : undefined
  const [last] = convertTimes(chain.times.slice(-1), chain.unit, designUnit)
  const options = [
    ['--bdd'],
    ['--probability', 'true'],
    ['--ccf', 'true'],
    // Cut sets are not wanted here.
    ['--limit-order', '1'],
    ['--mission-time', `${last}`],
    ['--time-step', `${last / TIMES}`],
    ['-o', join(scratch, 'scram.xml')]
  ].flat()
  const trees = design.files.filter(file => extname(file) === '.xml')
  const began = performance.now()
  const { error, status } = spawnSync('scram', [...options, ...trees], { timeout: SCRAM_MS })
  if (error !== undefined)
    return (error as NodeJS.ErrnoException).code === 'ENOENT'
      ? 'is not installed'
      : `over ${SCRAM_MS / 1000} s`
  return status === 0 ? `${((performance.now() - began) / 1000).toFixed(2)} s` : 'refuses the file'
}

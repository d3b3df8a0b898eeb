/** Simulated runs that keep evidence, without proofs and with them, and their audits. */
import { appendFileSync, existsSync, readdirSync, statSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { BUNDLE, outcomeOf, printed } from '../programs.ts'
import { line, megabytes, seconds } from './text.ts'

const TELL_PEAK =
  'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))'

function bytesIn(folder: string): number {
  const sizes = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map(
    file => statSync(join(folder, file)).size
  )
  return sizes.reduce((sum, size) => sum + size)
}

async function runAndAudit(chainFile: string, title: string): Promise<void> {
  const [evidence, out] = ['evidence', 'out'].map(name =>
    join(dirname(chainFile), `${name} ${title}`)
  )
  const run = await BUNDLE.run(
    'simulate',
    chainFile,
    '--json',
    '--evidence',
    evidence,
    '--out',
    out
  )
  line(
    `run ${title}`,
    `${megabytes(printed<{ bytes: number }>(run).bytes)} in ${seconds(run.seconds)}`
  )
  line('kept', megabytes(bytesIn(evidence)))
  const proofs = join(evidence, 'proofs')
  const ofProofs = existsSync(proofs)
    ? readdirSync(proofs).flatMap(name => ['--proof', join(proofs, name)])
    : []
  const flags = ['--chain', chainFile, '--result', join(out, 'result.json'), '--json', ...ofProofs]
  const audit = await outcomeOf(BUNDLE.spawn(['audit', evidence, ...flags], [TELL_PEAK]))
  const { passed } = printed<{ passed: boolean }>(audit)
  const peakBytes = 1024 * Number(audit.stderr.trim().split('\n').at(-1))
  line('audit', `passed: ${passed}, in ${seconds(audit.seconds)} and ${megabytes(peakBytes)}`)
}

export async function benchAudit(chainFile: string): Promise<void> {
  await runAndAudit(chainFile, 'without proofs')
  appendFileSync(chainFile, 'proofs: true\n')
  await runAndAudit(chainFile, 'with proofs')
}

/** A simulated run that keeps evidence, and its audit. */
import { readdirSync, statSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { BUNDLE, outcomeOf, printed } from '../programs.ts'
import { line, megabytes, seconds } from './text.ts'

const TELL_PEAK =
  'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))'

export async function benchAudit(chainFile: string): Promise<void> {
  const [evidence, out] = ['evidence', 'out'].map(name => join(dirname(chainFile), name))
  const run = await BUNDLE.run(
    'simulate',
    chainFile,
    '--json',
    '--evidence',
    evidence,
    '--out',
    out
  )
  line('run', `${megabytes(printed<{ bytes: number }>(run).bytes)} in ${seconds(run.seconds)}`)
  const sizes = readdirSync(evidence).map(file => statSync(join(evidence, file)).size)
  line('evidence', megabytes(sizes.reduce((sum, size) => sum + size)))
  const flags = ['--chain', chainFile, '--result', join(out, 'result.json'), '--json']
  const audit = await outcomeOf(BUNDLE.spawn(['audit', evidence, ...flags], [TELL_PEAK]))
  const { passed } = printed<{ passed: boolean }>(audit)
  const peakBytes = 1024 * Number(audit.stderr.trim().split('\n').at(-1))
  line('audit', `passed: ${passed}, in ${seconds(audit.seconds)} and ${megabytes(peakBytes)}`)
}

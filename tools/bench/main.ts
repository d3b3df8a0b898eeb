/** npm run bench [-- WORKLOAD... [--trees FOLDER] [--models FOLDER]]. Needs Linux, for /proc. */
import { mkdtempSync, rmSync } from 'node:fs'
import { availableParallelism, cpus, tmpdir } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { writePaperBraking, writeWorkload } from '../workloads.ts'
import { benchAudit } from './audit.ts'
import { benchChain, benchOnce } from './chains.ts'
import { benchLayers } from './layers.ts'
import { benchModels } from './models.ts'
import { benchSignatures } from './signatures.ts'
import { line, seconds } from './text.ts'
import { watchStolenShare } from './usage.ts'

const { values, positionals } = parseArgs({
  options: { trees: { type: 'string' }, models: { type: 'string' } },
  allowPositionals: true
})
const folder = mkdtempSync(join(tmpdir(), 'survseal-bench-'))
const sized = (manufacturers: number, components: number, times: number) => async () =>
  benchChain(writeWorkload(folder, { manufacturers, components, times }), 1)
const workloads = new Map([
  [
    'signatures',
    async () => {
      for (const row of await benchSignatures(values.trees)) line(row.name, seconds(row.seconds))
    }
  ],
  [
    'models',
    async () => {
      for await (const { name, text } of benchModels(folder, values.models)) line(name, text)
    }
  ],
  ['braking', async () => benchChain(writePaperBraking(folder), 5)],
  ['6x5', sized(6, 5, 100)],
  ['6x5-1000', sized(6, 5, 1000)],
  [
    '6x9',
    async () => benchOnce(writeWorkload(folder, { manufacturers: 6, components: 9, times: 100 }))
  ],
  [
    'audit',
    async () => benchAudit(writeWorkload(folder, { manufacturers: 6, components: 5, times: 100 }))
  ],
  ['10x2', sized(10, 2, 100)],
  ['layers', async () => benchLayers(folder)]
])
try {
  console.log(
    `${availableParallelism()} cores of ${cpus()[0].model}; Node ${process.versions.node}.`
  )
  console.log(
    "Ratios are of today's bundle to the release. Nodes are listed with the designer first."
  )
  for (const name of positionals.length > 0 ? positionals : workloads.keys()) {
    const workload = workloads.get(name)
    if (workload === undefined)
      throw new Error(`the workloads are ${[...workloads.keys()].join(', ')}`)
    console.log(`\n${name}`)
    const stolenShare = watchStolenShare()
    await workload()
    line('withheld by the host', `${(100 * stolenShare()).toFixed(0)}% of CPU time`)
  }
} finally {
  rmSync(folder, { recursive: true, force: true })
}

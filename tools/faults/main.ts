/**
 * npm run faults [-- SCENARIO ...]: every fault at every stage of every party, on each route; then
 * the awkward networks. `-- campaign --runs N --seed S` draws faults and routes at random instead,
 * and `-- layers-campaign` does so for runs in layers.
 */
import { enableCompileCache } from 'node:module'
import { parseArgs } from 'node:util'
import type { Size } from '../workloads.ts'
import { drawCampaign } from './campaign.ts'
import { allCases } from './catalogue.ts'
import { busyHop, crowd, slowLayers, slowLink, throughRelay } from './networks.ts'
import { throughProxies } from './proxies.ts'
import { type Route, ROUTES, SMALL, SMALL_LAYERS } from './rig.ts'
import { SLOW_LINES } from './slow-lines.ts'
import { type Batch, RIGS, runBatches } from './tally.ts'

const LARGE = { manufacturers: 6, components: 5, times: 100 }
const CAMPAIGN_GOOD_RUN_EVERY = 8

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: 'string', default: '300' }, seed: { type: 'string', default: '1' } }
})

async function matrix(route: Route): Promise<string> {
  const batch = { size: SMALL, route, cases: allCases(SMALL) }
  return runBatches(new Array<Batch>(RIGS).fill(batch), 1)
}

async function campaign(size: Size, rigs: number): Promise<string> {
  const [runs, seed] = [values.runs, values.seed].map(Number)
  if (!(Number.isInteger(runs) && runs > 0 && Number.isInteger(seed)))
    throw new Error('--runs and --seed take whole numbers, and there must be a run')
  return `seed ${seed}, ${await runBatches(drawCampaign(size, runs, seed), CAMPAIGN_GOOD_RUN_EVERY, rigs)}`
}

// The daemons inherit it, and a killed one is then back sooner.
const { directory } = enableCompileCache()
if (directory !== undefined) process.env.NODE_COMPILE_CACHE ??= directory

const scenarios = new Map<string, () => Promise<string>>([
  ...ROUTES.map(route => [route, async () => matrix(route)] as const),
  ['relay', async () => throughRelay(LARGE)],
  ['proxies', async () => throughProxies(LARGE)],
  ['slow', slowLink],
  ['slow-layers', slowLayers],
  ['crowd', async () => `${await crowd('direct')}; ${await crowd('relayed')}`],
  ...Object.entries(SLOW_LINES),
  ['busy', busyHop]
])
const campaigns = new Map([
  ['campaign', async () => campaign(SMALL, RIGS)],
  // A run in layers is several times the work, so fewer share the machine.
  ['layers-campaign', async () => campaign(SMALL_LAYERS, RIGS / 2)]
])
for (const name of positionals.length > 0 ? positionals : scenarios.keys()) {
  const scenario = campaigns.get(name) ?? scenarios.get(name)
  if (scenario === undefined)
    throw new Error(`the scenarios are ${[...scenarios.keys(), ...campaigns.keys()].join(', ')}`)
  console.log(`${name}: ${await scenario()}`)
}

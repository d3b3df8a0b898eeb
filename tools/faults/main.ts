/**
 * npm run faults [-- SCENARIO ...]: every fault at every stage of every party, on each route; then
 * the awkward networks. `-- campaign --runs N --seed S` draws faults and routes at random instead.
 */
import { enableCompileCache } from 'node:module'
import { parseArgs } from 'node:util'
import { drawCampaign } from './campaign.ts'
import { allCases } from './catalogue.ts'
import { busyHop, crowd, slowLink, throughRelay } from './networks.ts'
import { throughProxies } from './proxies.ts'
import { type Route, ROUTES, SMALL } from './rig.ts'
import { SLOW_LINES } from './slow-lines.ts'
import { type Batch, RIGS, runBatches } from './tally.ts'

const LARGE = { manufacturers: 6, components: 5, times: 100 }
const CAMPAIGN_GOOD_RUN_EVERY = 8

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: 'string', default: '300' }, seed: { type: 'string', default: '1' } }
})

async function matrix(route: Route): Promise<string> {
  const batch = { route, cases: allCases(SMALL.manufacturers) }
  return runBatches(new Array<Batch>(RIGS).fill(batch), 1)
}

async function campaign(): Promise<string> {
  const [runs, seed] = [values.runs, values.seed].map(Number)
  if (!(Number.isInteger(runs) && runs > 0 && Number.isInteger(seed)))
    throw new Error('--runs and --seed take whole numbers, and there must be a run')
  return `seed ${seed}, ${await runBatches(drawCampaign(runs, seed), CAMPAIGN_GOOD_RUN_EVERY)}`
}

// The daemons inherit it, and a killed one is then back sooner.
const { directory } = enableCompileCache()
if (directory !== undefined) process.env.NODE_COMPILE_CACHE ??= directory

const scenarios = new Map<string, () => Promise<string>>([
  ...ROUTES.map(route => [route, async () => matrix(route)] as const),
  ['relay', async () => throughRelay(LARGE)],
  ['proxies', async () => throughProxies(LARGE)],
  ['slow', slowLink],
  ['crowd', async () => `${await crowd('direct')}; ${await crowd('relayed')}`],
  ...Object.entries(SLOW_LINES),
  ['busy', busyHop]
])
for (const name of positionals.length > 0 ? positionals : scenarios.keys()) {
  const scenario = name === 'campaign' ? campaign : scenarios.get(name)
  if (scenario === undefined)
    throw new Error(`the scenarios are ${[...scenarios.keys(), 'campaign'].join(', ')}`)
  console.log(`${name}: ${await scenario()}`)
}

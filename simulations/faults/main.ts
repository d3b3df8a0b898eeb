/**
 * npm run faults [-- SCENARIO ...]: every fault at every stage of every party, on each route; then
 * the awkward networks.
 */
import { setTimeout as sleep } from 'node:timers/promises'
import { type Fault, FAULTS, stagesOf } from './catalogue.ts'
import { busyHop, crowd, slowLink, throughRelay } from './networks.ts'
import { throughProxies } from './proxies.ts'
import { Rig, type Route, ROUTES, SABOTEUR, SMALL, type Trial } from './rig.ts'

/** A frozen party is mostly waiting, so several sets of daemons share the work. */
const RIGS = 8
const PROGRESS_EVERY = 50

function casesOf(party: number): (Fault & { party: number })[] {
  const stages = stagesOf(party, SMALL.manufacturers)
  return stages.flatMap(stage => FAULTS.map(fault => ({ party, fault, stage })))
}

async function matrix(route: Route): Promise<string> {
  const cases = Array.from({ length: SMALL.manufacturers + 1 }, (_, party) => casesOf(party)).flat()
  const trials: Trial[] = []
  let broken = 0
  const work = async (): Promise<void> => {
    while (cases.length > 0) {
      await using rig = await Rig.prepare(SMALL)
      await rig.start(route, [SABOTEUR])
      await rig.run()
      for (let next = cases.pop(); next !== undefined; next = cases.pop()) {
        try {
          trials.push(await rig.trial(next.party, next))
          if (trials.length % PROGRESS_EVERY === 0) console.log(`  ${route}: ${cases.length} to go`)
        } catch (error) {
          const where = `party ${next.party} at ${next.stage.join(' ')}`
          console.log(`BROKEN: ${next.fault} of ${where}, ${route}: ${String(error)}`)
          broken++
          break
        }
      }
    }
  }
  // Staggered, as building contexts all at once would starve the trials.
  const workers = Array.from({ length: RIGS }, async (_, index) => sleep(5000 * index).then(work))
  await Promise.all(workers)
  if (broken > 0) process.exitCode = 1
  const outcomes = [...Map.groupBy(trials, trial => trial.outcome)].map(
    ([outcome, group]) => `${group.length} ${outcome}`
  )
  const counts = [...outcomes, `${broken} broken`].join('; ')
  const longest = Math.max(...trials.map(trial => trial.seconds))
  return `${trials.length + broken} faulted runs: ${counts}. The longest took ${longest.toFixed(1)} s`
}

const LARGE = { manufacturers: 6, components: 5, times: 100 }

const scenarios = new Map<string, () => Promise<string>>([
  ...ROUTES.map(route => [route, async () => matrix(route)] as const),
  ['relay', async () => throughRelay(LARGE)],
  ['proxies', async () => throughProxies(LARGE)],
  ['slow', slowLink],
  ['crowd', async () => `${await crowd('direct')}; ${await crowd('relayed')}`],
  ['busy', busyHop]
])
for (const name of process.argv.length > 2 ? process.argv.slice(2) : scenarios.keys()) {
  const scenario = scenarios.get(name)
  if (scenario === undefined)
    throw new Error(`the scenarios are ${[...scenarios.keys()].join(', ')}`)
  console.log(`${name}: ${await scenario()}`)
}

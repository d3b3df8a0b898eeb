/** Everything short of running. */
import { quote } from '../config/formats/wording.ts'
import type { Study } from '../config/study.ts'
import { asDesigner } from '../node/designer/as-designer.ts'
import { homeAt } from '../node/home/home.ts'
import { makeJob, shapeOf, type TypeMethod, type Verdict } from '../node/job.ts'
import { combineErrors, RunError } from '../node/run-error.ts'
import { cheaperOrder } from '../protocol/planning/chain-order.ts'
import type { Plan } from '../protocol/planning/plan.ts'
import { planRun } from '../protocol/planning/planner.ts'
import { commonReach, type GridReach } from '../reliability/reach.ts'
import { unsettledText } from './cautions.ts'
import { timeText } from './number-text.ts'
import { methodOf } from './outcome.ts'
import { type Understood, understoodIn } from './understood.ts'
import { openStudy, type Watcher } from './watcher.ts'

export interface Prospect {
  readonly study: Study
  readonly understood: Understood
  readonly plan: Plan
  /** The manufacturers' names in a much cheaper order, if there is one. */
  readonly cheaper?: { readonly order: readonly string[]; readonly plan: Plan }
}

export async function prospectOf(chainFile: string, watcher: Watcher): Promise<Prospect> {
  const study = await openStudy(chainFile, watcher)
  const plan = planRun(shapeOf(study))
  const found = cheaperOrder(plan)
  const cheaper = found && {
    plan: found.plan,
    order: found.order.map(hop => study.chain.manufacturers[hop].name)
  }
  return { study, understood: understoodIn(study), plan, cheaper }
}

/** One verdict for each manufacturer, or none if the chain gives no addresses. */
export async function askManufacturers(
  study: Study,
  home: string | undefined,
  watcher: Watcher
): Promise<Verdict[]> {
  if (study.chain.manufacturers.every(({ address }) => address === undefined)) return []
  return asDesigner(homeAt(home), 'check', makeJob(study), { signal: watcher.cancellation?.() })
}

/** All that would stop a run, as one error. */
export function obstacleIn(study: Study, verdicts: readonly Verdict[]): RunError | undefined {
  const problems = verdicts.flatMap(({ problem }) =>
    problem === undefined ? [] : [new RunError(problem.kind, problem.message, problem.hint)]
  )
  const unapproved = study.chain.manufacturers.filter(
    (_, hop) => verdicts.at(hop)?.status === 'needs approval'
  )
  if (unapproved.length > 0) {
    const names = unapproved.map(({ name }) => name).join(', ')
    const hint = 'Ask with "survseal run"; add --wait to wait for the answer.'
    problems.push(new RunError('refused', `${names} would have to approve these terms`, hint))
  }
  return problems.length > 0 ? combineErrors(problems) : undefined
}

export interface Coverage extends Partial<GridReach> {
  readonly methods: readonly TypeMethod[]
  readonly warnings: readonly string[]
}

/**
 * How far the data reach, of the types that are known: the designer's own, and those of the
 * manufacturers that would accept. The reach of the whole is left out unless it is known of every
 * type.
 */
export function coverageOf({ chain, made, own }: Study, verdicts: readonly Verdict[]): Coverage {
  const stated = verdicts.flatMap(verdict => verdict.methods ?? [])
  const methods = [...stated, ...own.map(type => methodOf(type, 'you'))]
  const allKnown =
    stated.filter(type => type.supportedUntil !== undefined).length === made.flat().length
  const last = chain.times[chain.times.length - 1]
  const warnings = methods.flatMap(({ manufacturer, type, supportedUntil }) => {
    const whose = `${quote(type)}, from ${manufacturer},`
    if (supportedUntil === undefined)
      return [
        `the reach of the tests of ${whose} is unknown, as a run would use protocol 1. ` +
          'Ask every party to upgrade survseal.'
      ]
    if (supportedUntil === last) return []
    const reached =
      supportedUntil === null
        ? 'none of the times'
        : `only the times to ${timeText(supportedUntil, chain.unit)}`
    return [
      `the test of ${whose} reaches ${reached}, and a run will show nothing later. ` +
        'Ask for earlier times, a longer test, or a fitted distribution.'
    ]
  })
  const doubted = stated
    .filter(({ unsettledWarnings }) => unsettledWarnings === true)
    .map(({ type, manufacturer }) => `type ${type} from ${manufacturer}`)
  if (doubted.length > 0) warnings.push(unsettledText(doubted))
  return { ...(allKnown && commonReach(chain.times, methods)), methods, warnings }
}

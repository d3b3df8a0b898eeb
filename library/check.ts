/** Everything short of running. */
import type { Study } from '../config/study.ts'
import { asDesigner } from '../node/designer/as-designer.ts'
import { homeAt } from '../node/home/home.ts'
import { makeJob, shapeOf, type Verdict } from '../node/job.ts'
import { combineErrors, RunError } from '../node/run-error.ts'
import { cheaperOrder } from '../protocol/planning/chain-order.ts'
import type { Plan } from '../protocol/planning/plan.ts'
import { planRun } from '../protocol/planning/planner.ts'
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

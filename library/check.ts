/** Everything short of running: how the design was read, the cost, and who would take part. */
import { quote } from '../config/formats/wording.ts'
import type { Chain } from '../config/chain.ts'
import type { Study } from '../config/study.ts'
import { asDesigner } from '../node/designer/as-designer.ts'
import { homeAt } from '../node/home/home.ts'
import { makeJob, type TypeMethod, type Verdict } from '../node/job.ts'
import { combineErrors, RunError } from '../node/run-error.ts'
import { type Diagnostic, warning } from '../reliability/diagnostic.ts'
import { commonReach, type GridReach } from '../reliability/reach.ts'
import { timeText } from '../views/number-text.ts'
import { averageNotes, onShownTimes } from './average.ts'
import { type DesignSummary, summariseDesign } from './design-summary.ts'
import { type Forecast, forecastRun } from './forecast.ts'
import { methodsOf } from './study-facts.ts'
import { unsettledText } from './result-diagnostics.ts'
import { openStudy, type Watcher } from './watcher.ts'
import { savingsIn } from './savings.ts'

/** What the designer's own files show. */
export interface LocalCheck {
  readonly design: DesignSummary
  readonly forecast: Forecast
  readonly unit: string | undefined
}

export interface ManufacturerCheck {
  readonly name: string
  /** Nobody is asked if the chain gives no addresses. */
  readonly status: Verdict['status'] | 'not asked'
  readonly problem?: Verdict['problem']
}

export interface Check extends LocalCheck {
  readonly manufacturers: readonly ManufacturerCheck[]
  /** Covers the designer's own types, and those whose manufacturers would accept. */
  readonly methods: readonly TypeMethod[]
  /** The whole system's reach, if that of every type is known. */
  readonly reach?: GridReach
  /** About the designer's files. The watcher was given these as they were found. */
  readonly inputWarnings: readonly Diagnostic[]
  /** About the run that these terms would make, and what `methods` state. */
  readonly methodWarnings: readonly Diagnostic[]
}

export interface CheckWatcher extends Watcher {
  /** Is called before the manufacturers are asked, which can take a while. */
  readonly onLocalCheck?: (local: LocalCheck) => void
}

export async function check(
  chainFile: string,
  { home }: { readonly home?: string },
  watcher: CheckWatcher
): Promise<Check> {
  const study = await openStudy(chainFile, watcher)
  const { chain, made, own } = study
  const local = { design: summariseDesign(study), forecast: forecastRun(study), unit: chain.unit }
  watcher.onLocalCheck?.(local)

  const verdicts = await askManufacturers(study, home, watcher)
  const stated = verdicts.flatMap(verdict => verdict.methods ?? [])
  const methods = [...stated, ...methodsOf(own, 'you', study)].map(method =>
    onShownTimes(method, chain.times)
  )
  const withReach = stated.filter(type => type.supportedUntil !== undefined)
  return {
    ...local,
    manufacturers: chain.manufacturers.map(({ name }, hop) => ({
      name,
      status: verdicts.at(hop)?.status ?? 'not asked',
      problem: verdicts.at(hop)?.problem
    })),
    methods,
    reach:
      withReach.length === new Set(made.flat().map(({ name }) => name)).size
        ? commonReach(chain.times, methods)
        : undefined,
    inputWarnings: study.warnings,
    methodWarnings: [
      ...averageNotes(study),
      ...(await savingsIn(study, local.forecast)),
      ...methods.flatMap(method => reachWarnings(method, chain)),
      ...unsettledWarnings(stated)
    ]
  }
}

/** All that would stop a run, as one error. */
export function obstacleIn({ manufacturers }: Check): RunError | undefined {
  const problems = manufacturers.flatMap(({ problem }) =>
    problem === undefined ? [] : [new RunError(problem.kind, problem.message, problem.hint)]
  )
  const unapproved = manufacturers.filter(({ status }) => status === 'needs approval')
  if (unapproved.length > 0) {
    const names = unapproved.map(({ name }) => name).join(', ')
    const hint =
      'Ask with "survseal run", unless you have; add --wait or --queue to wait for the answer.'
    problems.push(new RunError('refused', `${names} would have to approve these terms`, hint))
  }
  return problems.length > 0 ? combineErrors(problems) : undefined
}

async function askManufacturers(
  study: Study,
  home: string | undefined,
  watcher: Watcher
): Promise<Verdict[]> {
  if (study.chain.manufacturers.every(({ address }) => address === undefined)) return []
  return asDesigner(homeAt(home), 'check', makeJob(study), { signal: watcher.cancellation?.() })
}

function reachWarnings(method: TypeMethod, { times, unit }: Chain): Diagnostic[] {
  const { manufacturer, type, supportedUntil } = method
  const whose = `${quote(type)}, from ${manufacturer},`
  if (supportedUntil === undefined) {
    const message =
      `the reach of the tests of ${whose} is unknown, as a run would use protocol 1. ` +
      'Ask every party to upgrade survseal.'
    return [warning('unknown-reach', message)]
  }
  if (supportedUntil === times.at(-1)) return []
  const reached =
    supportedUntil === null
      ? 'none of the times'
      : `only the times to ${timeText(supportedUntil, unit)}`
  const message =
    `the test of ${whose} reaches ${reached}, and a run will show nothing later. ` +
    'Ask for earlier times, a longer test, or a fitted distribution.'
  return [warning('past-the-data', message)]
}

function unsettledWarnings(stated: readonly TypeMethod[]): Diagnostic[] {
  const names = stated
    .filter(method => method.unsettledWarnings === true)
    .map(({ type, manufacturer }) => `type ${type} from ${manufacturer}`)
  return names.length === 0 ? [] : [warning('unsettled-warnings', unsettledText(names))]
}

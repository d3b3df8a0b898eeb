/** What the soak asks of the designer's daemon, and whether the answers are right. */
import { plainCurve } from '../../config/plain.ts'
import { loadStudy } from '../../config/study.ts'
import { askDaemon } from '../../node/home/control.ts'
import type { Home } from '../../node/home/home.ts'
import { type Job, makeJob, type RunEvent } from '../../node/job.ts'
import type { Curve } from '../../reliability/curve.ts'
import { checkedDifference } from '../accuracy.ts'
import type { Daemons } from '../daemons.ts'

const LIMIT_MS = 60_000

export class Designer {
  readonly #home: Home
  readonly #job: Job
  readonly #plain: Curve
  #backwards = true

  private constructor(home: Home, job: Job, plain: Curve) {
    this.#home = home
    this.#job = job
    this.#plain = plain
  }

  /** The daemons must have started, as the job holds their addresses. */
  static async of(daemons: Daemons): Promise<Designer> {
    const [, chainFile] = daemons.runArguments()
    const study = await loadStudy(chainFile)
    const { curve } = await plainCurve(study)
    return new Designer(daemons.designer.home, makeJob(study), curve)
  }

  /**
   * What is wrong, unless every manufacturer accepts. A reservation is used only when a neighbour
   * dials, and nobody dials the first of a chain, so every second check has the chain backwards.
   */
  async check(): Promise<string | undefined> {
    this.#backwards = !this.#backwards
    const stops = this.#backwards ? this.#job.stops.toReversed() : this.#job.stops
    const signal = AbortSignal.timeout(LIMIT_MS)
    const verdicts = await askDaemon(this.#home, 'check', { ...this.#job, stops }, { signal })
    if (verdicts === undefined) return "the designer's daemon is down"
    const problems = stops.flatMap(({ name }, hop) => {
      const { status, problem } = verdicts[hop]
      return status === 'accepts' ? [] : [problem?.message ?? `${name} ${status}`]
    })
    return problems.length === 0 ? undefined : problems.join('; ')
  }

  /** Throws unless the first try gives the right curve. */
  async run(): Promise<void> {
    const notices: string[] = []
    const onEvent = (event: RunEvent): void => {
      if (event.kind === 'notice') notices.push(event.text)
    }
    const signal = AbortSignal.timeout(LIMIT_MS)
    const result = await askDaemon(this.#home, 'run', this.#job, { signal, onEvent })
    if (result === undefined) throw new Error("the designer's daemon is down")
    checkedDifference(result, this.#plain)
    const retry = notices.find(notice => notice.includes('Trying once more'))
    if (retry !== undefined) throw new Error(`a run needed a second try: ${retry}`)
  }
}

import { useEffect, useState } from 'preact/hooks'
import type { Diagnostic } from '../../reliability/diagnostic.ts'
import { ask, diagnosticOf, type Input, type Name, type Output } from './api.ts'

export interface Answer<Value> {
  /** The last that came. It stays while the next is awaited, and after a failure. */
  readonly value?: Value
  readonly failure?: Diagnostic
  readonly isBusy: boolean
  readonly reload: () => void
}

interface Asking {
  /** It is asked again whenever this changes. */
  readonly when?: unknown
  /** It is asked again this long after each answer. */
  readonly everyMs?: number
  /** What the answers are about. One about something else is not kept, since it would mislead. */
  readonly subject?: string
}

/** Asks whenever the input changes, and not while it is undefined. Only the latest answer counts. */
export function useAnswer<N extends Name>(
  name: N,
  input: Input<N> | undefined,
  { when, everyMs, subject }: Asking = {}
): Answer<Output<N>> {
  const [reloads, setReloads] = useState(0)
  const [last, setLast] = useState<{
    question?: string
    subject?: string
    value?: Output<N>
    failure?: Diagnostic
  }>({})
  const question = JSON.stringify([input, when, reloads, subject])
  useEffect(() => {
    if (input === undefined) return undefined
    let isCurrent = true
    let timer: number | undefined
    const askNow = async (): Promise<void> => {
      const answer = await ask(name, input).then(
        value => ({ value, subject, failure: undefined }),
        (error: unknown) => ({ failure: diagnosticOf(error) })
      )
      if (!isCurrent) return
      setLast(earlier => ({ ...earlier, ...answer, question }))
      if (everyMs !== undefined) timer = window.setTimeout(() => void askNow(), everyMs)
    }
    void askNow()
    return () => {
      isCurrent = false
      clearTimeout(timer)
    }
  }, [question, everyMs])
  const isAnswered = last.question === question
  return {
    value: last.subject === subject ? last.value : undefined,
    failure: isAnswered ? last.failure : undefined,
    isBusy: input !== undefined && !isAnswered,
    reload: () => setReloads(count => count + 1)
  }
}

export interface Action {
  readonly isBusy: boolean
  readonly failure?: Diagnostic
  /** Does nothing while the last is under way, so that a double click acts once. */
  readonly start: (work: () => Promise<unknown>) => void
}

export function useAction(onEnd?: () => void): Action {
  const [state, setState] = useState<Omit<Action, 'start'>>({ isBusy: false })
  const start = (work: () => Promise<unknown>): void => {
    if (state.isBusy) return
    setState({ isBusy: true })
    void work()
      .then(() => undefined, diagnosticOf)
      .then(failure => {
        setState({ isBusy: false, failure })
        onEnd?.()
      })
  }
  return { ...state, start }
}

/** The parts of the address after #, which name the screen and what it shows. */
export function useRoute(): string[] {
  const [hash, setHash] = useState(location.hash)
  useEffect(() => addEventListener('hashchange', () => setHash(location.hash)), [])
  const query = new URLSearchParams(hash.replace('#', 'screen='))
  return [query.get('screen') ?? '', query.get('of') ?? '']
}

export const linkTo = (screen: string, of?: string): string =>
  `#${screen}${of === undefined ? '' : `&of=${encodeURIComponent(of)}`}`

export function go(screen: string, of?: string): void {
  location.hash = linkTo(screen, of)
}

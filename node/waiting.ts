import { addAbortListener, setMaxListeners } from 'node:events'

/**
 * The promise's outcome, or the signal's reason as soon as it aborts. The promise may then fail
 * unheard.
 */
export async function orAbort<T>(promise: Promise<T>, signal: AbortSignal): Promise<T> {
  const aborted = Promise.withResolvers<never>()
  using _listener = addAbortListener(signal, () => {
    aborted.reject(signal.reason)
  })
  return await Promise.race([promise, aborted.promise])
}

export async function within<T>(
  milliseconds: number,
  promise: Promise<T>,
  lateness: () => Error
): Promise<T> {
  const late = Promise.withResolvers<never>()
  using _timer = setTimeout(() => {
    late.reject(lateness())
  }, milliseconds)
  return await Promise.race([promise, late.promise])
}

/**
 * Passes an abort on until it is disposed of. AbortSignal.any leaves a trace on a lasting signal.
 */
export function follow(signal: AbortSignal, follower: AbortController): Disposable {
  if (signal.aborted) follower.abort(signal.reason)
  return addAbortListener(signal, () => {
    follower.abort(signal.reason)
  })
}

/** For a signal that any number of runs may listen to. */
export function sharedController(): AbortController {
  const controller = new AbortController()
  setMaxListeners(0, controller.signal)
  return controller
}

/**
 * Keeps a wrong password from locking a company's account. An account is the same for every node
 * and dial of this process, so they share what is known of it.
 */
import { proxyParts } from '../../config/addresses.ts'
import { orAbort } from '../waiting.ts'
import { DialError } from './dial-error.ts'

const PAUSE_MS = 5 * 60_000
/** A proxy that is silent for so long is waiting for a dead host, which must not fail other dials. */
const VERDICT_MS = 4000

/** Both by the proxy's address, with its login. A trial gives whether the login has passed. */
const pauses = new Map<string, ProxyPause>()
const trials = new Map<string, Promise<boolean>>()

export class ProxyPause extends DialError {
  readonly refusal: DialError

  constructor(refusal: DialError, until: Date) {
    const time = `${until.toISOString().slice(11, 19)} UTC`
    const next = `So that no account is locked, a running node next tries the proxy at ${time}, or when node.yaml is saved`
    super(refusal.fault, refusal.message, next)
    this.refusal = refusal
  }
}

export const pauseOf = (proxy: string): ProxyPause | undefined => pauses.get(proxy)

export function pauseAfter(proxy: string, refusal: DialError): ProxyPause {
  const pause = new ProxyPause(refusal, new Date(Date.now() + PAUSE_MS))
  pauses.set(proxy, pause)
  const end = (): void => {
    if (pauses.get(proxy) === pause) pauses.delete(proxy)
  }
  setTimeout(end, PAUSE_MS).unref()
  return pause
}

export function endProxyPauses(): void {
  pauses.clear()
}

export interface Turn extends Disposable {
  /** The proxy has not refused the login, so the dials that wait for this one may go. */
  readonly pass: () => void
}

const FREE_TURN: Turn = { pass: () => {}, [Symbol.dispose]: () => {} }

/**
 * Throws during a pause. Of dials that start together, one tries the password for all, each time:
 * a password that worked a moment ago may have expired.
 */
export async function loginTurn(proxy: string, signal: AbortSignal): Promise<Turn> {
  let hasPassed = proxyParts(proxy).login === undefined
  for (;;) {
    const pause = pauses.get(proxy)
    if (pause !== undefined) throw pause
    signal.throwIfAborted()
    if (hasPassed) return FREE_TURN
    const trial = trials.get(proxy)
    if (trial === undefined) return startTrial(proxy)
    hasPassed = await orAbort(trial, signal)
  }
}

function startTrial(proxy: string): Turn {
  const { promise, resolve } = Promise.withResolvers<boolean>()
  const end = (hasPassed: boolean): void => {
    clearTimeout(timer)
    if (trials.get(proxy) === promise) trials.delete(proxy)
    resolve(hasPassed)
  }
  const timer = setTimeout(() => end(true), VERDICT_MS)
  trials.set(proxy, promise)
  return { pass: () => end(true), [Symbol.dispose]: () => end(false) }
}

/**
 * Who gets in. The secret opens everything, and the page sends it in a header. A browser also hands
 * a cookie to other programs on this machine, so the cookie opens only the page's own code.
 */
import { hash, randomBytes, timingSafeEqual } from 'node:crypto'
import type { IncomingMessage } from 'node:http'

export const newToken = (): string => randomBytes(32).toString('base64url')

const digestOf = (text: string): Buffer => hash('sha256', text, 'buffer')
const isSame = (given: string, kept: string): boolean =>
  timingSafeEqual(digestOf(given), digestOf(kept))

export type Access = 'none' | 'page' | 'all'

export class Gate {
  readonly #host: string
  readonly #secret = newToken()
  readonly #pass: string

  constructor(port: number) {
    this.#host = `127.0.0.1:${port}`
    this.#pass = `survseal-${port}=${newToken()}`
  }

  get origin(): string {
    return `http://${this.#host}`
  }

  get url(): string {
    return `${this.origin}/?secret=${this.#secret}`
  }

  get cookie(): string {
    return `${this.#pass}; HttpOnly; SameSite=Lax; Path=/`
  }

  accessOf({ headers, url = '' }: IncomingMessage): Access {
    const { host, origin = this.origin, authorization = '', cookie = '' } = headers
    // Another Host is a name that a stranger's site has pointed at this machine.
    if (host !== this.#host || origin !== this.origin) return 'none'
    if (isSame(authorization, `Bearer ${this.#secret}`)) return 'all'
    // The page keeps whatever secret its address has, so a wrong one must not open it.
    const isAdmitted = url.includes('?')
      ? isSame(this.origin + url, this.url)
      : cookie.split('; ').some(pair => isSame(pair, this.#pass))
    return isAdmitted ? 'page' : 'none'
  }
}

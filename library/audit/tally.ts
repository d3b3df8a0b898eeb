import { ProtocolError } from '../../protocol/wire/protocol-error.ts'
import { AuditFailure } from './failure.ts'

/** The checks so far. One that fails stops only those that rest on it. */
export class Tally {
  readonly checked: string[] = []
  readonly failures: string[] = []
  readonly unchecked: string[] = []

  /** `claim` is what holds if the check passes. Gives undefined if it fails. */
  async check<T>(
    claim: string | undefined,
    check: () => T | Promise<T>
  ): Promise<{ value: T } | undefined> {
    try {
      const value = await check()
      if (claim !== undefined) this.checked.push(claim)
      return { value }
    } catch (error) {
      if (error instanceof AuditFailure) this.failures.push(error.message)
      else if (error instanceof ProtocolError)
        this.failures.push(`the keys and ciphertexts are not those of a run: ${error.message}`)
      else throw error
      return undefined
    }
  }
}

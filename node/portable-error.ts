/** Errors that keep their kind between this user's own processes and threads. Never for a peer. */
import { ProtocolError } from '../protocol/wire/protocol-error.ts'
import { type Fix, InputError, type Place } from '../reliability/input-error.ts'
import { RunError } from './run-error.ts'

export type PortableError =
  | {
      readonly kind: 'input'
      readonly problem: string
      readonly hint: string
      readonly place: Place | undefined
      readonly code: string
      readonly fix: Fix | undefined
    }
  | { readonly kind: RunError['outcome']; readonly message: string; readonly hint: string }
  | { readonly kind: 'protocol' | 'other'; readonly message: string }

export function toPortable(error: unknown): PortableError {
  if (error instanceof InputError) {
    const { problem, hint, place, code, fix } = error
    return { kind: 'input', problem, hint, place, code, fix }
  }
  if (error instanceof RunError)
    return { kind: error.outcome, message: error.message, hint: error.hint }
  return {
    kind: error instanceof ProtocolError ? 'protocol' : 'other',
    message: error instanceof Error ? error.message : String(error)
  }
}

export function fromPortable(error: PortableError): Error {
  if (error.kind === 'input')
    return new InputError(error.problem, error.hint, error.place, error.code, error.fix)
  if ('hint' in error) return new RunError(error.kind, error.message, error.hint)
  return error.kind === 'protocol' ? new ProtocolError(error.message) : new Error(error.message)
}

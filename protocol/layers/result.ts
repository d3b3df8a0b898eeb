/** Step 6, once the links are closed: the opened values as chances. */
import type { Curve } from '../../reliability/curve.ts'
import { ProtocolError } from '../wire/protocol-error.ts'

/** The drowning noise may put a value just outside 0 to 1, but never by more than the error bound. */
export function chancesIn(opened: readonly number[], errorBound: number): Omit<Curve, 'times'> {
  if (!opened.every(value => value >= -errorBound && value <= 1 + errorBound))
    throw new ProtocolError('a value is not a probability')
  const failure = opened.map(value => Math.min(1, Math.max(0, value)))
  return { failure, survival: failure.map(value => 1 - value) }
}

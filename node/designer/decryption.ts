/** Decrypts the results and shares into the curve, once the links are closed. */
import type { Designer } from '../../protocol/designer.ts'
import { recombine, toProbabilities } from '../../protocol/fixed-point.ts'
import type { Share, WireCiphertext } from '../../protocol/kinds.ts'
import { hopPlan, type Plan, resultPositions } from '../../protocol/planning/plan.ts'
import { ProtocolError } from '../../protocol/wire/protocol-error.ts'
import { type BoundedCurve, curveOfColumns } from '../../reliability/bound.ts'
import type { Job } from '../job.ts'
import { RunError } from '../run-error.ts'
import type { Remote } from '../threads/workers.ts'

export interface Ciphertexts {
  readonly results: readonly WireCiphertext[]
  /** For each manufacturer that has a lock, its share of each result. */
  readonly shares: readonly (readonly Share[])[]
}

export async function decryptCurve(
  { times, stops }: Job,
  plan: Plan,
  keyHolder: Remote<Designer>,
  returned: Ciphertexts
): Promise<BoundedCurve> {
  const { shape, plainPrimes } = plan
  const sums = plainPrimes.map((): number[] => [])
  const failures: unknown[] = []
  for (const [index, position] of [...resultPositions(hopPlan(plan, 0))].entries()) {
    const shares = returned.shares.map(ofParty => ofParty[index])
    // Decryption goes on after a failure, so that no peer can tell the failure from the timing.
    await keyHolder.call('decrypt', position, returned.results[index], shares).then(
      values => sums[position.residue].push(...values),
      (error: unknown) => failures.push(error)
    )
  }
  try {
    if (failures.length > 0) throw failures[0]
    return curveOfColumns(times, toProbabilities(shape, recombine(shape, plainPrimes, sums)))
  } catch (error) {
    if (!(error instanceof ProtocolError)) throw error
    throw new RunError(
      'failed',
      `what ${stops[stops.length - 1].name} returned is no curve: ${error.message}`,
      'It was damaged there or by another manufacturer. ' +
        'Check that all nodes run the same version, and run again.'
    )
  }
}

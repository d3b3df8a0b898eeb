import type { Curve } from '../reliability/curve.ts'

/** The largest difference between a run's curve and the plain one. Throws if it passes the run's bound. */
export function checkedDifference(
  result: Curve & { readonly errorBound: number },
  plain: Curve
): number {
  if (result.survival.length !== plain.survival.length)
    throw new Error(
      `WRONG CURVE: ${result.survival.length} values for ${plain.survival.length} times`
    )
  const differences = plain.survival.map((value, time) => Math.abs(value - result.survival[time]))
  const largest = Math.max(...differences)
  if (!(largest <= result.errorBound))
    throw new Error(
      `WRONG CURVE: ${largest} from the plain one, with a bound of ${result.errorBound}`
    )
  return largest
}

/**
 * Like positions that share spares, all with exponential lives. Each failure takes the pool one
 * state further: first through its spares, and then through its positions.
 */
const NEGLIGIBLE = 1e-20

/**
 * Gives, for a part's cumulative hazard, the chance that each number of positions is up. By
 * uniformisation every term is positive, so small chances keep their digits.
 */
export function sparePool(
  positions: number,
  spares: number,
  dormancy: number
): (hazard: number) => Float64Array {
  const last = positions + spares
  const rates = Array.from({ length: last + 1 }, (_, failures) =>
    failures < spares ? positions + (spares - failures) * dormancy : last - failures
  )
  const fastest = rates[0]
  const upAfterJumps: Float64Array[] = []
  let states: Float64Array = new Float64Array(last + 1).fill(1, 0, 1)
  while (states.subarray(0, last).some(chance => chance > NEGLIGIBLE)) {
    const before = states
    const up = new Float64Array(positions + 1)
    before.forEach((chance, failures) => (up[Math.min(positions, last - failures)] += chance))
    upAfterJumps.push(up)
    const leaving = (failures: number): number =>
      failures < 0 ? 0 : (before[failures] * rates[failures]) / fastest
    states = before.map((chance, failures) => chance - leaving(failures) + leaving(failures - 1))
  }

  return hazard => {
    const mean = Math.min(fastest * hazard, 1e9)
    const counts = new Float64Array(positions + 1)
    const mostJumps = mean + 12 * Math.sqrt(mean) + last + 30
    let logChance = -mean
    let total = 0
    for (let jumps = 0; jumps < mostJumps; jumps++) {
      const chance = Math.exp(logChance)
      const up = upAfterJumps.at(jumps)
      // Far below the mean there are too many terms to add, and their sum is all that is left.
      if (up === undefined && jumps < mean)
        return counts.with(0, counts[0] + Math.max(0, 1 - total))
      if (up === undefined) counts[0] += chance
      else for (let count = 0; count <= positions; count++) counts[count] += chance * up[count]
      total += chance
      logChance += Math.log(mean / (jumps + 1))
    }
    return counts
  }
}

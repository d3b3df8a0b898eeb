/** Uniform on the open interval (0, 1). */
export type Random = () => number

/** SplitMix64 (Steele, Lea and Flood 2014): the same numbers on every machine. Never for secrets. */
export function seededRandom(seed: number): Random {
  let state = BigInt(seed)
  return () => {
    state = BigInt.asUintN(64, state + 0x9e3779b97f4a7c15n)
    let bits = BigInt.asUintN(64, (state ^ (state >> 30n)) * 0xbf58476d1ce4e5b9n)
    bits = BigInt.asUintN(64, (bits ^ (bits >> 27n)) * 0x94d049bb133111ebn)
    return (Number((bits ^ (bits >> 31n)) >> 12n) + 0.5) / 2 ** 52
  }
}

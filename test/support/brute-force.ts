import { rowCount } from '../../reliability/signature.ts'

/** A signature from every state of the components. `fate` is given a test of whether a component works. */
export function bruteForce(types, fate) {
  const lists = [...types.values()]
  const components = lists.flat()
  const rows = rowCount(lists.map(list => list.length))
  const [up, all] = [new Float64Array(rows), new Float64Array(rows)]
  const fates = Array.from({ length: 2 ** components.length }, (_, state) => {
    const works = name =>
      components.includes(name) && ((state >> components.indexOf(name)) & 1) === 1
    const row = lists.reduce(
      (before, list) => before * (list.length + 1) + list.filter(works).length,
      0
    )
    const result = fate(works)
    all[row]++
    up[row] += Number(result)
    return result
  })
  return {
    working: up.map((count, row) => count / all[row]),
    failing: up.map((count, row) => (all[row] - count) / all[row]),
    matter: new Set(
      components.filter((_, index) =>
        fates.some((result, state) => result !== fates[state ^ (1 << index)])
      )
    )
  }
}

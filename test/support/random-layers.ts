// Layered diagrams and weights that no design need have, in which every state leads to every other.
const shares = (count, random) => {
  const sizes = Array.from({ length: count }, random)
  const total = sizes.reduce((sum, size) => sum + size)
  return sizes.map(size => size / total)
}

export const randomWeights = (count, columns, random) =>
  Array.from({ length: columns }, () => Float64Array.from(shares(count + 1, random)))

/** A layer for each of the counts. */
export function randomDiagram(counts, width, columns, random) {
  const layers = counts.map((count, type) => {
    const [below, above] = [type === 0 ? 1 : width, type === counts.length - 1 ? 1 : width]
    const entries = []
    for (let to = 0; to < above; to++)
      for (let working = 0; working <= count; working++) {
        const byColumn = Array.from({ length: columns }, () => shares(below + 1, random))
        for (let from = 0; from < below; from++)
          entries.push({ working, to, from, values: Float64Array.from(byColumn, row => row[from]) })
      }
    return { type, entries }
  })
  return { layers, width, scattered: [] }
}

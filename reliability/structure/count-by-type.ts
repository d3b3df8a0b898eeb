import { FAILS, WORKS, type DecisionDiagram } from './decision-diagram.ts'
import { casesIn, countingEffort, countsIn, layersOf, layerWidths, type ComponentTypes, type Layer } from './layers.ts'
import { sift } from './sifting.ts'
import { makeMonotone, rowCount, type Signature } from '../signature.ts'
import { checkCountingEffort, checkSignatureSize, SIZE_LIMITS, tooInterconnected } from '../size-limits.ts'

/** Sifting is not tried on an effort that is more than this many times the limit. */
const MOST_TO_HOPE_FOR = 100

/**
 * The signature of a coherent system. Going down the diagram, each case holds a table of how many
 * states of the components so far lead to it, by the number working of each type. Counts are only
 * ever added, and those of WORKS and FAILS are kept apart, so nothing is lost to cancellation.
 */
export function countByType (diagram: DecisionDiagram, types: ComponentTypes): Signature {
  const counts = [...types.values()].map(components => components.length)
  checkSignatureSize(counts)
  const rows = rowCount(counts)
  const layers = affordableLayers(diagram, types)
  const held = Math.max(2 * rows, ...layers.map(countsIn))
  checkCountingEffort(held, layers.reduce((sum, layer) => sum + countsIn(layer), 0))

  let tables = new Float64Array(held)
  let spare = new Float64Array(held)
  tables[0] = 1
  layers.forEach((layer, level) => {
    spare.fill(0, 0, level + 1 < layers.length ? countsIn(layers[level + 1]) : 2 * rows)
    passDown(layer, tables, spare)
    ;[tables, spare] = [spare, tables]
  })

  const [working, failing] = [WORKS, FAILS].map(end => tables.slice(end * rows, (end + 1) * rows))
  for (let row = 0; row < rows; row++) {
    const states = working[row] + failing[row]
    working[row] /= states
    failing[row] /= states
  }
  const signature = { types: [...types.keys()], counts, working, failing }
  // Counts above 2^53 are rounded, which can leave two equal rows out of order in the last digit.
  makeMonotone(signature)
  return signature
}

/** The effort is known, and a hopeless one refused, before any of it is spent. */
function affordableLayers (diagram: DecisionDiagram, types: ComponentTypes): Layer[] {
  const cases = layerWidths(diagram, [...types.values()].flat().length).reduce((sum, width) => sum + width, 0)
  if (cases > SIZE_LIMITS.layeredCases) throw tooInterconnected(SIZE_LIMITS.layeredCases, 'cases to count through')
  const effort = countingEffort(diagram, types)
  if (effort > MOST_TO_HOPE_FOR * SIZE_LIMITS.countsPassed) checkCountingEffort(0, effort)
  return sift(layersOf(diagram, types))
}

/** Adds each case's table to its two successors'. */
function passDown (layer: Layer, from: Float64Array, to: Float64Array): void {
  // A table is a series of blocks, one for each row of the earlier types. Each block grows by one stride.
  const { type, decided, next } = layer
  const blocks = rowCount(decided.slice(0, type))
  const stride = rowCount(decided.slice(type + 1))
  const blockLength = (decided[type] + 1) * stride
  const grownRows = blocks * (blockLength + stride)

  for (let index = 0, cell = 0; index < casesIn(layer); index++) {
    let failed = next[2 * index] * grownRows
    let working = next[2 * index + 1] * grownRows + stride
    for (let block = 0; block < blocks; block++, failed += stride, working += stride) {
      for (const end = cell + blockLength; cell < end; cell++) {
        const states = from[cell]
        to[failed++] += states
        to[working++] += states
      }
    }
  }
}

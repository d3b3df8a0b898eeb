import { FAILS, WORKS, type DecisionDiagram } from './decision-diagram.ts'
import { rowCount, type Signature } from './signature.ts'
import { checkCountingEffort, checkSignatureSize } from './size-limits.ts'

/** Each type's components, in the order that the signature will have. */
export type ComponentTypes = ReadonlyMap<string, readonly string[]>

/** One component's turn. */
interface Pass {
  readonly level: number
  readonly type: number
  /** How many components of each type came before it. */
  readonly decided: readonly number[]
}

/**
 * The signature of a coherent system. Going down the diagram, each node holds a table of how many
 * states of the components so far lead to it, by the number working of each type. Counts are only
 * ever added, and those of WORKS and FAILS are kept apart, so nothing is lost to cancellation.
 */
export function countByType (diagram: DecisionDiagram, types: ComponentTypes): Signature {
  const counts = [...types.values()].map(components => components.length)
  checkSignatureSize(counts)
  const passes = planPasses(diagram, types)
  const held = checkedCapacity(diagram, passes)

  let tables = new Float64Array(held)
  let spare = new Float64Array(held)
  let nodes = new Map([[diagram.root, 0]])
  tables[0] = 1
  for (const pass of passes) {
    nodes = passDown(diagram, pass, nodes, tables, spare)
    ;[tables, spare] = [spare, tables]
  }

  const rows = rowCount(counts)
  const tableOf = (node: number): Float64Array => {
    const start = nodes.get(node)
    return start === undefined ? new Float64Array(rows) : tables.slice(start, start + rows)
  }
  const [working, failing] = [tableOf(WORKS), tableOf(FAILS)]
  for (let row = 0; row < rows; row++) {
    const states = working[row] + failing[row]
    working[row] /= states
    failing[row] /= states
  }
  const signature = { types: [...types.keys()], counts, working, failing }
  evenOutRounding(signature)
  return signature
}

/** A component that the diagram leaves out still counts towards its type, so it gets a turn that no node answers. */
function planPasses ({ order }: DecisionDiagram, types: ComponentTypes): Pass[] {
  const typed = [...types.values()].flatMap((components, type) => components.map(name => [name, type] as const))
  const typeOf = new Map(typed)
  if (typeOf.size < typed.length) throw new Error('A component is listed twice among the types.')

  const decided = new Array<number>(types.size).fill(0)
  return [...new Set([...order, ...typeOf.keys()])].map((name, level) => {
    const type = typeOf.get(name)
    if (type === undefined) throw new Error(`The diagram's component ${name} has no type.`)
    const pass = { level, type, decided: [...decided] }
    decided[type]++
    return pass
  })
}

/** The most counts that any level holds. The effort is known, and refused, before any of it is spent. */
function checkedCapacity (diagram: DecisionDiagram, passes: readonly Pass[]): number {
  let nodes = new Set([diagram.root])
  let held = 1
  let passed = 0
  for (const { level, type, decided } of passes) {
    passed += nodes.size * rowCount(decided)
    const next = new Set<number>()
    for (const node of nodes) next.add(follow(diagram, node, level, false)).add(follow(diagram, node, level, true))
    nodes = next
    held = Math.max(held, nodes.size * rowCount(decided.with(type, decided[type] + 1)))
  }
  checkCountingEffort(held, passed)
  return held
}

function follow (diagram: DecisionDiagram, node: number, level: number, works: boolean): number {
  if (diagram.level[node] !== level) return node
  return works ? diagram.ifWorking[node] : diagram.ifFailed[node]
}

/** Adds each node's table to its two successors'. `nodes` and the result say where each node's table starts. */
function passDown (diagram: DecisionDiagram, { level, type, decided }: Pass, nodes: ReadonlyMap<number, number>, from: Float64Array, to: Float64Array): Map<number, number> {
  // A table is a series of blocks, one for each row of the earlier types. Each block grows by one stride.
  const blocks = rowCount(decided.slice(0, type))
  const stride = rowCount(decided.slice(type + 1))
  const blockLength = (decided[type] + 1) * stride
  const grownRows = blocks * (blockLength + stride)

  const next = new Map<number, number>()
  const startOf = (node: number): number => {
    let start = next.get(node)
    if (start === undefined) {
      start = next.size * grownRows
      next.set(node, start)
      to.fill(0, start, start + grownRows)
    }
    return start
  }

  for (const [node, start] of nodes) {
    let failed = startOf(follow(diagram, node, level, false))
    let working = startOf(follow(diagram, node, level, true)) + stride
    for (let block = 0, cell = start; block < blocks; block++, failed += stride, working += stride) {
      for (const end = cell + blockLength; cell < end; cell++) {
        const states = from[cell]
        to[failed++] += states
        to[working++] += states
      }
    }
  }
  return next
}

/** Counts above 2^53 are rounded, which can leave two equal rows out of order in the last digit. */
function evenOutRounding ({ counts, working, failing }: Signature): void {
  counts.forEach((count, type) => {
    const stride = rowCount(counts.slice(type + 1))
    const blockLength = (count + 1) * stride
    for (let start = 0; start < working.length; start += blockLength) {
      for (let row = start + stride; row < start + blockLength; row++) {
        working[row] = Math.max(working[row], working[row - stride])
        failing[row] = Math.min(failing[row], failing[row - stride])
      }
    }
  })
}

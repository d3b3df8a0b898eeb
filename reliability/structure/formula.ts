/** Works when at least `needed` of its inputs do: all of them in series, one in parallel. An input written twice counts twice. */
export interface Gate {
  readonly needed: number
  readonly inputs: readonly Part[]
}

/** A component's name, or a gate. Gates may be shared, but never in a cycle. */
export type Part = string | Gate

/** When a coherent system, or a part of one, works. Block diagrams and fault trees both come to this. */
export type Formula = Part | boolean

export const isGate = (formula: Formula): formula is Gate => typeof formula === 'object'

/** A gate without its constant inputs, or whatever it comes to if they settle it. */
export function atLeast (needed: number, formulas: readonly Formula[]): Formula {
  const inputs = formulas.filter(formula => typeof formula !== 'boolean')
  const stillNeeded = needed - formulas.filter(formula => formula === true).length
  if (stillNeeded <= 0) return true
  if (stillNeeded > inputs.length) return false
  return inputs.length === 1 ? inputs[0] : { needed: stillNeeded, inputs }
}

/**
 * Everything below `roots`, each once and after its inputs. It keeps its own stack, so any depth is safe.
 * `onCycle` gets the nodes of a cycle in order.
 */
export function inputsFirst<T> (roots: Iterable<T>, inputsOf: (node: T) => Iterable<T>, onCycle?: (cycle: T[]) => never): T[] {
  const finished = new Set<T>()
  const entered = new Set<T>()
  const path: T[] = []
  const waiting = [roots[Symbol.iterator]()]
  while (waiting.length > 0) {
    const next = waiting[waiting.length - 1].next()
    if (next.done === true) {
      waiting.pop()
      for (const node of path.splice(-1)) finished.add(node)
    } else if (!entered.has(next.value)) {
      entered.add(next.value)
      path.push(next.value)
      waiting.push(inputsOf(next.value)[Symbol.iterator]())
    } else if (!finished.has(next.value)) {
      onCycle?.(path.slice(path.indexOf(next.value)))
    }
  }
  return [...finished]
}

export const inputsOf = (part: Part): readonly Part[] => isGate(part) ? part.inputs : []

/** The same formula with series in series, and parallel in parallel, merged. Shared gates stay, so nothing is copied. */
export function flatten (top: Part): Part {
  const gates = inputsFirst([top], inputsOf).filter(isGate)
  const users = new Map<Part, Gate[]>(gates.map(gate => [gate, []]))
  for (const gate of gates) for (const input of gate.inputs) users.get(input)?.push(gate)
  const kind = ({ needed, inputs }: Gate): string => needed === 1 ? 'parallel' : needed === inputs.length ? 'series' : 'vote'
  const merges = (part: Part): boolean => {
    const [user, another] = users.get(part) ?? []
    return isGate(part) && user !== undefined && another === undefined && kind(part) !== 'vote' && kind(part) === kind(user)
  }

  const flat = new Map<Part, Part>()
  for (const gate of gates.filter(gate => !merges(gate))) {
    const written = kind(gate) === 'vote' ? gate.inputs : inputsFirst(gate.inputs, part => merges(part) ? inputsOf(part) : []).filter(part => !merges(part))
    const inputs = written.map(input => flat.get(input) ?? input)
    flat.set(gate, { needed: kind(gate) === 'series' ? inputs.length : gate.needed, inputs })
  }
  return flat.get(top) ?? top
}

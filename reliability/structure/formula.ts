/**
 * Works when at least `needed` of its inputs do: all of them in series, one in parallel. An input
 * written twice counts twice.
 */
export interface Gate {
  readonly needed: number
  readonly inputs: readonly Part[]
}

/** Works when the named component has failed. */
export interface Negation {
  readonly negated: string
}

/** A component's name, or a gate. Gates may be shared, but never in a cycle. */
export type Part = string | Gate | Negation

/** When a system, or a part of one, works. Block diagrams and fault trees both come to this. */
export type Formula = Part | boolean

export const isGate = (formula: Formula): formula is Gate =>
  typeof formula === 'object' && 'inputs' in formula
export const isNegation = (formula: Formula): formula is Negation =>
  typeof formula === 'object' && 'negated' in formula
export const isComponent = (formula: Formula): formula is string => typeof formula === 'string'

export function kindOf({ needed, inputs }: Gate): 'parallel' | 'series' | 'vote' {
  if (needed === 1) return 'parallel'
  return needed === inputs.length ? 'series' : 'vote'
}

/** A gate without its constant inputs, or whatever it comes to if they settle it. */
export function atLeast(needed: number, formulas: readonly Formula[]): Formula {
  const inputs = formulas.filter(formula => typeof formula !== 'boolean')
  const stillNeeded = needed - formulas.filter(formula => formula === true).length
  if (stillNeeded <= 0) return true
  if (stillNeeded > inputs.length) return false
  return inputs.length === 1 ? inputs[0] : { needed: stillNeeded, inputs }
}

/**
 * Everything below `roots`, each once and after its inputs. It keeps its own stack, so any depth is
 * safe. `onCycle` gets the nodes of a cycle in order.
 */
export function inputsFirst<T>(
  roots: Iterable<T>,
  inputsOf: (node: T) => Iterable<T>,
  onCycle?: (cycle: T[]) => never
): T[] {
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

export function inputsOf(part: Part): readonly Part[] {
  if (isGate(part)) return part.inputs
  return isNegation(part) ? [part.negated] : []
}

export const allOf = (formulas: readonly Formula[]): Formula => atLeast(formulas.length, formulas)
export const anyOf = (formulas: readonly Formula[]): Formula => atLeast(1, formulas)

/** Everything in a formula, each once and after its inputs. */
export function partsOf(formula: Formula): Part[] {
  return typeof formula === 'boolean' ? [] : inputsFirst([formula], inputsOf)
}

/** Remembered, so that a shared gate stays shared however often it is negated. */
const opposites = new WeakMap<Gate, Gate>()

/** By De Morgan's laws, which leave only components negated. */
export function negate(formula: Formula): Formula {
  if (typeof formula === 'boolean') return !formula
  const oppositeOf = (part: Part): Part => {
    if (isGate(part)) return opposites.get(part) ?? part
    return isNegation(part) ? part.negated : { negated: part }
  }
  const isNew = (part: Part): part is Gate => isGate(part) && !opposites.has(part)
  const below = inputsFirst<Part>([formula], part => (isNew(part) ? part.inputs : []))
  for (const gate of below.filter(isNew)) {
    const opposite = {
      needed: gate.inputs.length - gate.needed + 1,
      inputs: gate.inputs.map(oppositeOf)
    }
    opposites.set(gate, opposite)
    opposites.set(opposite, gate)
  }
  return oppositeOf(formula)
}

/** The formula with some of its components replaced. */
export function substitute(formula: Formula, replacements: ReadonlyMap<string, Formula>): Formula {
  if (replacements.size === 0) return formula
  const replaced = new Map<Formula, Formula>(replacements)
  const replacementOf = (part: Formula): Formula => replaced.get(part) ?? part
  for (const part of partsOf(formula)) {
    if (isGate(part)) replaced.set(part, atLeast(part.needed, part.inputs.map(replacementOf)))
    if (isNegation(part)) replaced.set(part, negate(replacementOf(part.negated)))
  }
  return replacementOf(formula)
}

/**
 * The same formula with series in series, and parallel in parallel, merged. Shared gates stay, so
 * nothing is copied.
 */
export function flatten(top: Part): Part {
  const gates = inputsFirst([top], inputsOf).filter(isGate)
  const users = new Map<Part, Gate[]>(gates.map(gate => [gate, []]))
  for (const gate of gates) for (const input of gate.inputs) users.get(input)?.push(gate)
  const merges = (part: Part): boolean => {
    const [user, another] = users.get(part) ?? []
    const hasOneUser = user !== undefined && another === undefined
    return isGate(part) && hasOneUser && kindOf(part) !== 'vote' && kindOf(part) === kindOf(user)
  }
  const mergedInputs = (gate: Gate): Part[] => {
    const below = inputsFirst(gate.inputs, part => (merges(part) ? inputsOf(part) : []))
    return below.filter(part => !merges(part))
  }

  const flat = new Map<Part, Part>()
  for (const gate of gates.filter(gate => !merges(gate))) {
    const written = kindOf(gate) === 'vote' ? gate.inputs : mergedInputs(gate)
    const inputs = written.map(input => flat.get(input) ?? input)
    flat.set(gate, { needed: kindOf(gate) === 'series' ? inputs.length : gate.needed, inputs })
  }
  return flat.get(top) ?? top
}

import { type Law, switchPosition } from './law.ts'
import type { ComponentTypes } from './structure/counting.ts'
import type { Formula } from './structure/formula.ts'
import type { Logic } from './structure/logic.ts'

/** A design as mathematics. Every component has either a type or a law. */
export interface System {
  readonly logic: Logic
  readonly types: ComponentTypes
  readonly laws: ReadonlyMap<string, Law>
  /** For a member of a common-cause group, when it works. */
  readonly causes: ReadonlyMap<string, Formula>
}

/** The parts that are certain to work, or to have failed. */
export function switchesIn({ laws, causes }: System): Map<string, boolean> {
  const switches = new Map<string, boolean>()
  for (const [name, law] of laws) {
    const position = switchPosition(law)
    if (position !== undefined && !causes.has(name)) switches.set(name, position)
  }
  return switches
}

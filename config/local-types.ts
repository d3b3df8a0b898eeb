/** Types whose data the chain file names, with their probabilities in each column. */
import type { Columns } from '../reliability/bound.ts'
import { type Diagnostic, refusal } from '../reliability/diagnostic.ts'
import { InputError } from '../reliability/input-error.ts'
import { servedModel } from '../reliability/service/served-model.ts'
import type { OwnType } from '../reliability/system-table.ts'
import type { Chain } from './chain.ts'
import type { ComponentEntry } from './components/component-entry.ts'
import { type Component, loadComponent } from './components/component.ts'
import {
  inUnitOf,
  requestFor,
  type Stated,
  statementOf,
  survivorsOf
} from './components/contribution.ts'
import { type Axis, withPlace } from './designs/design-structure.ts'
import { quote } from './formats/wording.ts'
import { type CountedAxis, typeCountOf } from './study-axes.ts'

/** One axis of a type. Its `name` is the key of the axis. */
export interface LocalType extends OwnType, Pick<Axis, 'type' | 'components'> {
  readonly component: Component
  readonly stated: Stated
  /** The chance that one part is down, at each time. */
  readonly failing: () => number[]
}

export function entryOf(chain: Chain, type: string): ComponentEntry {
  const entry = chain.components.get(type)
  if (entry !== undefined) return entry
  const made = chain.manufacturers.some(({ types }) => types.includes(type))
  throw refusal(
    'missing-entry',
    `"components" has no entry for the type ${quote(type)}`,
    made
      ? 'Add one: "plain" and "simulate" need every type\'s data at hand.'
      : 'Add one if you make it yourself, or list the type under its manufacturer in "chain".',
    { file: chain.file }
  )
}

export async function loadLocalTypes(
  chain: Chain,
  axes: readonly CountedAxis[],
  columns: Columns
): Promise<LocalType[]> {
  const components = new Map<string, Component>()
  const loaded: LocalType[] = []
  const counts = axes.map(typeCountOf)
  for (const [at, axis] of axes.entries()) {
    const { key, type, service } = axis
    const isMade = chain.manufacturers.some(({ types }) => types.includes(type))
    const entry = entryOf(chain, type)
    const component = components.get(type) ?? (await loadComponent(entry))
    components.set(type, component)
    const request = requestFor(counts, at, columns, isMade)
    const asked = withPlace(entry.place, () => inUnitOf(component, request, chain.unit))
    const placed = <T>(compute: () => T): T => {
      try {
        return compute()
      } catch (error) {
        if (!(error instanceof InputError)) throw error
        const problem = service ? `for the type ${quote(type)}, ${error.problem}` : error.problem
        throw error.with({ problem }).at(entry.place)
      }
    }
    const { model, timeless = false } = component
    const isFixed = service?.exposure !== undefined && !model.limits && model.independent === true
    loaded.push({
      name: key,
      type,
      components: axis.components,
      component,
      stated: placed(() => statementOf(component, asked)),
      independent: axis.independent ?? servedModel(model, service).independent === true,
      constant: (timeless && service?.spares === undefined) || isFixed,
      failing: () => {
        const single = survivorsOf(component, 1, { times: asked.times, service: asked.service })
        return single.map(([failing]) => failing)
      },
      survivors: count => placed(() => survivorsOf(component, count, asked))
    })
  }
  return loaded
}

/** Once for each type, however many services it has. */
export const dataWarnings = (types: readonly LocalType[]): Diagnostic[] =>
  [...new Set(types.map(({ component }) => component))].flatMap(({ warnings }) => warnings)

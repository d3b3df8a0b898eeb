/** Why a design cannot run in layers, and what would let it. */
import { refusal } from '../diagnostic.ts'
import type { InputError } from '../input-error.ts'
import { LAYER_LIMITS } from './diagram.ts'

const listed = (types: readonly string[]): string =>
  types.map(type => JSON.stringify(type)).join(', ')

export const independentHint = (types: readonly string[]): string =>
  `List ${listed(types)} under "independent" in the chain file. Their parts are then taken to fail ` +
  'independently, which is exact for a data sheet, and leaves out what a test leaves unknown.'

function mendedByIndependence(problem: string, types: readonly string[]): InputError {
  return refusal('design-too-large', problem, independentHint(types), undefined, {
    independent: types
  })
}

/** What widens a diagram: types that could be taken as independent, and pools of spares, which cannot. */
export interface Scattering {
  readonly types: readonly string[]
  readonly hasPools: boolean
}

export function tooWide({ types, hasPools }: Scattering): InputError {
  const problem = `the design is too interconnected for layers: its diagram is over ${LAYER_LIMITS.width} wide`
  if (types.length > 0)
    return mendedByIndependence(
      `${problem}, as some types have parts that are scattered through it`,
      types
    )
  if (hasPools)
    return refusal(
      'design-too-large',
      `${problem}, as a type with shared spares has parts that are scattered through it`,
      'Such parts cannot be independent. Give each subsystem a type and spares of its own, or leave the spares out.'
    )
  const hint = 'Describe a densely linked subassembly as one component, or make fewer types secret.'
  return refusal('design-too-large', problem, hint)
}

/** `heaviest` are the types whose weights independence would cut, the most first. */
export function tooManyWeights(weights: number, heaviest: readonly string[]): InputError {
  const problem =
    `in layers the manufacturers would send ${weights} encrypted weights, about one for each part, ` +
    `and the limit is ${LAYER_LIMITS.weights}`
  if (heaviest.length > 0) return mendedByIndependence(problem, heaviest)
  return refusal('design-too-large', problem, 'Describe a subassembly as one component.')
}

export function tooManyLayers(layers: number): InputError {
  const problem = `the design needs ${layers} layers, and the limit is ${LAYER_LIMITS.layers}`
  const hint =
    'Each secret type takes one, and an independent type one for each place where it has parts. ' +
    'Merge types that are alike, make some your own, or describe a subassembly as one component.'
  return refusal('design-too-large', problem, hint)
}

export function tooManyValues(): InputError {
  const problem = 'with your own parts, the layers have too many values at this many times'
  return refusal('design-too-large', problem, 'Ask for fewer times.')
}

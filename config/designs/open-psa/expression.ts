/** An expression that has been read, and what every operation on such needs. */
import { hash } from 'node:crypto'
import { refusal } from '../../../reliability/diagnostic.ts'
import type { Chances, Law } from '../../../reliability/law.ts'
import type { XmlElement } from '../../formats/xml-file.ts'
import type { OwnPart } from '../own-parts.ts'
import { tagOf } from './elements.ts'
import type { Dimension, Operand } from './units.ts'

/** What a law says of how its part is used. */
export type Usage = Pick<OwnPart, 'service' | 'beyondService' | 'life'>

export interface Expression extends Dimension, Pick<Law, 'restorations'> {
  readonly at: (time: number) => number
  /** Of a built-in law, whose complement keeps its digits too. */
  readonly chances?: (time: number) => Chances
  /** Of an <exp>. */
  readonly exponent?: Expression
  readonly constant: boolean
  /** Stands for all that it is made of. */
  readonly definition: string
  /** It has a law of time that is given a number in place of the mission time. */
  readonly fixedTime?: boolean
  /** It is the mission time, multiplied or divided by so many constants. */
  readonly timeFactors?: number
  /** It has a factor that may stand for a duty or an environment. */
  readonly factored?: boolean
  /** Of whatever has a law of time in it. */
  readonly usage?: Usage
}

/** Hashed, as parameters that are used many times over would make it very long. */
export const definitionOf = (tag: string, inputs: readonly Expression[]): string =>
  hash('sha256', JSON.stringify([tag, ...inputs.map(input => input.definition)]))

export const isAlways = (value: Expression, number: number): boolean =>
  value.constant && value.at(0) === number

export function operandOf(value: Expression): Operand {
  const isPlain =
    value.constant &&
    value.power === undefined &&
    value.converted !== true &&
    (value.units?.size ?? 0) === 0 &&
    !isAlways(value, 0)
  return { ...value, plain: isPlain ? value.at(0) : undefined }
}

export function restorationsOf(inputs: readonly Expression[]): Law['restorations'] {
  const all = new Set(inputs.flatMap(input => input.restorations ?? []))
  return all.size === 0 ? undefined : [...all]
}

export function refuseCount(
  element: XmlElement,
  count: number,
  wanted: string,
  hint: string
): never {
  const problem = `${tagOf(element)} takes ${wanted} arguments, and has ${count}`
  throw refusal('wrong-input-count', problem, hint, element.place)
}

/** Open-PSA's operations, applied to arguments that have been read. */
import type { XmlElement } from '../../formats/xml-file.ts'
import { builtInLaw, isBuiltInLaw } from './built-in-laws.ts'
import {
  definitionOf,
  type Expression,
  isAlways,
  operandOf,
  refuseCount,
  restorationsOf
} from './expression.ts'
import { type Operator, OPERATORS } from './operators.ts'
import { checkUnitsAreClear, dimensionOf } from './units.ts'
import { formOf } from './usage.ts'

/** What an element makes of its arguments. Undefined if it is no law and no operator. */
export function operationFor(
  element: XmlElement
): ((inputs: readonly Expression[]) => Expression) | undefined {
  if (isBuiltInLaw(element)) return inputs => builtInLaw(element, inputs)
  const operator = OPERATORS.get(element.tag)
  if (operator !== undefined) return inputs => operationOf(element, operator, inputs)
  return undefined
}

function spokenRange(least: number, most: number): string {
  if (least === most) return `${least}`
  return most === Infinity ? `at least ${least}` : `${least} or ${most}`
}

function operationOf(
  element: XmlElement,
  { least, most, apply, alike }: Operator,
  inputs: readonly Expression[]
): Expression {
  if (inputs.length < least || inputs.length > most) {
    const hint = 'Add the missing ones, or remove the extra.'
    refuseCount(element, inputs.length, spokenRange(least, most), hint)
  }
  if (alike === true) checkUnitsAreClear(element, inputs.map(operandOf))
  const [first, second] = inputs
  // 1 − exp(x) is how a law is written out by hand, and would lose a small probability's digits.
  const isComplement = element.tag === 'sub' && inputs.length === 2 && isAlways(first, 1)
  const exponent = isComplement ? second.exponent : undefined
  const at: Expression['at'] =
    exponent === undefined
      ? time => apply(...inputs.map(input => input.at(time)))
      : time => -Math.expm1(exponent.at(time))
  return {
    at,
    exponent: element.tag === 'exp' ? first : undefined,
    constant: inputs.every(input => input.constant),
    definition: definitionOf(element.tag, inputs),
    fixedTime: inputs.some(input => input.fixedTime),
    restorations: restorationsOf(inputs),
    ...formOf(element.tag, inputs, exponent),
    ...dimensionOf(element, inputs.map(operandOf))
  }
}

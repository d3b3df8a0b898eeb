/** The units that Open-PSA's parameters may state, and the way from them to the design's. */
import { InputError } from '../../../reliability/input-error.ts'
import { convertTimes, sameUnit } from '../../units.ts'
import { quote } from '../../wording.ts'
import type { XmlElement } from '../../xml-file.ts'

export interface PsaUnit {
  readonly time: string
  /** 1 for a time, and −1 for a rate. */
  readonly power: number
  readonly factor: number
}

const OF_NO_TIME = ['bool', 'int', 'float', 'demands', 'unitless']
const OF_TIME = new Map<string, PsaUnit>([
  ['hours', { time: 'hours', power: 1, factor: 1 }],
  ['years', { time: 'years', power: 1, factor: 1 }],
  ['hours-1', { time: 'hours', power: -1, factor: 1 }],
  ['years-1', { time: 'years', power: -1, factor: 1 }],
  ['fit', { time: 'hours', power: -1, factor: 1e-9 }]
])

/** Undefined unless the element states a unit of time, or of rate. */
export function unitOf (element: XmlElement): PsaUnit | undefined {
  const text = element.attributes.get('unit')
  if (text === undefined || OF_NO_TIME.includes(text.toLowerCase())) return undefined
  const unit = OF_TIME.get(text.toLowerCase())
  if (unit !== undefined) return unit
  throw new InputError(`Open-PSA has no unit ${quote(text)}`, `Use one of: ${[...OF_TIME.keys(), 'float', 'demands'].join(', ')}.`, element.place)
}

export class UnitConverter {
  readonly #design: string | undefined
  #firstStated: string | undefined

  constructor (designUnit: string | undefined) {
    this.#design = designUnit
  }

  /** Whether a unit counts time otherwise than the design does. */
  isForeign ({ time }: PsaUnit): boolean {
    return !sameUnit(time, this.#design ?? (this.#firstStated ??= time))
  }

  /** What a value in the element's unit is multiplied by. */
  scaleOf (unit: PsaUnit, element: XmlElement): number {
    if (!this.isForeign(unit) && unit.factor === 1) return 1
    const stated = `this is in ${quote(element.attributes.get('unit') ?? '')}`
    if (this.#design === undefined) {
      throw new InputError(`${stated}, but the design states no unit to convert it to`, 'Add "unit: hours" to design.yaml, or whichever unit the plain numbers of the file are in.', element.place)
    }
    try {
      return unit.factor * convertTimes([1], unit.time, this.#design)[0] ** unit.power
    } catch {
      throw new InputError(`${stated}, which cannot be converted to the design's unit, ${quote(this.#design)}`, 'Correct the one that is wrong.', element.place)
    }
  }
}

/** Whether a plain factor looks like the file's own change of unit: hours in a year, or the 10⁹ of FIT. */
export function isConversionFactor (value: number): boolean {
  return [8766, 1e9].some(factor => [value, 1 / value].some(size => Math.abs(size / factor - 1) < 0.001))
}

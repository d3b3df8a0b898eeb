// The one law that the values in a row of a parts list describe. Errors here have no place.
import { refusal } from '../../../reliability/diagnostic.ts'
import { logGamma } from '../../../reliability/inference/special-functions.ts'
import type { InputError } from '../../../reliability/input-error.ts'
import { chancesOfHazard, constantLaw, type Law } from '../../../reliability/law.ts'
import type { Service } from '../../../reliability/service/service.ts'
import type { Parameter } from './headings.ts'
import type { Statement, Value } from './types.ts'

/** Many sheets take a year as 8,760 hours. */
const SLACK = 1e-3

/** The values are in one unit, and there is at least one. */
export function lawOfRow(values: readonly Value[]): Statement {
  const all = (parameter: Parameter): Value[] =>
    values.filter(({ column }) => column.parameter === parameter)
  const statements = [
    ...weibull(all('shape'), all('scale'), all('location')),
    ...all('rate').map(value => exponential(value, value.amount)),
    ...all('mttf').map(value => exponential(value, 1 / positive(value))),
    ...all('probability').map(constant)
  ]
  if (statements.length === 0) throw incomplete(values[0])
  const chosen = original(statements)
  return { ...chosen, others: statements.filter(statement => statement !== chosen) }
}

export function serviceOfRow(values: readonly Value[]): Service | undefined {
  if (values.length === 0) return undefined
  if (values.length === 1) return { [values[0].column.parameter]: positive(values[0]) }
  const problem = `${values.map(({ column }) => column.label).join(' and ')} are both filled in`
  const hint =
    'A failure is found either by a test or at once, so leave one blank. ' +
    'For a part with both kinds of failure, write two parts in series.'
  throw refusal('conflicting-keys', problem, hint)
}

/** The statement that the others were most likely worked out from. */
function original(statements: readonly Statement[]): Statement {
  if (statements[0].distribution === 'weibull') return statements[0]
  const roundsToAll = (one: Statement): boolean =>
    statements.every(other => gap(one, other) <= other.rounding + SLACK)
  return (
    statements.find(roundsToAll) ??
    statements.toSorted((one, other) => one.looseRounding - other.looseRounding)[0]
  )
}

export function gap(one: Statement, other: Statement): number {
  return one.size === other.size ? 0 : Math.abs(Math.log(one.size / other.size))
}

export function agree(one: Statement, other: Statement): boolean {
  if (one.size === 0 && other.size === 0) return true
  if ((one.distribution === 'constant') !== (other.distribution === 'constant')) return false
  // A Weibull has a mean life, but no one rate.
  if (one.distribution === 'weibull' && other.from.column.parameter === 'rate') return false
  return gap(one, other) <= one.looseRounding + other.looseRounding + SLACK
}

function roundingOf({ digits }: Value): Pick<Statement, 'rounding' | 'looseRounding'> {
  const figures = digits.replace(/e.*/i, '').replace(/\D/g, '').replace(/^0+/, '')
  const halfStep = (kept: string): number => (kept === '' ? 0 : 0.5 / Number(kept))
  const isWhole = /^\d+$|^\d{1,3}(\D\d{3})+$/.test(digits) && !digits.startsWith('0')
  const significant = isWhole ? figures.replace(/(?<=\d\d)0+$/, '') : figures
  return { rounding: halfStep(figures), looseRounding: halfStep(significant) }
}

function positive({ amount, column }: Value): number {
  if (amount > 0) return amount
  throw refusal(
    'out-of-range',
    `the number in ${column.label} is 0`,
    'Correct it, or leave it blank.'
  )
}

function exponential(from: Value, rate: number): Statement {
  const at: Law['at'] = time => chancesOfHazard(rate * time)
  const law = rate === 0 ? constantLaw(0) : { constant: false, at, definition: `rate ${rate}` }
  return { distribution: 'exponential', law, from, size: rate, ...roundingOf(from) }
}

function constant(from: Value): Statement {
  const { amount, column } = from
  if (amount > 1) {
    const hint = 'Correct it. For percentages, put % in the header or after each value.'
    throw refusal('not-a-probability', `the probability in ${column.label} is above 1`, hint)
  }
  const law = constantLaw(amount)
  return { distribution: 'constant', law, from, size: amount, ...roundingOf(from) }
}

function weibull(shapes: Value[], scales: Value[], locations: Value[]): Statement[] {
  for (const [first, second] of [shapes, scales, locations]) {
    if (second === undefined || second.amount === first.amount) continue
    const problem = `${first.column.label} and ${second.column.label} give different values`
    throw refusal('laws-disagree', problem, 'Correct one of them, or leave it blank.')
  }
  const location = locations.at(0)?.amount ?? 0
  if (scales.length === 0) {
    // Beside a rate, a shape of 1 and a location of 0 change nothing.
    if (shapes.length > 0 && shapes[0].amount !== 1) throw incomplete(shapes[0])
    if (location > 0) throw incomplete(locations[0])
    return []
  }
  const [from] = scales
  if (shapes.length === 0) throw incomplete(from)
  const shape = positive(shapes[0])
  const scale = positive(from)
  if (shape === 1 && location === 0) return [exponential(from, 1 / scale)]
  const at: Law['at'] = time => chancesOfHazard((Math.max(0, time - location) / scale) ** shape)
  const mean = location + scale * Math.exp(logGamma(1 + 1 / shape))
  const law = { constant: false, at, definition: `weibull ${shape} ${scale} ${location}` }
  return [{ distribution: 'weibull', law, from, size: 1 / mean, ...roundingOf(from) }]
}

function incomplete({ column }: Value): InputError {
  const problem = `${column.label} is filled in, but a Weibull law needs both a shape and a scale`
  return refusal('incomplete-law', problem, 'Give both, or leave this cell blank.')
}

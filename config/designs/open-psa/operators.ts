/** Open-PSA's arithmetic. A truth value is 1 or 0, and a random deviate stands for its mean. */

export interface Operator {
  readonly least: number
  readonly most: number
  readonly apply: (...values: number[]) => number
  /** Whether its arguments are quantities of one kind. */
  readonly alike?: boolean
}

type Apply = Operator['apply']

const between = (least: number, most: number, apply: Apply, alike = false): Operator => ({
  least,
  most,
  apply,
  alike
})
const exactly = (count: number, apply: Apply, alike = false): Operator =>
  between(count, count, apply, alike)
const atLeast = (least: number, apply: Apply, alike = false): Operator =>
  between(least, Infinity, apply, alike)
const folding = (step: (all: number, next: number) => number, alike = false): Operator =>
  atLeast(1, (...values) => values.reduce((all, next) => step(all, next)), alike)
const comparing = (holds: (one: number, other: number) => boolean): Operator =>
  exactly(2, (one, other) => Number(holds(one, other)), true)

const FUNCTIONS = [
  'abs',
  'acos',
  'asin',
  'atan',
  'cos',
  'cosh',
  'exp',
  'log',
  'log10',
  'sin',
  'sinh',
  'tan',
  'tanh',
  'sqrt',
  'ceil',
  'floor'
] as const

export const OPERATORS: ReadonlyMap<string, Operator> = new Map(
  Object.entries({
    ...Object.fromEntries(FUNCTIONS.map(name => [name, exactly(1, Math[name])])),
    pi: exactly(0, () => Math.PI),
    neg: exactly(1, value => -value),
    add: folding((sum, term) => sum + term, true),
    sub: folding((rest, term) => rest - term, true),
    mul: folding((product, factor) => product * factor),
    div: folding((quotient, divisor) => quotient / divisor),
    mod: exactly(2, (dividend, divisor) => Math.trunc(dividend) % Math.trunc(divisor), true),
    pow: exactly(2, Math.pow),
    min: folding(Math.min, true),
    max: folding(Math.max, true),
    mean: atLeast(1, (...all) => all.reduce((sum, value) => sum + value) / all.length, true),
    not: exactly(1, value => Number(value === 0)),
    and: atLeast(1, (...values) => Number(values.every(value => value !== 0))),
    or: atLeast(1, (...values) => Number(values.some(value => value !== 0))),
    eq: comparing((one, other) => one === other),
    df: comparing((one, other) => one !== other),
    lt: comparing((one, other) => one < other),
    gt: comparing((one, other) => one > other),
    leq: comparing((one, other) => one <= other),
    geq: comparing((one, other) => one >= other),
    ite: exactly(3, (condition, ifTrue, ifFalse) => (condition !== 0 ? ifTrue : ifFalse)),
    switch: atLeast(1, firstCase),
    'uniform-deviate': exactly(2, (low, high) => (low + high) / 2, true),
    'normal-deviate': exactly(2, mean => mean),
    // With three arguments the first is the mean. With two, they are those of the logarithm.
    'lognormal-deviate': between(2, 3, (...values) =>
      values.length === 3 ? values[0] : Math.exp(values[0] + values[1] ** 2 / 2)
    ),
    'gamma-deviate': exactly(2, (shape, scale) => shape * scale),
    'beta-deviate': exactly(2, (alpha, beta) => alpha / (alpha + beta)),
    histogram: atLeast(3, histogramMean)
  } satisfies Record<string, Operator>)
)

/** Conditions and values in turn, and then the value for no case. */
function firstCase(...values: number[]): number {
  for (let index = 0; index + 1 < values.length; index += 2)
    if (values[index] !== 0) return values[index + 1]
  return values[values.length - 1]
}

/** The lowest bound, and then each bin's upper bound and weight. */
function histogramMean(lowest: number, ...bins: number[]): number {
  let sum = 0
  let weights = 0
  let lower = lowest
  for (let index = 0; index < bins.length; index += 2) {
    const [upper, weight] = bins.slice(index, index + 2)
    sum += (weight * (lower + upper)) / 2
    weights += weight
    lower = upper
  }
  return sum / weights
}

/** Gauss–Legendre rules, and panels on which a log density is held as a polynomial. */
import { countAtMost } from '../component.ts'

/** P_degree(x) and P_(degree − 1)(x). */
function legendre(degree: number, x: number): [number, number] {
  let current = 1
  let previous = 0
  for (let n = 1; n <= degree; n++) {
    const next = ((2 * n - 1) * x * current - (n - 1) * previous) / n
    previous = current
    current = next
  }
  return [current, previous]
}

/** Ascending nodes in (0, 1), with weights that sum to 1. */
export function gaussLegendre(size: number): { node: number; weight: number }[] {
  return Array.from({ length: size }, (_, index) => {
    let x = -Math.cos((Math.PI * (index + 0.75)) / (size + 0.5))
    let slope = 0
    for (let step = 0; step < 5; step++) {
      const [value, previous] = legendre(size, x)
      slope = (size * (x * value - previous)) / (x * x - 1)
      x -= value / slope
    }
    return { node: (1 + x) / 2, weight: 1 / ((1 - x * x) * slope * slope) }
  })
}

export const PANEL_NODES = 10
const RULE = gaussLegendre(PANEL_NODES)
const NODES = RULE.map(({ node }) => node)
const LAST_TERMS = [PANEL_NODES - 2, PANEL_NODES - 1].map(degree =>
  RULE.map(({ node, weight }) => (2 * degree + 1) * weight * legendre(degree, 2 * node - 1)[0])
)

/** The polynomial that is 1 at the node `own` and 0 at the others, at x. */
function lagrangeWeight(own: number, x: number): number {
  let product = 1
  for (const other of NODES) if (other !== own) product = (product * (x - other)) / (own - other)
  return product
}

/**
 * For each half of a panel and each of its nodes, the Lagrange weights of the panel's own nodes.
 */
const TO_HALVES = [0, 0.5].map(offset =>
  NODES.map(target => NODES.map(own => lagrangeWeight(own, offset + target / 2)))
)

function dot(one: readonly number[], other: readonly number[]): number {
  let sum = 0
  for (let index = 0; index < one.length; index++) sum += one[index] * other[index]
  return sum
}

/** About how far a function is from the polynomial through its values at a panel's nodes. */
export const roughness = (values: readonly number[]): number =>
  Math.abs(dot(LAST_TERMS[0], values)) + Math.abs(dot(LAST_TERMS[1], values))

export class Panel {
  readonly nodes: readonly number[]
  readonly logDensities: readonly number[]
  /** Each node's share of the integral of the density. */
  readonly masses: readonly number[]
  readonly mass: number
  readonly start: number
  readonly width: number
  #halves: Panel[] | undefined

  constructor(start: number, width: number, logDensity: (x: number, node: number) => number) {
    this.start = start
    this.width = width
    this.nodes = NODES.map(node => start + width * node)
    this.logDensities = this.nodes.map(logDensity)
    this.masses = this.logDensities.map(
      (value, node) => Math.exp(value) * width * RULE[node].weight
    )
    this.mass = this.masses.reduce((sum, mass) => sum + mass)
  }

  /** By interpolation, so the density itself is not called again. */
  halves(): readonly Panel[] {
    this.#halves ??= TO_HALVES.map((weights, half) => {
      const start = this.start + (half * this.width) / 2
      return new Panel(start, this.width / 2, (_, node) => dot(weights[node], this.logDensities))
    })
    return this.#halves
  }
}

const MOST_HALVINGS = 12

/**
 * Panels that cover an interval, for a log density that peaks near 0. Less is asked of those far
 * below the peak.
 */
export function cover(
  logDensity: (x: number) => number,
  start: number,
  end: number,
  halvings = 0
): Panel[] {
  const panel = new Panel(start, end - start, x => Math.max(-1e4, logDensity(x)))
  const lowest = Math.min(...panel.logDensities)
  const highest = Math.max(...panel.logDensities)
  const widestRange = 10 - highest / 2
  const roughest = Math.min(0.01, 1e-5 * Math.exp(-highest / 4))
  const resolved = highest - lowest < widestRange && roughness(panel.logDensities) < roughest
  if (resolved || halvings === MOST_HALVINGS) return [panel]
  const middle = (start + end) / 2
  return [
    ...cover(logDensity, start, middle, halvings + 1),
    ...cover(logDensity, middle, end, halvings + 1)
  ]
}

const polynomial = (terms: readonly number[], x: number): number =>
  terms.reduceRight((sum, term) => sum * x + term, 0)

/**
 * For each power of x, from −1 to 1 across a panel, what each node's mass adds to the integral up to
 * x of the polynomial through the densities.
 */
const TO_INTEGRAL = ((): number[][] => {
  const ofNodes = RULE.map(({ node: own, weight }) => {
    let terms = [1 / (2 * weight)]
    for (const other of NODES.filter(node => node !== own)) {
      const before = terms
      terms = [...before, 0].map(
        (term, power) => ((before[power - 1] ?? 0) - (2 * other - 1) * term) / (2 * (own - other))
      )
    }
    const integral = [0, ...terms.map((term, power) => term / (power + 1))]
    return integral.with(0, -polynomial(integral, -1))
  })
  return ofNodes[0].map((_, power) => ofNodes.map(terms => terms[power]))
})()

/** The integral up to x of the density on adjoining panels, times a smooth factor. */
export function integralOf(
  panels: readonly Panel[],
  factor: (x: number) => number
): (x: number) => number {
  const starts = panels.map(panel => panel.start)
  let total = 0
  const integrals = panels.map(({ nodes, masses }) => {
    const weighted = masses.map((mass, node) => mass * factor(nodes[node]))
    const terms = TO_INTEGRAL.map(weights => dot(weights, weighted))
    terms[0] += total
    total += weighted.reduce((sum, mass) => sum + mass)
    return terms
  })
  return x => {
    const index = countAtMost(starts, x) - 1
    if (index < 0) return 0
    const across = (x - starts[index]) / panels[index].width
    if (across >= 1 && index === panels.length - 1) return total
    return polynomial(integrals[index], 2 * across - 1)
  }
}

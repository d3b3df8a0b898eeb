// Small random fault trees with negations and services, and their answers by brute force.
import fc from 'fast-check'

/** As the manufacturers of `site()` have them. */
export const RATES = { A: 0.2, B: 0.3, C: 0.4, own: 0.15 }
const PARTS = { A: ['a1', 'a2', 'a3'], B: ['b1', 'b2'], C: ['c1'], own: ['x1', 'x2'] }
const NAMES = Object.values(PARTS).flat()
export const TIMES = [0, 0.4, 1, 1.5, 2.25, 6]

const service = fc.record({
  duty: fc.constantFrom(1, 1, 0.5, 3),
  kind: fc.constantFrom(
    {},
    { exposure: 0.7 },
    { proofTest: 1 },
    { proofTest: 1.5, firstTest: 0.5 },
    { repair: 0.6 },
    { spares: 1 },
    { spares: 2, dormancy: 0.3 }
  ),
  isShared: fc.boolean()
})
const { gate } = fc.letrec(tie => ({
  input: fc.oneof({ maxDepth: 2 }, fc.constantFrom(...NAMES), tie('gate')),
  gate: fc.oneof(
    fc.tuple(fc.constantFrom('and', 'or', 'nand', 'xor'), tie('input'), tie('input')),
    fc.tuple(fc.constant('not'), tie('input'))
  )
}))

export const designs = fc
  .record({ gate, services: fc.array(service, { minLength: 8, maxLength: 8 }) })
  .map(({ gate, services }) => {
    const entries = []
    for (const [type, names] of Object.entries(PARTS))
      for (const [index, name] of names.entries()) {
        const { duty, kind, isShared } = services[NAMES.indexOf(name)]
        if (index > 0 && isShared) entries.at(-1).of.push(name)
        else entries.push({ type, of: [name], duty, ...kind })
      }
    // The last gate brings in every part.
    return { top: ['xor', gate, ['atleast', ...NAMES]], entries }
  })

function xmlOf(node) {
  if (typeof node === 'string') return `<basic-event name="${node}"/>`
  const [kind, ...inputs] = node
  return `<${kind}${kind === 'atleast' ? ' min="3"' : ''}>${inputs.map(xmlOf).join('')}</${kind}>`
}

export function filesOf({ top, entries }) {
  const law = `<exponential><float value="${RATES.own}"/><system-mission-time/></exponential>`
  const events = PARTS.own.map(
    name => `<define-basic-event name="${name}">${law}</define-basic-event>`
  )
  const tree = `<define-fault-tree name="t"><define-gate name="top">${xmlOf(top)}</define-gate></define-fault-tree>`
  const { A, B, C } = PARTS
  const service = entries.map(entry => ({ ...entry, type: undefined }))
  return {
    'tree.xml': `<opsa-mef>${tree}<model-data>${events.join('')}</model-data></opsa-mef>`,
    'design.yaml': JSON.stringify({
      faultTree: 'tree.xml',
      types: { A, B, C },
      rest: 'file',
      service
    })
  }
}

function occurs(node, down) {
  if (typeof node === 'string') return down.has(node)
  const [kind, ...inputs] = node
  const count = inputs.filter(input => occurs(input, down)).length
  const rules = {
    and: count === 2,
    or: count > 0,
    nand: count < 2,
    xor: count === 1,
    not: count === 0
  }
  return rules[kind] ?? count >= 3
}

/** The chance that so many of a pool's positions are down, by the power series of its chain. */
function poolDown(positions, { spares, dormancy = 0 }, hazard) {
  const rateOut = failures =>
    failures < spares ? positions + (spares - failures) * dormancy : positions + spares - failures
  let states = Array.from({ length: positions + spares + 1 }, (_, failures) =>
    Number(failures === 0)
  )
  for (let step = 0; step < 50; step++) {
    let term = states
    for (let power = 1; power < 20; power++) {
      const before = term
      const flow = failures => (before[failures] ?? 0) * rateOut(failures)
      term = before.map((_, at) => ((flow(at - 1) - flow(at)) * hazard) / 50 / power)
      states = states.map((chance, at) => chance + term[at])
    }
  }
  return [
    states.slice(0, spares + 1).reduce((sum, chance) => sum + chance),
    ...states.slice(spares + 1)
  ]
}

/** The chance that exactly this set of an entry's parts is down. */
function chanceOf(entry, count, time) {
  const { type, of, duty, exposure, proofTest, firstTest = proofTest, repair } = entry
  const rate = RATES[type] * duty
  if (entry.spares) {
    const sets = count === 0 || count === of.length ? 1 : of.length
    return poolDown(of.length, entry, rate * time)[count] / sets
  }
  let age = exposure ?? time
  for (let test = firstTest; test < time; test += proofTest) age = time - test
  const speed = rate + (repair ? 1 / repair : 0)
  const down = (rate / speed) * -Math.expm1(-speed * age)
  return down ** count * (1 - down) ** (of.length - count)
}

export function bruteForce({ top, entries }, time) {
  const chances = entries.map(entry => [0, 1, 2, 3].map(count => chanceOf(entry, count, time)))
  let failure = 0
  for (let state = 0; state < 2 ** NAMES.length; state++) {
    const down = new Set(NAMES.filter((_, part) => (state >> part) & 1))
    const ofEntries = entries.map(
      ({ of }, at) => chances[at][of.filter(name => down.has(name)).length]
    )
    if (occurs(top, down)) failure += ofEntries.reduce((product, chance) => product * chance)
  }
  return failure
}

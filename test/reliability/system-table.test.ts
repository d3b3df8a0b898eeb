import fc from 'fast-check'
import { expect, test } from 'vitest'
import { tableToEncrypt } from '../../node/job.ts'
import { errorBound, toProbabilities } from '../../protocol/fixed-point.ts'
import { planRun } from '../../protocol/planning/planner.ts'
import {
  alphaFactorShares,
  betaFactorShares,
  greekLetterShares,
  withCommonCauses
} from '../../reliability/common-cause.ts'
import { sumColumns } from '../../reliability/curve.ts'
import { binomial } from '../../reliability/inference/binomial.ts'
import { chancesOfHazard, constantLaw } from '../../reliability/law.ts'
import { atLeast, negate } from '../../reliability/structure/formula.ts'
import { reachable } from '../../reliability/structure/network.ts'
import { systemTable, variesWithTime } from '../../reliability/system-table.ts'
import { seededRandom } from '../../tools/seeded-random.ts'
import { runAllSteps } from '../../tools/steps.ts'

const TIMES = [1e-6, 0.7]
const MADE = ['A', 'B']
/**
 * A type with two rates has one or the other, for all its components: the simplest correlation that
 * a posterior brings.
 */
const RATES = { A: [0.3, 1.1], B: [0.6], inferred: [0.2, 2], sheet: [0.9] }
const SHARES = [
  members => betaFactorShares(members, 0.2),
  members => greekLetterShares(members, [0.3, 0.4].slice(0, members - 1)),
  members => alphaFactorShares(members, [0.7, 0.2, 0.1].slice(0, members))
]

const survivors = type => count =>
  TIMES.map(time =>
    RATES[type]
      .map(rate =>
        binomial(count, 1 / Math.expm1(rate * time)).map(value => value / RATES[type].length)
      )
      .reduce((sum, row) => sum.map((value, index) => value + row[index]))
  )

function randomDesign(seed) {
  const random = seededRandom(seed)
  const below = end => Math.floor(random() * end)
  const pick = list => list[below(list.length)]
  const names = (prefix, count) => Array.from({ length: count }, (_, index) => `${prefix}${index}`)
  const types = new Map(
    [
      ['A', names('a', 1 + below(3))],
      ['B', names('b', 1)],
      ['inferred', names('i', below(3))],
      ['sheet', names('d', below(2))]
    ].filter(([, list]) => list.length > 0)
  )
  const [ageing, constants] = [names('r', below(4)), names('k', below(3))]
  const laws = new Map([
    ...ageing.map(name => [name, { constant: false, at: time => chancesOfHazard(0.5 * time) }]),
    ...constants.map(name => [name, constantLaw(pick([0, 1, 1e-9, 0.3, 0.6, 0.85]))])
  ])
  const groups = [pick([...types.values(), ageing])]
    .filter(members => members.length > 1)
    .map(members => ({ members, shares: pick(SHARES)(members.length) }))
  const all = [...[...types.values()].flat(), ...laws.keys()]

  let logic, holds
  if (random() < 0.25) {
    const ends = ['s', 't', ...all]
    const links = Array.from({ length: 3 * all.length }, () => [pick(ends), pick(all)]).flatMap(
      link => [link, link.toReversed()]
    )
    logic = { network: { components: all, links } }
    holds = works =>
      reachable(
        links.filter(link => link.every(end => end === 's' || end === 't' || works(end))),
        's'
      ).has('t')
  } else {
    const leaf = name => ({
      formula: name,
      constant: constants.includes(name),
      holds: works => works(name)
    })
    // Unused parts are taken first, which makes modules. Reuse then ties some of them together.
    const [unused, seen] = [all.map(leaf).sort(() => random() - 0.5), all.map(leaf)]
    const negated = part =>
      part.constant && random() < 0.4
        ? { ...part, formula: negate(part.formula), holds: works => !part.holds(works) }
        : part
    while (unused.length > 1) {
      const inputs = [
        ...unused.splice(0, 2 + below(2)),
        ...(random() < 0.4 ? [pick(seen)] : [])
      ].map(negated)
      const needed = 1 + below(inputs.length)
      const gate = {
        formula: atLeast(
          needed,
          inputs.map(input => input.formula)
        ),
        constant: inputs.every(input => input.constant),
        holds: works => inputs.filter(input => input.holds(works)).length >= needed
      }
      unused.push(gate)
      seen.push(gate)
    }
    logic = { formula: unused[0].formula }
    holds = unused[0].holds
  }
  return { system: { logic, types, laws, causes: new Map() }, groups, holds }
}

/** Sums over every state of independent events, for each choice of the types' rates. */
function bruteForceFailure({ system: { types, laws }, groups, holds }, time) {
  const choices = [...types.keys()].reduce(
    (before, type) =>
      before.flatMap(rates => RATES[type].map(rate => ({ ...rates, [type]: rate }))),
    [{}]
  )
  const failures = choices.map(rates => {
    const failing = new Map([
      ...[...types].flatMap(([type, list]) =>
        list.map(name => [name, -Math.expm1(-rates[type] * time)])
      ),
      ...[...laws].map(([name, law]) => [name, law.at(time).failing])
    ])
    const events = [...failing]
      .filter(([name]) => !groups.some(({ members }) => members.includes(name)))
      .map(([name, chance]) => ({ struck: [name], chance }))
    for (const { members, shares } of groups) {
      for (let set = 1; set < 2 ** members.length; set++) {
        const struck = members.filter((_, index) => (set >> index) & 1)
        events.push({ struck, chance: shares[struck.length - 1] * failing.get(members[0]) })
      }
    }
    const from = (index, failed) => {
      if (index === events.length) return Number(!holds(name => !failed.includes(name)))
      const { struck, chance } = events[index]
      return (
        (chance > 0 ? chance * from(index + 1, [...failed, ...struck]) : 0) +
        (1 - chance) * from(index + 1, failed)
      )
    }
    return from(0, [])
  })
  return failures.reduce((sum, failure) => sum + failure) / choices.length
}

function tableOf({ system, groups }) {
  const whole = withCommonCauses(system, groups)
  const own = [...system.types.keys()]
    .filter(name => !MADE.includes(name))
    .map(name => ({
      name,
      independent: RATES[name].length === 1,
      constant: false,
      survivors: survivors(name)
    }))
  const { table } = systemTable(whole, { made: MADE, own, times: TIMES })
  const counts = MADE.map(type => whole.types.get(type).length)
  return { table, counts, made: MADE.map((type, index) => survivors(type)(counts[index])) }
}

test('random designs of every kind of part equal brute force, to the last digits of a tiny probability', () => {
  const met = { onePass: 0, timeByTime: 0, causes: 0, tiny: 0 }
  fc.assert(
    fc.property(fc.nat(), seed => {
      const design = randomDesign(seed)
      const { table, made } = tableOf(design)
      const { survival, failure } = sumColumns(table, made, TIMES.length)
      TIMES.forEach((time, index) => {
        const truth = bruteForceFailure(design, time)
        expect(Math.abs(failure[index] - truth)).toBeLessThanOrEqual(1e-9 * truth)
        expect(survival[index]).toBeCloseTo(1 - truth, 12)
      })
      met[table.signatures.length === 1 ? 'onePass' : 'timeByTime']++
      met.causes += design.groups.length
      met.tiny += Number(failure[0] > 0 && failure[0] < 1e-11)
    }),
    { seed: 10, numRuns: 400 }
  )
  expect(Math.min(...Object.values(met))).toBeGreaterThan(30)
})

test('under encryption they stay within the error bound', () => {
  const designs = [...Array(40).keys()]
    .map(randomDesign)
    .filter(design => design.groups.length > 0)
    .slice(0, 6)
  expect(designs.some(design => tableOf(design).table.signatures.length > 1)).toBe(true)
  for (const design of designs) {
    const { table, counts, made } = tableOf(design)
    const shape = {
      counts: counts.map(count => [count]),
      timeCount: TIMES.length,
      precision: 4,
      inHouse: variesWithTime(table)
    }
    const { failure } = toProbabilities(
      shape,
      runAllSteps(
        planRun(shape),
        tableToEncrypt(table),
        made.map(type => [type])
      )
    )
    TIMES.forEach((time, index) =>
      expect(Math.abs(failure[index] - bruteForceFailure(design, time))).toBeLessThanOrEqual(
        errorBound(shape)
      )
    )
  }
})

test("forty inferred types of the designer's own make no rows", () => {
  const pairs = Array.from({ length: 40 }, (_, index) => [`T${index}`, [`x${index}`, `y${index}`]])
  const formula = atLeast(41, ['a', ...pairs.map(([, pair]) => atLeast(1, pair))])
  const own = pairs.map(([name]) => ({
    name,
    independent: false,
    constant: false,
    survivors: survivors('inferred')
  }))
  const { table } = systemTable(
    {
      logic: { formula },
      types: new Map([['A', ['a']], ...pairs]),
      laws: new Map(),
      causes: new Map()
    },
    { made: ['A'], own, times: TIMES }
  )
  expect(table.signatures[1].working).toHaveLength(2)
  expect(table.signatures[1].working[1] / (1 - survivors('inferred')(2)[1][0]) ** 40).toBeCloseTo(
    1,
    12
  )
})

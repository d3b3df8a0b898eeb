import { isDeepStrictEqual } from 'node:util'
import { expect, it } from 'vitest'
import { Manufacturer } from '../../protocol/manufacturer.ts'
import { hopPlans } from '../../protocol/planning/plan.ts'
import { secretsOf } from '../../protocol/run-secrets.ts'
import { beamSearch } from '../../tools/disclosure/beam-search.ts'
import { meansFromBound } from '../../tools/disclosure/bound-search.ts'
import { play } from '../../tools/disclosure/coalitions.ts'
import { recordRun } from '../../tools/disclosure/recording.ts'
import { Experiment, loadBraking } from '../../tools/disclosure/experiment.ts'
import { tally } from '../../reliability/inference/life-data.ts'
import { summarise } from '../../reliability/inference/summaries.ts'
import { simulateBrakingTests } from '../../tools/example-data/braking-lifetimes.ts'
import { seededRandom } from '../../tools/seeded-random.ts'
import { shareRecovered } from '../../tools/disclosure/view.ts'

it("the attack that reads the counts off the paper's estimator fails on the smoothed one", async () => {
  const study = await loadBraking()
  const recovered = smoothing => {
    const experiment = new Experiment(study, 20, smoothing, 1)
    return shareRecovered(beamSearch(experiment.run(), 300, 1e-7), experiment.truth)
  }
  expect(recovered(0)).toBeGreaterThan(0.9)
  expect(recovered(5)).toBeLessThan(0.5)
})

it("the bound's steps place each type's first groups within a step of the grid", async () => {
  const view = new Experiment(await loadBraking(), 100, 5, 1).run()
  const tests = simulateBrakingTests(100, seededRandom(1))
  meansFromBound(view, 5).forEach((found, type) => {
    const lifetimes = tests.get(view.signature.types[type])
    const { groups } = summarise(
      tally(lifetimes.map(time => ({ time, failed: true, quantity: 1 }))),
      5
    )
    for (const group of [0, 1, 2])
      expect(Math.abs(found[group] - groups[group].time)).toBeLessThan(view.times[1] / 2)
  })
})

/** Uniform slots exceed this less than once in 10^9 runs. */
const UNIFORM_CHI_SQUARE = 160

it('under protocol 1 the designer and a manufacturer read the weights of those before it', async () => {
  const recording = recordRun(await loadBraking(), 1)
  expect(play(recording, [3]).fromSlots.exact).toBe(1)
  expect(play(recording, [2]).fromSlots.exact).toBeCloseTo(2 / 3, 1)
})

it("under protocol 2 the same attack needs the outsiders' keys or masks", async () => {
  const recording = recordRun(await loadBraking(), 2)
  for (const members of [[3], [0, 3], [1, 2]]) {
    const { fromSlots, fromCurve, chiSquare } = play(recording, members)
    expect(fromSlots.exact).toBeLessThan(0.03)
    expect(fromSlots.error).toBeGreaterThan(fromCurve.error)
    expect(chiSquare).toBeLessThan(UNIFORM_CHI_SQUARE)
  }
  for (const leak of ['lock', 'masks']) {
    const { fromSlots, chiSquare } = play(recording, [0, 3], leak)
    expect(fromSlots.exact).toBe(1)
    expect(chiSquare).toBeGreaterThan(UNIFORM_CHI_SQUARE)
  }

  // The masks that the study hands out are those drawn: each time's sum to their owner's noise.
  const { layout, plainPrimes } = recording.designer.plan
  for (const { masks, noise } of recording.manufacturers) {
    const sum = masks[0].slice(0, layout.packedRows).reduce((all, mask) => all + BigInt(mask), 0n)
    expect((sum - noise[0]) % BigInt(plainPrimes[0])).toBe(0n)
  }
})

it("one manufacturer's proof, with the evidence, opens nobody else's weights", async () => {
  const recording = recordRun(await loadBraking(), 2)
  const hops = hopPlans(recording.designer.plan)
  for (const [hop, { seed, lock, noise }] of recording.manufacturers.entries()) {
    // A proof has the seed, the weights and the table. The seed gives the rest of what a member holds.
    const secrets = secretsOf(hops[hop], seed)
    using again = new Manufacturer(hops[hop], [], secrets)
    expect(secrets.noise).toEqual(noise)
    if (lock) expect(isDeepStrictEqual(again.lockSecret(), lock)).toBe(true)
    const { fromSlots, chiSquare } = play(recording, [hop])
    expect(fromSlots.exact).toBeLessThan(0.03)
    expect(chiSquare).toBeLessThan(UNIFORM_CHI_SQUARE)
  }
})

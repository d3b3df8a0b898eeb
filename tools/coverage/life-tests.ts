/** Simulated life tests of known truths, and what the product makes of them. */
import { writeFile } from 'node:fs/promises'
import { DEFAULT_SMOOTHING } from '../../config/components/component-entry.ts'
import { type Component, loadComponent } from '../../config/components/component.ts'
import { FAMILIES, type FamilyName, type LogScale } from '../../reliability/inference/families.ts'
import { crossingAnywhere } from '../../reliability/inference/maximise.ts'
import { UNIFORM_PRIOR } from '../../reliability/inference/nonparametric.ts'
import type { Random } from '../seeded-random.ts'

export interface Truth extends LogScale {
  readonly family: 'weibull' | 'lognormal'
}

/** The time by which a share has failed. */
export function lifeOf({ family, location, spread }: Truth, share: number): number {
  const { logSurvival } = FAMILIES[family].standard(spread)
  const z = crossingAnywhere(value => Math.log(logSurvival(value) / Math.log1p(-share)), 1e-12)
  return Math.exp(location + spread * z)
}

export interface Plan {
  readonly units: number
  /** When a unit is taken off test, if it has not failed by then. */
  readonly withdrawal: (random: Random) => number
}

export type LifeTest = readonly { readonly time: number; readonly failed: boolean }[]

export function drawTest(truth: Truth, { units, withdrawal }: Plan, random: Random): LifeTest {
  return Array.from({ length: units }, () => {
    const life = lifeOf(truth, random())
    const end = withdrawal(random)
    return { time: Math.min(life, end), failed: life <= end }
  })
}

export type Method = 'smoothed' | FamilyName

/** By way of a data file, so that the model and its reach are those that an owner gets. */
export async function componentOf(
  test: LifeTest,
  method: Method,
  file: string
): Promise<Component> {
  const rows = test.map(({ time, failed }) => `${time},${failed ? 'failed' : 'suspended'}\n`)
  await writeFile(file, `time,state\n${rows.join('')}`)
  const entry = { data: file, place: { file, line: 1 } }
  if (method !== 'smoothed') return loadComponent({ ...entry, method })
  // An owner whose test has too few failures for a group is told to lower the smoothing.
  const failures = test.filter(unit => unit.failed).length
  const smoothing = failures > 0 ? Math.min(DEFAULT_SMOOTHING, failures) : DEFAULT_SMOOTHING
  return loadComponent({ ...entry, smoothing, prior: UNIFORM_PRIOR })
}

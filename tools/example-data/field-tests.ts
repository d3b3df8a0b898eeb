// The made-up truth behind the later examples' data: field tests in hours, which most units outlive.
import { sampleWeibull } from './braking-lifetimes.ts'
import { seededRandom } from '../seeded-random.ts'

const END_OF_TEST = 90_000
const SHARE_TAKEN_OUT_EARLY = 0.2

interface Truth {
  readonly units: number
  readonly shape: number
  readonly scale: number
}

const COOLING = {
  pump: { units: 80, shape: 1.8, scale: 130_000 },
  valve: { units: 150, shape: 1.3, scale: 220_000 },
  exchanger: { units: 30, shape: 2.5, scale: 140_000 }
}

const FIREWATER = {
  pump: { units: 120, shape: 1.7, scale: 190_000 },
  valve: { units: 200, shape: 1.4, scale: 240_000 }
}

const SAFETY_FUNCTION = { valve: { units: 160, shape: 1, scale: 400_000 } }

export const coolingExampleFiles = (): Map<string, string> => testFiles(COOLING, 2)
export const firewaterExampleFiles = (): Map<string, string> => testFiles(FIREWATER, 3)
export const safetyFunctionExampleFiles = (): Map<string, string> => testFiles(SAFETY_FUNCTION, 4)

/** The text of the bundled data files, by file name. */
function testFiles(truths: Record<string, Truth>, seed: number): Map<string, string> {
  const random = seededRandom(seed)
  return new Map(
    Object.entries(truths).map(([type, test]) => {
      const units = Array.from({ length: test.units }, () => {
        const lifetime = sampleWeibull(test, random)
        const takenOut = random() < SHARE_TAKEN_OUT_EARLY ? random() * END_OF_TEST : END_OF_TEST
        return {
          hours: Math.ceil(Math.min(lifetime, takenOut)),
          state: lifetime < takenOut ? 'F' : 'S'
        }
      })
      const early = units
        .filter(unit => unit.hours < END_OF_TEST)
        .sort((one, other) => one.hours - other.hours)
      const rows = [
        ...early.map(unit => `${unit.hours},${unit.state},1`),
        `${END_OF_TEST},S,${units.length - early.length}`
      ]
      return [`${type}.csv`, `hours,state,quantity\n${rows.join('\n')}\n`]
    })
  )
}

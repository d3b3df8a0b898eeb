/** Plays each coalition of the designer and some manufacturers, who all follow the protocol. */
import { isDeepStrictEqual } from 'node:util'
import type { TableStudy } from '../../config/study.ts'
import { attackCurve } from './curve-attack.ts'
import { playLayers, recordLayers } from './layers-coalitions.ts'
import { type Holdings, type Recording, recordRun, type Weights } from './recording.ts'
import { attackSlots, BINS } from './slot-attack.ts'

/** Of a guess at the outsiders' weights, over all of them and all times. */
interface Score {
  /** The share in which every weight is exactly right. */
  readonly exact: number
  /** The mean error in a component's survival probability. */
  readonly error: number
}

interface Outcome {
  readonly fromSlots: Score
  readonly fromCurve: Score
  readonly chiSquare: number
}

function survivalOf(weights: Float64Array): number {
  const total = weights.reduce((sum, weight) => sum + weight, 0)
  const working = weights.reduce((sum, weight, count) => sum + weight * count, 0)
  return total === 0 ? 0.5 : working / total / (weights.length - 1)
}

/** `leak` is a secret of the outsiders' that no coalition has, to show that the attack can work. */
export function play(
  { designer, manufacturers }: Recording,
  members: readonly number[],
  leak?: 'lock' | 'masks'
): Outcome {
  const pooled = manufacturers.map((holdings, hop): Holdings => {
    if (members.includes(hop)) return holdings
    return leak === undefined ? {} : { [leak]: holdings[leak] }
  })
  const score = (guesses: readonly Weights[]): Score => {
    const pairs = manufacturers.flatMap(({ weights }, hop) =>
      members.includes(hop) ? [] : weights.map((truth, time) => [truth, guesses[hop][time]])
    )
    const errors = pairs.map(([truth, guess]) => Math.abs(survivalOf(truth) - survivalOf(guess)))
    return {
      exact:
        pairs.filter(([truth, guess]) => isDeepStrictEqual(truth, guess)).length / pairs.length,
      error: errors.reduce((sum, error) => sum + error) / pairs.length
    }
  }
  const { weights, chiSquare } = attackSlots(designer, pooled)
  return { fromSlots: score(weights), fromCurve: score(attackCurve(designer, pooled)), chiSquare }
}

function properSubsets(count: number): number[][] {
  const hops = Array.from({ length: count }, (_, hop) => hop)
  return Array.from({ length: 2 ** count - 1 }, (_, bits) =>
    hops.filter(hop => ((bits >> hop) & 1) === 1)
  ).sort((one, other) => one.length - other.length)
}

const scoreText = ({ exact, error }: Score): string =>
  `${(100 * exact).toFixed(0).padStart(3)}% ${error.toFixed(5)}`

function printRow(name: string, ...cells: string[]): void {
  console.log(`  ${name.padEnd(34)}${cells.map(cell => cell.padStart(15)).join('')}`)
}

export async function reportCoalitions(study: TableStudy): Promise<void> {
  const { types } = study.table.signatures[0]
  const report = (recording: Recording, members: number[], leak?: 'lock' | 'masks'): void => {
    const { fromSlots, fromCurve, chiSquare } = play(recording, members, leak)
    const name = ['designer', ...members.map(hop => types[hop])].join(' ')
    const given = leak === undefined ? '' : `, given their ${leak === 'lock' ? 'keys' : 'masks'}`
    printRow(name + given, scoreText(fromSlots), scoreText(fromCurve), chiSquare.toFixed(0))
  }
  console.log(`Coalitions in the chain ${types.join(', ')}, on simulated tests.`)
  console.log("Of the outsiders' weights: the share exactly right, and the mean error in survival.")
  console.log(`Uniform slots give a χ² of ${BINS - 1} ± ${Math.sqrt(2 * (BINS - 1)).toFixed(0)}.`)
  console.log('With one manufacturer outside, the curve alone gives that one away.')
  for (const protocol of [1, 2] as const) {
    const recording = recordRun(study, protocol)
    printRow(`protocol ${protocol}`, 'from the slots', 'from the curve', 'χ²')
    for (const members of properSubsets(types.length)) report(recording, members)
    if (protocol === 1) continue
    report(recording, [types.length - 1], 'lock')
    report(recording, [], 'masks')
  }
  const recorded = await recordLayers()
  const reportLayers = (members: number[], isHandedAll = false): void => {
    const { weights, states } = playLayers(recorded, members, isHandedAll)
    const name = ['designer', ...members.map(hop => types[hop])].join(' ')
    const shares = [weights, states].map(share => `${(100 * share).toFixed(0)}%`)
    printRow(isHandedAll ? `${name}, given their keys` : name, ...shares)
  }
  printRow('layers', 'weights', 'states')
  for (const members of properSubsets(types.length)) reportLayers(members)
  reportLayers([0, 1], true)
}

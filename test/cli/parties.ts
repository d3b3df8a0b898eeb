import { appendFileSync, existsSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from 'vitest'
import { start } from '../support/cli.ts'
import { CHAIN, DESIGN, LIFE_TEST } from '../support/enrolment.ts'
import { largestDifference } from '../support/nodes.ts'
import { scratch } from '../support/scratch.ts'

export const JOIN_PADS = 'join out/pads.json --data P=test.csv --reply pads.json'
export const JOIN_MASTERS =
  'join out/masters.json --data M=test.csv --unit hours --reply masters.json'

/** Three parties with their homes in one folder, where every command is run. */
export function parties(chain = CHAIN) {
  const cwd = scratch({ 'design.yaml': DESIGN, 'chain.yaml': chain, 'test.csv': LIFE_TEST })
  const attempt = (home, line, input = '') => {
    const { child, ended } = start([...line.split(' '), '--home', home], { cwd, stdio: 'pipe' })
    child.stdin.end(input)
    return ended
  }
  const as = async (...command) => {
    const outcome = await attempt(...command)
    expect(outcome.code, outcome.stderr).toBe(0)
    return outcome
  }
  const at = (...path) => join(cwd, ...path)
  const expectTheCurve = async () => {
    const { stdout } = await as('carmaker', 'run chain.yaml --out results --json')
    const entry = '{ data: test.csv, unit: hours }'
    appendFileSync(at('chain.yaml'), `components: { P: ${entry}, M: ${entry} }\n`)
    const plain = JSON.parse((await as('carmaker', 'plain chain.yaml --json')).stdout)
    const result = JSON.parse(stdout)
    expect(largestDifference(result.survival, plain.survival)).toBeLessThan(result.errorBound)
    expect(existsSync(at('results', 'report.html'))).toBe(true)
    return result
  }
  return { at, as, attempt, expectTheCurve }
}

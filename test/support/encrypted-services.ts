import { join } from 'node:path'
import fc from 'fast-check'
import { expect } from 'vitest'
import { loadStudy } from '../../config/study.ts'
import { makeJob } from '../../node/job.ts'
import { largestDifference } from './nodes.ts'
import { bruteForce, designs, filesOf, TIMES } from './random-services.ts'
import { scratch } from './scratch.ts'

/** Runs random designs on the nodes of a `site()`. A low precision makes the error bound matter. */
export async function expectBruteForce({ designer, makers }, { seed, numRuns }) {
  const chain = makers.map(({ name, address }, hop) => ({ name, address, types: 'ABC'[hop] }))
  for (const [index, design] of fc.sample(designs, { seed, numRuns }).entries()) {
    const settings = { design: 'design.yaml', times: TIMES, precision: [2, 3, 6][index % 3], chain }
    const folder = scratch({ ...filesOf(design), 'chain.yaml': JSON.stringify(settings) })
    const result = await designer.node.run(makeJob(await loadStudy(join(folder, 'chain.yaml'))))
    const truth = TIMES.map(time => bruteForce(design, time))
    expect(largestDifference(result.failure, truth)).toBeLessThanOrEqual(result.errorBound)
  }
}

import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { firewaterExampleFiles } from '../../tools/example-data/field-tests.ts'
import { json, survseal } from '../support/cli.ts'
import { scratch } from '../support/scratch.ts'

test('goes from "example" to a report on real nodes, with no warning', async () => {
  const folder = scratch()
  const chain = join(folder, 'chain.yaml')
  await json('example', 'firewater', folder)
  for (const [name, text] of firewaterExampleFiles())
    expect(readFileSync(join(folder, name), 'utf8')).toBe(text)
  const { design } = await json('check', chain)
  expect(
    design.rest.parts + design.types.flatMap(type => type.components).length
  ).toBeGreaterThanOrEqual(50)
  expect(design.commonCauses).toHaveLength(2)

  const { code, stderr } = await survseal('simulate', chain, '--out', join(folder, 'out'))
  expect([code, stderr.includes('warning')]).toEqual([0, false])
  const [result, plain] = [
    JSON.parse(readFileSync(join(folder, 'out/result.json'), 'utf8')),
    await json('plain', chain)
  ]
  plain.failure.forEach((value, time) =>
    expect(Math.abs(result.failure[time] - value)).toBeLessThanOrEqual(result.errorBound)
  )
  expect(readFileSync(join(folder, 'out/report.html'), 'utf8')).toContain('detectors')
})

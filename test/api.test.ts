import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { component, InputError, plain, run, RunError, signature, startNode } from '../index.ts'
import { json, survseal } from './support/cli.ts'
import { scratch } from './support/scratch.ts'

it('starts nodes and runs between them', async () => {
  const folder = scratch({
    'design.yaml': 'types: { P: [a, b, c] }\nblocks: { atLeast: 2, of: [a, b, c] }'
  })
  const [chain, home] = [join(folder, 'chain.yaml'), join(folder, 'designer')]
  const designer = await startNode({ home, init: { name: 'designer' } })
  const maker = await startNode({
    home: join(folder, 'maker'),
    init: { name: 'maker', listen: ['/ip4/127.0.0.1/tcp/0'] }
  })
  const components = { P: { distribution: 'exponential', rate: Math.log(1 / 0.9) } }
  writeFileSync(
    chain,
    JSON.stringify({
      design: 'design.yaml',
      times: [1],
      precision: 4,
      chain: [{ name: 'maker', types: ['P'], address: maker.addresses[0] }],
      components
    })
  )
  try {
    await expect(run(chain, { home })).rejects.toSatisfy(
      error => error instanceof RunError && error.outcome === 'refused'
    )
    writeFileSync(
      join(folder, 'maker/node.yaml'),
      JSON.stringify({
        name: 'maker',
        listen: ['/ip4/127.0.0.1/tcp/0'],
        peers: [{ name: 'designer', id: designer.id, role: 'designer' }],
        components
      })
    )
    const result = await run(chain, { home })
    expect(Math.abs(result.survival[0] - 0.972)).toBeLessThanOrEqual(result.errorBound)
    expect(result.methods).toMatchObject([
      { manufacturer: 'maker', type: 'P', method: 'data sheet' }
    ])
  } finally {
    await Promise.all([designer.stop(), maker.stop()])
  }
  expect((await plain(chain)).survival[0]).toBeCloseTo(0.972, 14)
  expect((await component('P', { chain, times: [1] })).survival[0]).toBeCloseTo(0.9, 14)
  expect(await signature(join(folder, 'design.yaml'))).toEqual({
    types: ['P'],
    counts: [3],
    probability: [0, 0, 1, 1],
    warnings: []
  })
  await expect(component('P', { chain, times: [NaN] })).rejects.toBeInstanceOf(InputError)
})

it('copies an example that works, and never over a file', async () => {
  const folder = join(scratch(), 'new')
  await json('example', 'braking', folder)
  expect((await plain(join(folder, 'chain.yaml'))).times).toHaveLength(121)
  expect(await survseal('example', 'cooling', folder)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('there already')
  })
  expect(await survseal('example', '../..', folder)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('braking, cooling')
  })
})

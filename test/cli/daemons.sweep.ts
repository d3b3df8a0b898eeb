import { readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import { exampleChain } from '../../simulations/examples.ts'
import { daemon, json, survseal } from '../support/cli.ts'
import { largestDifference } from '../support/nodes.ts'
import { scratch } from '../support/scratch.ts'

const example = file => readFileSync(join(exampleChain('braking'), '..', file))
const TYPES = ['C', 'H', 'M', 'P']

describe('four daemons set up by hand', () => {
  const designer = scratch({ 'design.yaml': example('design.yaml') })
  const chain = join(designer, 'chain.yaml')
  let plain

  beforeAll(async () => {
    const homes = TYPES.map(type => scratch({ 'data.csv': example(`${type}.csv`) }))
    const [designerId, ...ids] = (
      await Promise.all(
        [designer, ...homes].map(home => json('init', '--name', 'party', '--home', home))
      )
    ).map(({ id }) => id)
    const daemons = await Promise.all(
      homes.map((home, hop) => {
        writeFileSync(
          join(home, 'node.yaml'),
          JSON.stringify({
            name: `maker of ${TYPES[hop]}`,
            listen: ['/ip4/127.0.0.1/tcp/0'],
            peers: [
              { name: 'carmaker', id: designerId, role: 'designer' },
              ...ids
                .filter(id => id !== ids[hop])
                .map(id => ({ name: id, id, role: 'manufacturer' }))
            ],
            components: { [TYPES[hop]]: { data: 'data.csv', unit: 'years' } }
          })
        )
        return daemon(home)
      })
    )
    plain = await json('plain', exampleChain('braking'))
    writeFileSync(
      chain,
      JSON.stringify({
        design: 'design.yaml',
        times: plain.times,
        unit: 'years',
        precision: 5,
        chain: TYPES.map((type, hop) => ({
          name: `maker of ${type}`,
          types: [type],
          address: daemons[hop].address
        })),
        components: { C: { data: 'not at hand.csv' } }
      })
    )
  })

  const expectTheCurve = result => {
    expect(Object.keys(result)).toEqual(
      expect.arrayContaining(['times', 'survival', 'failure', 'errorBound', 'bytes', 'seconds'])
    )
    expect(largestDifference(result.survival, plain.survival)).toBeLessThanOrEqual(
      result.errorBound
    )
    expect(largestDifference(result.failure, plain.failure)).toBeLessThanOrEqual(result.errorBound)
    expect(result.bytes).toBeLessThan(12e6)
  }

  it('serve a designer with no daemon, and send the bytes that check predicts', async () => {
    const { bytes, errorBound, manufacturers } = await json('check', chain, '--home', designer)
    expect(manufacturers.map(({ status }) => status)).toEqual(Array(4).fill('accepts'))
    const result = await json('run', chain, '--home', designer)
    expectTheCurve(result)
    expect(bytes / result.bytes).toBeCloseTo(1, 1)
    expect(errorBound).toBe(result.errorBound)
  })

  it("serve twice in a row through the designer's daemon, which only its owner can reach", async () => {
    const own = await daemon(designer)
    expectTheCurve(await json('run', chain, '--home', designer))
    expectTheCurve(await json('run', chain, '--home', designer))
    for (const file of ['identity.key', 'control.json', 'control.sock'])
      expect(statSync(join(designer, file)).mode & 0o777).toBe(0o600)
    expect(await survseal('node', '--home', designer)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('already running')
    })
    own.child.kill('SIGTERM')
    expect((await own.ended).code).toBe(0)
  })

  it('refuse a stranger with exit 3', async () => {
    const home = scratch()
    await json('init', '--name', 'stranger', '--home', home)
    expect(await survseal('run', chain, '--home', home)).toMatchObject({
      code: 3,
      stdout: '',
      stderr: expect.stringContaining('maker of C refused')
    })
  })
})

it('never overwrites a key or node.yaml', async () => {
  const home = scratch()
  const first = await json('init', '--name', 'one', '--home', home)
  expect(first.id).toMatch(/^12D3/)
  expect(await json('init', '--name', 'two', '--home', home)).toEqual(first)
  expect(readFileSync(join(home, 'node.yaml'), 'utf8')).toContain('"one"')
})

it.each([
  [['plain', 'missing.yaml'], 'missing.yaml'],
  [['node', '--home', scratch()], 'survseal init'],
  [['run', exampleChain('braking')], 'cylinders has no address'],
  [['simulate', '--jsno'], 'unknown option']
])('exits with 2 and no stack trace for %j', async (args, message) => {
  const { code, stdout, stderr } = await survseal(...args)
  expect({ code, stdout }).toEqual({ code: 2, stdout: '' })
  expect(stderr).toContain(message)
  expect(stderr).not.toMatch(/\n\s+at /)
})

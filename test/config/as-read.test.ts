import { join } from 'node:path'
import { expect, test } from 'vitest'
import { loadChain } from '../../config/chain.ts'
import { asReadSchema } from '../../config/components/as-read.ts'
import { componentAsRead, loadComponent } from '../../config/components/component.ts'
import { LIFE_TEST } from '../support/enrolment.ts'
import { scratch } from '../support/scratch.ts'

const FILES = {
  'test.csv': LIFE_TEST,
  'field.csv':
    'entry,last inspected,time,state\n0,100,300,F\n50,300,300,F\n20,,900,S\n0,500,700,F\n',
  'curve.csv': 'time,survival,reach\n0,1,tested\n900,0.8,tested\n2000,0.5,extrapolated\n'
}

test.each([
  '{ probability: 0.3% }',
  '{ distribution: exponential, rate: 0 }',
  '{ distribution: weibull, shape: 1.5, b10: 2000 h, location: 100 h }',
  '{ distribution: normal, mean: 900, sd: 100 }',
  '{ curve: curve.csv }',
  '{ data: test.csv, unit: hours }',
  '{ data: test.csv, smoothing: 0, prior: { alpha: 0.5, beta: 0.01 }, acceleration: 3 }',
  '{ data: test.csv, method: lognormal, sdlog: 0.7 }',
  '{ data: test.csv, method: gamma, fit: mle }',
  '{ data: field.csv, method: weibull }'
])('an auditor makes the same component of %s, with no sheet', async entry => {
  const chain = `design: d.yaml\ntimes: [1]\nchain: [{ name: m, types: P }]\ncomponents: { P: ${entry} }`
  const folder = scratch({ ...FILES, 'chain.yaml': chain })
  const own = await loadComponent(loadChain(join(folder, 'chain.yaml')).components.get('P'))
  const again = await componentAsRead(asReadSchema.parse(JSON.parse(own.asRead())), 'data.json')
  const factsOf = ({ model, method, smoothing, unit, timeless, reach }) => ({
    ...{ method, smoothing, unit, timeless, reach },
    counts: model.survivorCounts(2, [0, 700, 1900])
  })
  expect(factsOf(again)).toEqual(factsOf(own))
  expect(own.asRead()).not.toContain('.csv')
})

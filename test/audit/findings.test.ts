import { globSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { loadStudy } from '../../config/study.ts'
import { findingsIn } from '../../library/audit/findings.ts'
import { forecastRun } from '../../library/forecast.ts'
import { scratch } from '../support/scratch.ts'
import { noReference, referencePath } from '../support/reference.ts'

const MAKERS = ['C', 'H', 'M'].map(type => ({ name: `maker${type}`, types: [type] }))
const many = (stem, count) => Array.from({ length: count }, (_, at) => `${stem}${at}`)
const TYPES = { C: 'c*', H: 'h*', M: 'm*' }

async function studyOf(design, chain = {}, files = {}) {
  const folder = scratch({
    ...files,
    'design.yaml': JSON.stringify(design),
    'chain.yaml': JSON.stringify({ design: 'design.yaml', times: [1, 2], chain: MAKERS, ...chain })
  })
  return loadStudy(join(folder, 'chain.yaml'))
}

test('types that are drowned in redundancy leave another to decide alone', async () => {
  const series = count => ['c', { parallel: many('h', count) }, { parallel: many('m', count) }]
  const findings = async count =>
    findingsIn(await studyOf({ types: TYPES, blocks: { series: series(count) } })).findings
  expect(await findings(20)).toEqual([expect.stringContaining('makerC alone decides the curve,')])
  expect(await findings(3)).toEqual([])
})

test('so do types that hardly age', async () => {
  const service = [{ of: ['h', 'm'], duty: 1e-7 }]
  const study = await studyOf({ types: TYPES, blocks: { series: ['c', 'h', 'm'] }, service })
  expect(findingsIn(study).findings).toEqual([expect.stringContaining('makerC alone decides')])
})

const SWITCHED = {
  types: { ...TYPES, X: 'x' },
  blocks: { series: ['c', 'm', { parallel: ['h', 'x'] }, { parallel: ['h', 'c1'] }] }
}

test('an own part that steps between close times gives a finding', async () => {
  const chain = { times: [1, 1.000001, 2], components: { X: { curve: 'x.csv' } } }
  const files = { 'x.csv': 'time,survival\n0,1\n1,1\n1.000001,0\n' }
  const { findings, notes } = findingsIn(await studyOf(SWITCHED, chain, files))
  expect(findings).toEqual([expect.stringMatching(/sharply.*1 place, first from 1 to 1.000001\./)])
  expect(notes).toEqual([])
})

test('at a stated test, that is only a note', async () => {
  const chain = {
    times: [1, 1.000001],
    components: { X: { distribution: 'exponential', rate: 1 } }
  }
  const study = await studyOf({ ...SWITCHED, service: [{ of: 'x', proofTest: 1 }] }, chain)
  expect(findingsIn(study)).toEqual({
    findings: [],
    notes: [expect.stringContaining('proof test')]
  })
})

const examples = join(import.meta.dirname, '../../simulations/examples')

test.each(globSync('*/chain.yaml', { cwd: examples }))('%s has no finding', async file => {
  expect(findingsIn(await loadStudy(join(examples, file))).findings).toEqual([])
})

test('"pad: even" states the largest count for every type, and has its price', async () => {
  const design = { types: TYPES, blocks: { series: ['c', ...many('h', 12), ...many('m', 2)] } }
  const study = await studyOf(design, { pad: 'even', times: { from: 1, to: 2, count: 100 } })
  expect(study.made.flat().map(({ count }) => count)).toEqual([12, 12, 12])
  const { bytes, unpadded } = forecastRun(study)
  expect(unpadded.bytes).toBeLessThan(bytes)
})

// The other reference model has one manufacturer, which decides it alone.
test
  .skipIf(noReference)
  .each(['bscu', 'baobab1', 'das9207', 'edf9201', 'edfpa15b', 'jbd9601', 'reactor'])(
  'the reference model %s has no finding that a manufacturer is singled out',
  async model => {
    const { findings } = findingsIn(await loadStudy(referencePath('models', model, 'chain.yaml')))
    expect(findings.filter(text => /alone|sharply/.test(text))).toEqual([])
  }
)

// Designs cut into layers, with no encryption.
import { hash } from 'node:crypto'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { parse } from 'yaml'
import { plainCurve } from '../../config/plain.ts'
import { inLayers, loadStudy } from '../../config/study.ts'
import { findingsIn } from '../../library/audit/findings.ts'
import { plain } from '../../library/curves.ts'
import { forecastRun } from '../../library/forecast.ts'
import { exampleChain } from '../../simulations/examples.ts'
import { writePlant, writeWorkload } from '../../tools/workloads.ts'
import { LIFE_TEST } from '../support/enrolment.ts'
import { largestDifference } from '../support/nodes.ts'
import { bruteForce, designs, filesOf, RATES, TIMES } from '../support/random-services.ts'
import { noReference, referencePath } from '../support/reference.ts'
import { scratch } from '../support/scratch.ts'
import { studyOf } from '../support/study.ts'
import { savingsIn } from '../../library/savings.ts'

const many = (count, make) => Array.from({ length: count }, (_, at) => make(at))
const sheet = rate => ({ distribution: 'exponential', rate })
const refusalOf = files =>
  studyOf(files).then(
    () => expect.unreachable(),
    error => error
  )

function filesFor(design, chain = {}, makers = 1) {
  const types = Object.keys(design.types)
  return {
    'design.yaml': design,
    'test.csv': LIFE_TEST.replace(' (h)', ''),
    'chain.yaml': {
      design: 'design.yaml',
      times: [1, 2],
      chain: many(makers, maker => ({
        name: `maker${maker}`,
        types: types.filter((_, at) => at % makers === maker)
      })),
      components: Object.fromEntries(types.map(type => [type, sheet(0.1)])),
      ...chain
    }
  }
}

const pairsInSeries = count => ({
  types: Object.fromEntries(many(count, at => [`T${at}`, [`a${at}`, `b${at}`]])),
  blocks: { series: many(count, at => ({ parallel: [`a${at}`, `b${at}`] })) }
})

async function expectAgreement(study) {
  const layered = await inLayers(study)
  const [one, other] = await Promise.all(
    [study, layered].map(async of => (await plainCurve(of)).curve)
  )
  expect([study.mode, layered.mode, layered.measure]).toEqual(['table', 'layers', study.measure])
  expect(largestDifference(one.failure, other.failure)).toBeLessThan(1e-13)
  expect(largestDifference(one.bound?.failure ?? [0], other.bound?.failure ?? [0])).toBeLessThan(
    1e-13
  )
}

test('random trees with services and negations equal brute force', async () => {
  const components = Object.fromEntries([...'ABC'].map(type => [type, sheet(RATES[type])]))
  const chain = [
    { name: 'one', types: ['A', 'C'] },
    { name: 'two', types: 'B' }
  ]
  for (const design of fc.sample(designs, { seed: 7, numRuns: 40 })) {
    const settings = { design: 'design.yaml', times: TIMES, mode: 'layers', chain, components }
    const { failure } = await studyOf({ ...filesOf(design), 'chain.yaml': settings })
    expect(
      largestDifference(
        failure,
        TIMES.map(time => bruteForce(design, time))
      )
    ).toBeLessThan(1e-9)
  }
})

test('random blocks of tested types, with common causes, padding and bounds, equal their table', async () => {
  const parts = ['a1', 'a2', 'a3', 'b1', 'b2', 'b3', 'c1', 'c2', 'x1', 'x2']
  const group = fc.shuffledSubarray(parts, { minLength: 2, maxLength: 5 })
  const choices = fc.record({
    groups: fc.array(group, { minLength: 2, maxLength: 4 }),
    hasCause: fc.boolean(),
    isPadded: fc.boolean(),
    isServed: fc.boolean()
  })
  for (const { groups, hasCause, isPadded, isServed } of fc.sample(choices, {
    seed: 3,
    numRuns: 20
  })) {
    const voting = groups.map(of => ({ atLeast: Math.ceil(of.length / 2), of }))
    const design = {
      types: { A: 'a*', B: 'b*', C: 'c*', X: 'x*' },
      blocks: { parallel: [{ series: voting }, { atLeast: 8, of: parts }] },
      ...(hasCause && { commonCause: [{ of: 'a*', beta: 0.1 }] }),
      ...(isServed && {
        service: [
          { of: 'b1', duty: 2 },
          { of: 'c1', exposure: 700 }
        ]
      })
    }
    const data = 'test.csv'
    const chain = {
      times: [0, 500, 1500],
      confidence: 0.9,
      chain: [
        { name: 'one', types: ['A', 'B'] },
        { name: 'two', types: 'C' }
      ],
      components: { A: { data }, B: { data, method: 'exponential' }, C: { data }, X: { data } },
      ...(isPadded && { pad: { A: 6, B: 4 } })
    }
    await expectAgreement(await studyOf(filesFor(design, chain)))
  }
})

test('random plants of data sheets give the same curve, whichever types are independent', async () => {
  const train = fc.shuffledSubarray([...'ABC'], { minLength: 1 })
  const stage = fc.record({ train, trains: fc.integer({ min: 1, max: 4 }) })
  const plants = fc.record({
    stages: fc.array(stage, { minLength: 2, maxLength: 4 }),
    independent: train
  })
  for (const { stages, independent } of fc.sample(plants, { seed: 5, numRuns: 40 })) {
    const series = stages.map(({ train, trains }, at) => ({
      atLeast: Math.ceil(trains / 2),
      of: many(trains, line => ({ series: train.map(type => `${type}${at}-${line}`) }))
    }))
    const design = {
      types: { A: 'A*', B: 'B*', C: 'C*' },
      blocks: { series: [...series, 'A9', 'B9', 'C9'] }
    }
    await expectAgreement(await studyOf(filesFor(design, { independent })))
  }
})

test('the water works is its stages in series', async () => {
  const study = await loadStudy(exampleChain('plant'))
  const [intake, filter, dosing, supply] = ['intake', 'filter', 'dosing', 'supply'].map(stage =>
    [...study.chain.components]
      .filter(([type]) => type.startsWith(stage))
      .reduce(
        (up, [, { parameters }]) => up * Math.exp(-((2 / parameters.scale) ** parameters.shape)),
        1
      )
  )
  const [voted, paired] = [up => 3 * up ** 2 - 2 * up ** 3, up => 1 - (1 - up) ** 2]
  const { times, survival } = (await plainCurve(study)).curve
  expect(survival[times.indexOf(2)]).toBeCloseTo(
    voted(intake) * paired(filter) * paired(dosing) * voted(supply),
    14
  )
})

test.each(['braking', 'cooling', 'firewater', 'safety-function'])(
  '%s equals its table',
  async name => {
    await expectAgreement(await loadStudy(exampleChain(name)))
  }
)

test('an independent type is on its mean curve, and the result says so', async () => {
  const design = { types: { A: 'a*' }, blocks: { parallel: many(7, at => `a${at}`) } }
  const outcomeWith = async changes => {
    const files = filesFor(design, {
      mode: 'layers',
      times: [1500],
      components: { A: { data: 'test.csv' } },
      ...changes
    })
    return plain((await studyOf(files)).chain.file, {}, { onWarning: () => {} })
  }
  const single = { types: { A: 'a' }, blocks: 'a' }
  const [ofOne] = (
    await studyOf(filesFor(single, { times: [1500], components: { A: { data: 'test.csv' } } }))
  ).failure
  const [together, apart] = [await outcomeWith({}), await outcomeWith({ independent: 'A' })]
  expect(apart.failure[0] / ofOne ** 7).toBeCloseTo(1, 10)
  expect(together.failure[0]).toBeGreaterThan(2 * apart.failure[0])
  const says = ({ diagnostics }) => diagnostics.some(({ code }) => code === 'taken-as-independent')
  expect([says(together), says(apart)]).toEqual([false, true])
})

describe('the mode', () => {
  test.each([
    ['few types', 4, 2, 'table'],
    ['too many rows', 15, 5, 'layers'],
    ['eleven manufacturers', 11, 11, 'layers'],
    ['200 types', 200, 20, 'layers']
  ])('for %s', async (_, types, makers, mode) => {
    const study = await studyOf(filesFor(pairsInSeries(types), {}, makers))
    expect(study.mode).toBe(mode)
    expect(study.survival[0]).toBeCloseTo((1 - Math.expm1(-0.1) ** 2) ** types, 12)
  })

  test('is offered where the table is asked for and refused', async () => {
    const error = await refusalOf(filesFor(pairsInSeries(15), { mode: 'table' }))
    expect(error).toMatchObject({
      code: 'table-too-large',
      hint: expect.stringContaining('mode: layers')
    })
  })

  test('"table" refuses an eleventh manufacturer', async () => {
    const error = await refusalOf(filesFor(pairsInSeries(11), { mode: 'table' }, 11))
    expect(error.problem).toContain('the most for a table is 10')
  })

  test('is advised only where layers send much less', async () => {
    const adviceFor = async components => {
      const study = await loadStudy(
        writeWorkload(scratch(), { manufacturers: 6, components, times: 100 })
      )
      return savingsIn(study, forecastRun(study))
    }
    expect(await adviceFor(2)).toEqual([])
    expect(await adviceFor(7)).toMatchObject([{ code: 'layers-cheaper', fix: { mode: 'layers' } }])
  })

  test('makes "independent" a warning where it is a table', async () => {
    const { warnings } = await studyOf(filesFor(pairsInSeries(2), { independent: 'T0' }))
    expect(warnings).toMatchObject([{ code: 'unused-entry' }])
  })
})

describe('refusals', () => {
  const layers = { mode: 'layers' }
  const pooled = { ...pairsInSeries(2), service: [{ of: ['a0', 'b0'], spares: 1 }] }
  test.each([
    [pairsInSeries(201), {}, 1, /201 types and services, and the limit is 200/],
    [pairsInSeries(21), {}, 21, /21 manufacturers, and the most is 20/],
    [pairsInSeries(2), { independent: 'T9' }, 1, /"T9", which is no type/],
    [pooled, { ...layers, independent: 'T0' }, 1, /share spares/],
    [
      pairsInSeries(200),
      { times: { from: 0, to: 1, count: 9000 }, confidence: 0.9 },
      1,
      /at most 8192 times/
    ]
  ])('%#', async (design, chain, makers, pattern) => {
    expect((await refusalOf(filesFor(design, chain, makers))).message).toMatch(pattern)
  })

  test('a signature has no layers', async () => {
    const files = {
      ...filesFor({ types: { A: [] } }, layers),
      'design.yaml': { signature: 's.csv' },
      's.csv': 'A,Probability\n0,0\n1,1\n'
    }
    expect((await refusalOf(files)).message).toMatch(/no structure to cut into layers/)
  })

  const scattered = {
    types: { ...Object.fromEntries(many(14, at => [`T${at}`, `t${at}`])), V: 'v*' },
    blocks: { series: many(14, at => ({ parallel: [`t${at}`, `v${at}`] })) }
  }
  const crowded = { types: { V: 'v*' }, blocks: { series: many(1100, at => `v${at}`) } }
  const everywhere = {
    types: { ...scattered.types, W: 'w*' },
    blocks: { series: many(14, at => ({ atLeast: 2, of: [`t${at}`, `v${at}`, `w${at}`] })) }
  }
  test('scattered types are named, and making them independent mends it', async () => {
    const { fix } = await refusalOf(filesFor(everywhere, layers))
    expect(fix.independent.toSorted()).toEqual(['V', 'W'])
    const down = -Math.expm1(-0.1)
    const { survival } = await studyOf(filesFor(everywhere, { ...layers, ...fix }))
    expect(survival[0]).toBeCloseTo((1 - 3 * down ** 2 + 2 * down ** 3) ** 14, 12)
  })

  const stages = count => ({
    types: {
      ...Object.fromEntries(many(count, at => [`T${at}`, `t${at}-*`])),
      V: 'v*',
      W: 'w*',
      X: 'x*'
    },
    blocks: {
      series: many(count, at => ({
        atLeast: 2,
        of: many(3, train => ({ series: [...'tvwx'].map(kind => `${kind}${at}-${train}`) }))
      }))
    }
  })
  test("independent parts share a layer within each subsystem, so that a plant's layers stay few", async () => {
    const { diagram, survival } = await studyOf(filesFor(stages(30), { independent: [...'VWX'] }))
    const up = Math.exp(-0.4)
    expect(survival[0]).toBeCloseTo((3 * up ** 2 - 2 * up ** 3) ** 30, 14)
    expect(diagram.layers.length).toBeLessThan(130)
    expect(diagram.width).toBeLessThanOrEqual(8)
  })

  test('a run that is only made large by scattered types gets a note', async () => {
    const design = {
      types: { ...scattered.types },
      blocks: { atLeast: 12, of: scattered.blocks.series }
    }
    const study = await studyOf(filesFor(design, layers))
    const notes = await savingsIn(study, forecastRun(study))
    expect(notes).toMatchObject([{ code: 'independent-cheaper', fix: { independent: ['V'] } }])
  })

  test('too many parts are refused before the design is compiled', async () => {
    expect((await refusalOf(filesFor(crowded, layers))).message).toMatch(/1100 encrypted weights/)
  })
})

test('an audit finds a design in layers that leans on one manufacturer, and nothing in a plant', async () => {
  const leaning = {
    types: { C: 'c', H: 'h*', U: 'u' },
    blocks: { series: ['c', { parallel: [...many(20, at => `h${at}`), { series: ['h0', 'u'] }] }] }
  }
  const { findings } = findingsIn(await studyOf(filesFor(leaning, { mode: 'layers' }, 3)))
  expect(findings[0]).toContain('maker0 alone decides the curve')
  expect(findingsIn(await loadStudy(writePlant(scratch(), 20))).findings).toEqual([])
})

test('the order and the states stay as they are, since an audit must find the same layers', async () => {
  const studies = [writePlant(scratch(), 20), exampleChain('firewater'), exampleChain('braking')]
  const outlines = []
  for (const file of studies) {
    const { diagram } = await inLayers(await loadStudy(file))
    outlines.push(
      diagram.layers.map(({ type, entries }) => [
        type,
        entries.map(({ working, to, from }) => [working, to, from])
      ])
    )
  }
  expect(hash('sha256', JSON.stringify(outlines)).slice(0, 16)).toMatchInlineSnapshot(
    `"51e14cbcc14ef9a9"`
  )
})

describe.skipIf(noReference)("other programs' answers", () => {
  const rowsOf = (...path) =>
    readFileSync(referencePath(...path), 'utf8')
      .trim()
      .split('\n')
      .slice(1)
      .map(line => line.split(','))

  test.each(['duplex-rack', 'plant', 'twelve-makers'])('%s', async name => {
    const study = await loadStudy(referencePath('many-types', name, 'chain.yaml'))
    const expected = rowsOf('many-types', name, 'expected.csv').map(([, failure]) =>
      Number(failure)
    )
    expect(largestDifference((await plainCurve(study)).curve.failure, expected)).toBeLessThan(1e-11)
  })

  test.each(['chinese', 'baobab2', 'das9202', 'das9204'])(
    '%s, with every event secret',
    async name => {
      const faultTree = referencePath('fault-trees', `${name}.xml`)
      const events = [
        ...readFileSync(faultTree, 'utf8').matchAll(/define-basic-event name="(\w+)"/g)
      ].map(match => match[1])
      const types = Object.fromEntries(events.map(event => [`T${event}`, event]))
      const components = Object.fromEntries(
        events.map(event => [`T${event}`, { probability: 0.01 }])
      )
      const { failure } = await studyOf(filesFor({ faultTree, types }, { components }, 3))
      const [, , expected] = rowsOf('fault-trees', 'expected.csv').find(([tree]) => tree === name)
      expect(failure[0] / Number(expected)).toBeCloseTo(1, 4)
    }
  )

  test('every system', async () => {
    for (const name of readdirSync(referencePath('systems'))) {
      const file = part => referencePath('systems', name, part)
      const types = Object.keys(parse(readFileSync(file('design.yaml'), 'utf8')).types)
      const curve = rowsOf('systems', name, 'curve.csv')
      const chain = {
        design: file('design.yaml'),
        mode: 'layers',
        times: curve.map(([time]) => Number(time)),
        chain: types.map(type => ({ name: `maker of ${type}`, types: type })),
        components: Object.fromEntries(
          types.map(type => [type, { data: file(`${type}.csv`), smoothing: 0 }])
        )
      }
      const { survival } = await studyOf({ 'chain.yaml': chain })
      expect(
        largestDifference(
          survival,
          curve.map(([, value]) => Number(value))
        )
      ).toBeLessThan(1e-11)
    }
  })

  test.each(['models', 'services'])('every study of %s equals its table', async kind => {
    const studies = readdirSync(referencePath(kind), { withFileTypes: true }).filter(entry =>
      entry.isDirectory()
    )
    // The first of these is too wide for layers, and the other two take seconds.
    const isLarge = ({ name }) => ['edfpa15b', 'jbd9601', 'das9207'].includes(name)
    for (const { name } of studies.filter(study => !isLarge(study)))
      await expectAgreement(await loadStudy(join(referencePath(kind, name), 'chain.yaml')))
  })
})

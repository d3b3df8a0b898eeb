import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import * as z from 'zod'
import { readLifeData } from '../../config/readers/life-data/reader.ts'
import { lifeDataKeys } from '../../config/readers/life-data/keys.ts'
import { FAMILIES } from '../../reliability/inference/families.ts'
import { maximumLikelihood } from '../../reliability/inference/parametric.ts'
import { diagnosticText } from '../../reliability/diagnostic.ts'
import { InputError } from '../../reliability/input-error.ts'
import { noReference, referencePath } from '../support/reference.ts'
import { scratch } from '../support/scratch.ts'

const entryOf = yaml =>
  z
    .object({ ...lifeDataKeys, unit: z.string().default('hours') })
    .parse(parse(`{ ${yaml} }`, { schema: 'failsafe' }))
/** In a text, ¶ ends a line. */
const saved = text => join(scratch({ data: text.replaceAll('¶', '\n') }), 'data')
const read = (text, yaml = '') => readLifeData(saved(text), entryOf(yaml))

/** What the owner is told: the warnings, or the refusal. */
const messageOf = (file, yaml = '') =>
  readLifeData(file, entryOf(yaml)).then(
    ({ warnings }) => warnings.map(diagnosticText).join('\n').replaceAll(file, ''),
    error => {
      expect(error).toBeInstanceOf(InputError)
      return `${error.problem} | ${error.hint}`
    }
  )

function listed({ times, failed, withdrawn, intervals, entries }) {
  const some = (text, count) => (count === 0 ? [] : [count === 1 ? text : `${text}×${count}`])
  return [
    ...intervals.flatMap(({ after, by, failed }) => some(`${after}-${by}`, failed)),
    ...[...times].flatMap((time, i) => [
      ...some(time, failed[i]),
      ...some(`${time}+`, withdrawn[i])
    ]),
    ...[...entries.times].flatMap((time, i) => some(`in@${time}`, entries.units[i]))
  ].join(' ')
}

test.each([
  ['Start,End,Freq¶*,10,2¶10,20,5¶20,*,9', '0-10×2 10-20×5 20+×9'],
  ['Time Left,Time Right¶,10¶15,15¶20,', '0-10 15 20+'],
  ['left,right¶NA,10¶10,20¶20,Inf', '0-10 10-20 20+'],
  ['lower,upper,event,count¶0,1,Left,4¶1,2,Interval,2¶3,3,Right,95', '0-1×4 1-2×2 3+×95'],
  ['hours,event,count¶400,Right,39¶900,Left,4', '0-900×4 400+×39'],
  ['Last Inspected,State F or S,State End Time¶0,F,100¶100,F,200¶200,S,200', '0-100 100-200 200+'],
  ['Hours¶<500¶500-1000¶(1000..1500]¶>1500', '0-500 500-1000 1000-1500 1500+'],
  ['Hours,Found failed,Suspended¶500,4,0¶900,3,8', '500×4 900×3 900+×8'],
  ['Entry age,Age,Failed¶5,20,1¶0,9,0', '9+ 20 in@5'],
  ['Hours,State,,Beta,2.1¶120,F,,Eta,470¶340,F¶500,S', '120 340 500+'],
  ['Cycles (k)¶1.1¶2', '1100 2000', 'unit: cycles'],
  ['Cycles (k)¶1.1¶2', '1.1 2', 'unit: 1000 cycles'],
  ['megacycles¶17.88', '17880000', 'unit: cycles'],
  ['Life (thousands)¶17', '17000', 'unit: km'],
  ['Time (h:mm)¶120:30¶36:00', '2160 7230', 'unit: minutes'],
  [
    'Installed,Removed¶13/01/2020,02/02/2020¶01/03/2020,',
    '20 30+',
    'unit: days, observedUntil: 2020-03-31'
  ],
  ['Installed,Removed¶2020-01-01,¶2020-01-02,', '24+ 48+', 'observedUntil: 2020-01-03'],
  [
    'In,Out,Why¶2020-01-01,2020-01-15,worn¶2020-01-01,2020-01-08,sold',
    '1+ 2',
    'unit: weeks, columns: { installed: in, removed: OUT }, states: { failed: worn, suspended: sold }'
  ],
  ['Hours,Failed¶10,1¶20,0', '10+ 20', 'states: { failed: 0 }'],
  ['Hours,Result¶10,cracked¶20,OK', '0-10 20+', 'states: { leftCensored: cracked }'],
  [
    'Hours,State,,Hours,State¶10,F,,30,F¶,,,50,S',
    '10',
    'columns: { time: A, state: B }, ignore: [D, E]'
  ]
])('reads %j as %s, with no warning', async (text, expected, yaml) => {
  const { data, warnings } = await read(text, yaml)
  expect([listed(data), warnings]).toEqual([expected, []])
})

test.each([
  ['Hours,Oven¶4711,85¶4712,85¶4713,150¶4714,150', 'where: { Oven: 85 }', '4711 4712'],
  ['Hours,"Rig, #"¶4711,a: b¶4712,a: b¶4713,c', 'where: { "Rig, #": "a: b" }', '4711 4712'],
  ['Hours,Rig¶4711,a¶4712,a¶4713,c', 'ignore: [Rig]', '4711 4712 4713'],
  ['A¶Hours,State¶4711,F¶¶B¶Hours,State¶4712,S', 'where: { table: 1 }', '4711'],
  ['Hours,State¶4711,F¶¶Part B¶4712,S', 'where: { table: [1, 2] }', '4711 4712+'],
  ['Hours,Status¶4711,Failed¶4712,Complete', 'states: { suspended: [Complete] }', '4711 4712+'],
  ['Hours,Status¶4711,Removed¶4712,Running', 'states: { failed: [Removed] }', '4711 4712+'],
  ['Time,Censor¶4711,0¶4712,1', 'states: { failed: [0], suspended: [1] }', '4711 4712+'],
  ['Time,Censored¶4711,¶4712,x', 'states: { failed: [""], suspended: [x] }', '4711 4712+'],
  ['Number,Hours¶1,4711¶2,4712¶3,4713', 'ignore: [Number]', '4711 4712 4713'],
  ['Hours,State,No.¶4711,F,2¶4712,S,70', 'columns: { quantity: No. }', '4711×2 4712+×70'],
  [
    'Age,Failed,Seen¶4711,1,2000¶4712,0,3000',
    'columns: { entry: Seen }',
    '4711 4712+ in@2000 in@3000'
  ],
  ['start,stop,event¶0,4711,1¶5,4712,0', 'columns: { entry: start }', '4711 4712+ in@5'],
  [
    'Hours,Failures,Unfailed¶4711,1,76¶4712,2,74',
    'columns: { surviving: Unfailed }',
    '4711 4712×2 4712+×74'
  ],
  ['Hours,Failures¶4711,5¶4712,2', 'columns: { time: Hours, quantity: Failures }', '4711×5 4712×2'],
  ['Unit,Hours¶U1,4711¶U2,4712¶Typical,9¶P90,8', 'ignore: [lines 4-5]', '4711 4712'],
  ['Sample size,50¶Hours¶4711', 'ignore: [line 1]', '4711'],
  [
    'Serial,Hours,State¶a,4711,S¶b,4711,S¶a,4712,F¶b,4712,S',
    'ignore: [Serial]',
    '4711+×2 4712 4712+'
  ]
])('of %j, offers %s, which settles it', async (text, line, expected) => {
  const message = await messageOf(saved(text))
  expect(message).toContain(`\`${line}\``)
  expect(message).not.toMatch(/471/)
  const { data, warnings } = await read(text, line)
  expect([listed(data), warnings]).toEqual([expected, []])
})

test('titles that the owner has skipped still part the tables', async () => {
  const text = 'Hours,State¶Maker A,¶4711,F¶Maker B,¶4712,S'
  const skipped = 'ignore: [line 2, line 4]'
  expect(await messageOf(saved(text), skipped)).toContain('`where: { table: 1 }`')
  const { data, warnings } = await read(text, `${skipped}, where: { table: 2 }`)
  expect([listed(data), warnings]).toEqual(['4712+', []])
})

test.each([
  ['Year,State¶2014,F¶2016,S', 'unit: years', /calendar years/],
  ['Time¶44100¶44300¶44800', 'unit: days', /numbers for dates/],
  ['Installed,Removed¶01/02/2020,03/04/2021', '', /day or the month first/],
  ['Installed,Removed¶2020-01-01,2020-02-01¶2020-01-01,', '', /observedUntil/],
  ['Installed,Removed¶2020-03-01,2020-02-01', '', /is before the date/],
  ['Installed,Removed¶2020-01-01,2020-02-01', 'unit: cycles', /unit of time/],
  ['Hours,Lot¶10,a¶20,¶30,b', 'where: { Lot: a }', /leaves out line 3/],
  ['Hours,Article¶10,K-7', 'where: { Artcle: K-7 }', /Did you mean "Article"/],
  ['Hours,Article¶10,K-7', 'where: { Article: K-8 }', /no row has it/],
  ['Hours,Entry age¶10,20', 'columns: { entry: Entry age }', /not before/],
  ['Hours,State,Mode¶10,F,wear¶20,S,¶30,F,wear', '', /^(?!.*where).*state: Mode/],
  ['Hours (x50)¶10', '', /factor/],
  ['log(hours)¶2.1', '', /"log" in its heading/],
  ['Hours¶120¶340¶900¶900¶900', '', /share the last time/],
  ['Hours¶120¶340¶410¶560¶¶2.1', '', /sets line 7 apart/],
  ['Serial,Hours,State¶U1,120,F¶U2,340,F¶U3-U50,500,S', '', /names several units/],
  ['Hours,State,Unit¶100,F,1¶200,F,2¶300,S,47', '', /quantity: Unit/],
  ['Hours,State¶120,F¶500,S¶# 48 more survived', '', /may have no row/],
  ['Hours,Failed,Suspended¶100,3,0¶300,2,5¶Total,5,45', '', /total is more/],
  ['Hours,Total failed,Suspended¶100,1,0¶200,3,0¶300,4,20', '', /running total/],
  ['Hours,Cumulative failures,Suspended¶100,1,0¶300,4,20', '', /running total/],
  ['Hours,Start time¶1484,08:00¶2288,08:00', '', /"Start time"\) is not used/]
])('of %j with %j, names the cause', async (text, yaml, pattern) => {
  expect(await messageOf(saved(text), yaml)).toMatch(pattern)
})

test('a group, an index, a running total or a summary never changes the result in silence', async () => {
  const name = fc.stringMatching(/^[QZXJ][aeiou][qzxj]{2,5}$/)
  const unit = fc.record({ time: fc.integer({ min: 100, max: 99_999 }), failed: fc.boolean() })
  const units = fc.array(unit, { minLength: 4, maxLength: 25 })
  const shape = fc.record({
    hasStates: fc.boolean(),
    hasLabels: fc.boolean(),
    isFirst: fc.boolean()
  })
  const kind = fc.constantFrom(
    'group',
    'numeric group',
    'index',
    'rising',
    'falling',
    'sum',
    'mean'
  )
  const textOf = rows => rows.map(row => row.join(',')).join('¶')
  await fc.assert(
    fc.asyncProperty(units, shape, kind, name, async (units, shape, kind, name) => {
      const row = (label, time, state) => [
        ...(shape.hasLabels ? [label] : []),
        time,
        ...(shape.hasStates ? [state] : [])
      ]
      const rowsOf = some =>
        some.map(({ time, failed }, i) => row(`U${i + 1}`, time, failed ? 'F' : 'S'))
      const header = row('Serial', 'Hours', 'State')
      const clean = [header, ...rowsOf(units)]
      const withColumn = (rows, cell) =>
        rows.map((cells, i) =>
          cells.toSpliced(shape.isFirst ? 0 : cells.length, 0, i === 0 ? name : cell(i))
        )
      // The rows of a second group are no part of the test that is meant.
      const pooled = [
        header,
        ...rowsOf([...units, ...units.map(one => ({ ...one, time: 3 * one.time }))])
      ]
      const sum = units.reduce((total, { time }) => total + time, 0)
      const changed = {
        group: () => withColumn(pooled, i => (i <= units.length ? 'K-7' : 'K-9')),
        'numeric group': () => withColumn(pooled, i => (i <= units.length ? 85 : 150)),
        index: () => withColumn(clean, i => i),
        rising: () => withColumn(clean, i => units.slice(0, i).filter(one => one.failed).length),
        falling: () => withColumn(clean, i => 77 - i),
        sum: () => [...clean, row(name, sum, '')],
        mean: () => [...clean, row(name, (sum / units.length).toFixed(2), '')]
      }[kind]()
      const file = saved(textOf(changed))
      if ((await messageOf(file)) !== '') return
      expect((await readLifeData(file)).data).toEqual((await read(textOf(clean))).data)
    }),
    { seed: 13, numRuns: 400 }
  )
})

async function weibullOf(file, yaml) {
  const { data } = await readLifeData(file, entryOf(yaml))
  return FAMILIES.weibull.toParameters(maximumLikelihood(FAMILIES.weibull, data))
}

test.skipIf(noReference).each([
  ['pooled-celsius', 'where: { celsius: 85 }', 0.9103],
  ['pooled-stacked-blocks', 'where: { table: 1 }', 0.2527],
  ['status-complete', 'states: { suspended: [Complete] }', 0.7954],
  ['count-called-no', 'columns: { quantity: No. }', 0.9588],
  ['late-entry', 'columns: { entry: truncation }', 0.2854],
  ['readout-unfailed', 'columns: { surviving: Unfailed }', 0.9613],
  ['summary-rows', 'ignore: [lines 8-11]', 0.9715],
  ['jmp-censor-hint', 'states: { failed: [0], suspended: [1] }', 0.7954],
  ['calendar-year-as-life', 'ignore: [Year built]', 0.2431],
  ['left-censored-blank-start', '', 0.7031],
  ['scale-in-header', '', 0.9489],
  ['hmm-hint', '', 0.614],
  ['found-failed', '', 0.7827],
  ['side-cells', '', 0.614]
])('%s, with the offered %j, gives the meant survival', async (trap, line, meant) => {
  const { times, components } = parse(
    readFileSync(referencePath('traps', trap, 'chain.yaml'), 'utf8')
  )
  const file = referencePath('traps', trap, components.P.data)
  const unit = `unit: ${components.P.unit}`
  expect(await messageOf(file, unit)).toContain(line)
  expect(await messageOf(file, `${unit}, ${line}`)).toBe('')
  const { shape, scale } = await weibullOf(file, `${unit}, ${line}`)
  expect(Math.exp(-((times[0] / scale) ** shape))).toBeCloseTo(meant, 3)
})

test.skipIf(noReference).each([
  [
    'inspections.csv',
    'where: { Article: K-7 }, columns: { time: Found, lastWorking: Passed, state: Verdict }, states: { failed: [cracked], suspended: [sound] }'
  ],
  ['late-entry.csv', 'columns: { entry: Joined }'],
  [
    'dates.csv',
    'columns: { installed: Fitted, removed: Replaced }, observedUntil: 2024-06-30, unit: days'
  ]
])('field data in %s agree with R', async (name, yaml) => {
  const lines = readFileSync(referencePath('field-data', 'expected.csv'), 'utf8').split('\n')
  const [, shape, scale] = lines.find(line => line.startsWith(name)).split(',')
  const file = referencePath('field-data', name)
  const fit = await weibullOf(file, yaml)
  expect(await messageOf(file, yaml)).toBe('')
  expect(Math.abs(fit.shape / shape - 1)).toBeLessThan(1e-5)
  expect(Math.abs(fit.scale / scale - 1)).toBeLessThan(1e-5)
})

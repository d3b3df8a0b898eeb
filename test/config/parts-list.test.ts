import { join } from 'node:path'
import { expect, test } from 'vitest'
import type { LawSource } from '../../config/designs/own-parts.ts'
import { readPartsList } from '../../config/readers/parts-list/reader.ts'
import { diagnosticText } from '../../reliability/diagnostic.ts'
import { expectRefusal } from '../support/refusal.ts'
import { scratch } from '../support/scratch.ts'
import { workbook } from '../support/workbook-fixture.ts'

const saved = (content: string | Buffer): string => join(scratch({ parts: content }), 'parts')
const read = (content: string | Buffer): Promise<LawSource> =>
  readPartsList(saved(content), { unit: 'hours' })

/** The cumulative hazard at time 1000. */
function expectHazard(source: LawSource, name: string, hazard: number): void {
  const { failing, working } = source.partCalled(name).law.at(1000)
  expect(failing / -Math.expm1(-hazard)).toBeCloseTo(1, 11)
  expect(working).toBeCloseTo(Math.exp(-hazard), 12)
}

const warningsOf = (source: LawSource): string[] =>
  [...source.warnings, ...source.partCalled('P').warnings].map(diagnosticText)

test.each([
  ['name,rate\nP,2e-6', 2e-3],
  ['Name,Failure rate (FIT)\nP,1e-12', 1e-18],
  ['Name,FIT\nP,50', 5e-5],
  ['Name,FIT (failures per 10^9 h)\nP,50', 5e-5],
  ['Name;λ [1/h]\nP;2,5E-06', 2.5e-3],
  ['Name\tFailure rate λ (×10⁻⁶/h)\nP\t2.5', 2.5e-3],
  ['Name,Rate (per 10^6 h)\nP,2.5', 2.5e-3],
  ['Name,Failures per million hours\nP,2.5', 2.5e-3],
  ['name,failure_rate_per_year\nP,8.766', 1],
  ['Name,Rate (%/1000 h)\nP,1.2%', 0.012],
  ['Name,MTBF (years)\nP,2', 1000 / 17532],
  ['Name,MTBF/1000 h\nP,50', 0.02],
  ['Name,Probability (%)\nP,0.3', -Math.log(0.997)],
  ['Name,PFD\nP,1e-20', 1e-20],
  ['Name,beta,eta (days),Location (h)\nP,2,10,520', 4],
  ['Name,Location,Weibull shape,Weibull scale,MTTF\nP,Hall 2,2,500,443', 4],
  ['Name,Rate,Weibull,\n,,beta,eta\nP,,2,500', 4],
  ['Name,Rate,MTBF\n,[FIT],[h]\nP,50,', 5e-5],
  ['Name,FIT,MTBF\n-,-,h\nP,50,', 5e-5],
  ['Name,Rate\n,1/year\nP,8.766', 1],
  ['Name,Rate,Unit\nQ,1,1/h\nP,50,FIT', 5e-5],
  ['Name,Rate,Basis\nP,8.766,1/year', 1],
  ['Name,MTBF,Unit\nP,2,years', 1000 / 17532],
  ['Name,Qty,FIT\nP,1 pcs,50', 5e-5],
  ['Pump skid\nName,Rate\nP,50 FIT\nQ,2 fpmh', 5e-5],
  ['Name;Rate\nP;2,5 FIT', 2.5e-6],
  ['Failure rates in FIT\nName,Rate\nP,50', 5e-5],
  ['Name,Rate\nP,50\nNote: all rates are per million hours.', 0.05],
  ['Rev C; mission 10 years\nName,FIT\nP,50\nTotal,50\n1 FIT = 1e-9/h', 5e-5],
  ['Target MTBF: 10000 h\nName,MTBF\nP,500', 2],
  ['Name,Rate,Unit\nQ,TBD,FIT\nP,50,FIT', 5e-5],
  ['Name,FIT,MTBF (years)\nP,1000,114', 1e-3],
  ['Name,Rate (1/h),MTBF (h)\nP,3.3e-6,300000', 1 / 300],
  ['Name;FIT\nP;2,5\nQ;1.5\nR;soon', 2.5e-6]
])('reads %j', async (text, hazard) => {
  const source = await read(text)
  expectHazard(source, 'P', hazard)
  expect(warningsOf(source)).toEqual([])
})

test('reads a workbook in which rows use different columns', async () => {
  const source = await readPartsList(
    saved(
      workbook({
        Parts: [
          ['Cooling loop'],
          ['Item no.', 'Name', 'Ref', 'FIT', 'MTBF (years)', 'Probability', 'Supplier'],
          [1, 'Pump', 'P', 2.125, null, null, 'Acme'],
          [2, 'Fan', 'F', null, 2],
          [3, 'Valve', 'V', null, null, ['s="2"', '<v>0.003</v>']],
          [4, 'Seal', 'S', 0],
          [5, 'Frame', 'X'],
          ['Total', null, null, 2.125]
        ]
      })
    ),
    { ignore: ['Name', 'Supplier'] },
    new Set(['P', 'F', 'V', 'S'])
  )
  expect(source).toMatchObject({ names: new Set('PFVSX'), unit: 'hours', warnings: [] })
  expectHazard(source, 'P', 2.125e-6)
  expectHazard(source, 'F', 1000 / 17532)
  expect(source.partCalled('V')).toMatchObject({ law: { constant: true }, place: { line: 5 } })
  expect(source.partCalled('V').law.at(0).failing).toBe(0.003)
  expect(source.partCalled('S').law.at(1e9).failing).toBe(0)
  expect([source.partCalled('X'), source.partCalled('Y')]).toEqual([undefined, undefined])
})

test("converts to the design's unit, and states none of its own then", async () => {
  const source = await readPartsList(saved('Name,FIT\nP,50'), { unit: 'years' })
  expectHazard(source, 'P', 5e-5 * 8766)
  expect(source.unit).toBeUndefined()
})

test.each([
  ['Name,FIT,Duty cycle\nP,50,30%', /"Duty cycle".*not used/],
  ['Name,FIT,MTTR (h)\nP,50,8', /repair: MTTR \(h\)/],
  ['Name,FIT,beta\nP,50,0.1', /commonCause/],
  ['Name,FIT\nP,50\n,20', /no name.*line 3/],
  ['Name,FIT\nP,50\nP,50', /listed again/],
  ['Name,Rate\nP,50', /very high/],
  ['Name,MTBF\nP,50.000', /separate thousands/],
  ['Name,Rate,MTBF (years)\nP,0.01,\nQ,,5', /states no unit/],
  ['Name,Rate,MTBF\nP,1e-6,700000', /only roughly/]
])('warns of %j', async (text, pattern) => {
  expect(warningsOf(await read(text))).toEqual([expect.stringMatching(pattern)])
})

test.each([
  ['Name,Price\nP,3', undefined, /no header names/],
  ['Name,beta\nP,3', 1, /no column holds failure data/],
  ['Name,Rate (per fortnight)\nP,3', 1, /not understood/],
  ['Name,Rate x 10^6 (1/h)\nP,3', 1, /not understood/],
  ['Name,Rate (10^-6)\nP,3', 1, /not understood/],
  ['Name,Rate (per 106 h)\nP,3', 1, /not understood/],
  ['Name,Probability (per year)\nP,0.1', 1, /not understood/],
  ['Name,Rate\n,per fortnight\nP,3', 1, /not understood/],
  ['Name,FIT\nQ,3\nName,MTBF\nP,3', 3, /second header/],
  ['All values x 1e-6\nName,Rate (1/h)\nP,3', 1, /unit or a factor/],
  ['Rates per fortnight\nName,Rate\nP,3', 1, /unit or a factor/],
  ['Rates in FIT\nName,Rate (1/h)\nP,3', 1, /unit or a factor/],
  ['Supplier data (years)\nName,MTBF\nP,3', 1, /unit or a factor/],
  ['Name,Rate\nQ,1e-6\nRates in FIT\nP,3', 3, /unit or a factor/],
  ['Name,Rate,Remark\nP,3,given in FIT', 2, /unit or a factor/],
  ['Name,Rate,Unit\nP,3,furlongs', 2, /no known unit/],
  ['Name,FIT,Unit\nP,3,1/h', 2, /another unit/],
  ['Name,MTBF\nP,3 FIT', 2, /no known unit of a time/],
  ['Name,MTBF\nP,>50000', 2, /holds no number/],
  ['Name,MTBF\nP,50,000', 2, /cut the number/],
  ['Name,MTBF\nP,"50,000"', 2, /decimal mark or a thousands/],
  ['Name,MTBF\nP,0', 2, /is 0/],
  ['Name,MTBF (cycles)\nP,3', 2, /cannot be converted/],
  ['Name,Probability\nP,3', 2, /above 1/],
  ['Name,FIT,MTBF (h)\nP,50,1000000', 2, /different laws/],
  ['Name,FIT,PFD\nP,50,0.001', 2, /different laws/],
  ['Name,FIT\nP,50\nP,60', 3, /another law on line 2/],
  ['Name,Qty,FIT\nP,2,50', 2, /quantity.*not 1/],
  ['Name,Shape,MTTF\nP,2,50', 2, /both a shape and a scale/],
  ['Name,Type,Shape,Scale\nP,gamma,2,50', 2, /another law/]
])('refuses %j', async (text, line, pattern) => {
  await expectRefusal(async () => (await read(text)).partCalled('P'), line, pattern)
})

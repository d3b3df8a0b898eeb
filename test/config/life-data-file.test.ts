import { join } from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { unitInHeader } from '../../config/readers/times/headings.ts'
import { readLifeData } from '../../config/readers/life-data/reader.ts'
import { tally, totals } from '../../reliability/inference/life-data.ts'
import { diagnosticText } from '../../reliability/diagnostic.ts'
import { noReference, referencePath } from '../support/reference.ts'
import { scratch } from '../support/scratch.ts'
import { expectRefusal } from '../support/refusal.ts'
import { workbook } from '../support/workbook-fixture.ts'

/** In a text, ¶ ends a line. */
const read = (content, failedCode) =>
  readLifeData(
    join(
      scratch({ data: typeof content === 'string' ? content.replaceAll('¶', '\n') : content }),
      'data'
    ),
    { failedCode }
  )
const listed = ({ times, failed, withdrawn }) =>
  [...times]
    .flatMap((time, i) => [...Array(failed[i]).fill(time), ...Array(withdrawn[i]).fill(`${time}+`)])
    .join(' ')

test.each([
  ['time,state¶10,F¶25.5,S¶25.5,S'],
  ['State;Hours¶suspended;25,5¶Failure;10¶right-censored;25,5'],
  ['10,F¶25.5,C¶25.5,c'],
  ['A1,10,F¶A2,25.5,S¶A3,25.5,S'],
  ['1,10,F¶2,25.5,S¶3,25.5,S'],
  ['10¶25.5+¶>25.5'],
  ['life¶10¶25,5 +¶25,5*'],
  ['time,failed¶10,1¶25.5,0¶25.5,0.0'],
  ['time,Failed? (Y/N)¶10,Y¶25.5,N¶25.5,no'],
  ['time,failed¶10,T¶25.5,F¶25.5,F'],
  ['time,is_censored¶10,FALSE¶25.5,TRUE¶25.5,True'],
  ['time,event¶10,1¶25.5,0¶25.5,0'],
  ['time,"status (0 = failed, 1 = suspended)"¶10,0¶25.5,1¶25.5,1'],
  ['time,status¶10,1¶25.5,0¶25.5,0', 1],
  ['time,status¶10,2¶25.5,1¶25.5,1', 2],
  ['time,not failed¶10,0¶25.5,1¶25.5,1', 0],
  ['10,0¶25.5,1¶25.5,1', 0],
  ['"","time","status"¶"1",10,1¶"2",25.5,0¶"3",25.5,0', 1],
  ['Number in State,Last Inspected,State F or S,State End Time¶1,10,F,10¶2,,S,25.5'],
  ['Qty\tTime to failure (h)\tF/S¶2\t25.5\tS¶1\t10\tF¶0\t7\tF'],
  ['time,failed,suspended¶10,1,¶25.5,0,2¶Total,1,2'],
  ['time,n.risk,n.event,n.censor¶10,3,1,0¶25.5,2,0,2'],
  ['time,failed,censored,count¶10,1,0,1¶25.5,0,1,2'],
  [
    'Life test of pumps¶Temperature,170¶Tested,3¶¶,Serial,Time,Status,Notes¶,A1,10,F¶¶,A2,25.5,S¶,A3,25.5,S¶,Total,61'
  ],
  ['Life test of pumps¶10,F¶25.5,S¶25.5,S'],
  ['2024-03-01¶Bearing life¶time,state¶10,F¶25.5,S¶25.5,S'],
  ['time,state¶[h],¶10,F¶25.5,S¶25.5,S'],
  ['"time" "state"¶"1" 10 "F"¶"2" 25.5 "S"¶"3" 25.5 "S"'],
  ['time\tstate¶1\t10\tF¶2\t25.5\tS¶3\t25.5\tS'],
  ['```csv¶Time（h）,state¶-,-¶１０,F¶25.5,S¶25.5,S¶```'],
  ['time,state¶-,-¶10,F¶25.5,S¶25.5,S'],
  ['# time state¶10 F¶25.5 S¶25.5 S'],
  [Buffer.from('\ufefftime\tstate\r\n10\tF\r\n25.5\tS\r\n25.5\tS\r\n', 'utf16le')],
  [Buffer.from('Durée;État\r10;défaillant\r25,5;censuré\r25,5;censuré', 'latin1')],
  [
    workbook({
      s: [['Pumps'], [], [null, 'time', 'state', 'n'], [null, 10, 'F', 1], [null, 25.5, 'S', 2]]
    })
  ]
])('reads %j', async (content, failedCode) => {
  const { data, warnings } = await read(content, failedCode)
  expect([listed(data), warnings]).toEqual(['10 25.5+ 25.5+', []])
})

test.each([
  ['C¶7¶3', '3 7'],
  ['7,5¶3', '3 7.5'],
  ['7,05¶3,5', '3.5 7.05'],
  ['time,count¶7,2¶3,1', '3 7 7'],
  ['Life test of pumps¶x¶7¶3', '3 7'],
  ['time,state¶7,S', '7+'],
  ['id,life¶5,7¶9,3', '3 7'],
  ['time¶7¶3¶Total: 10', '3 7']
])('reads %j as %s', async (text, expected) => {
  const { data, warnings } = await read(text)
  expect([listed(data), warnings]).toEqual([expected, []])
})

test.each([
  ['time,status¶4711,1¶4712,0', 1, /failed: \[1\].*failed: \[0\]/],
  ['time,status¶4711,1¶4712,2', 1, /failed: \[1\].*failed: \[2\]/],
  ['time,censor¶4711,1¶4712,0', 1, /JMP/],
  ['time,status¶4711,TRUE¶4712,FALSE', 1, /programs disagree/],
  ['4711,1¶4712,0', undefined, /time: column A/],
  ['time¶4711,1¶4712,0', 1, /states or quantities/],
  ['time,censored¶4711,1¶4712,0', 1, /contradicts/, 1],
  ['time,status¶4711,1¶4712,2', 1, /two other codes/, 0],
  ['time,status¶4711,1¶4712,0¶4713,3', 4, /more than two codes/, 1],
  ['time,failed¶4711,1¶4712,2', 3, /other than 0 and 1/],
  ['time,failed¶4711,F', 2, /"failed" or "false"/],
  ['time,failures¶4711,1¶4712,0', 1, /no unit at all/],
  ['time,failed,survived¶4711,1,9¶4712,2,7', 1, /still on test/],
  ['time,tested,failures¶4711,10,2', 2, /not the sum/],
  ['time,cumulative failures¶4711,1¶4712,4', 1, /running total/],
  ['time,state¶4711,F¶4712,', 3, /blank/],
  ['time,state¶4711,F¶4712,maybe', 3, /not one that is known/],
  ['time,state¶4711+,F', 2, /both/],
  ['time,state,censored¶4711,F,1', 2, /both/],
  ['time,state¶4711,F¶4712,I', 3, /interval-censored/],
  ['time,left censored¶4711,0¶4712,1', 3, /left-censored/],
  ['time,state¶2024-01-05,F', 2, /date or a clock time/],
  ['time¶4711:30', 1, /minutes and seconds/],
  ['05.01.2024¶06.01.2024', 1, /date or a clock time/],
  [workbook({ s: [['time'], [['s="3"', '<v>1.5</v>']]] }), undefined, /durations.*unit: hours/],
  ['time,d¶4711,1¶4712,0', 1, /states or quantities/],
  ['4711,F,3¶4712,S,5', undefined, /both hold numbers/],
  ['4711,5¶4712,25', undefined, /decimal mark/],
  ['time,notes¶4711,¶4712,still running', 3, /had not failed/],
  ['time¶4711¶Suspended:¶4712', 3, /not a number/],
  ['time¶4711¶the other five were still running', 3, /not a number/],
  ['time¶4711¶about 4712', 3, /not a number/],
  ['suspension time¶4711', 1, /no column gives states/],
  ['hours,cycles¶4711,4712', 1, /could be the lifetimes/],
  ['time,survival¶4711,0.5', 1, /"curve:"/],
  ['time,state¶4,711,F', 2, /more cells|not one that is known/],
  ['time,count¶4,711,3', 2, /more cells/],
  ['time,count¶4711,2.5', 2, /whole number/],
  ['time,unit¶4711,h¶4712,days', 3, /another unit/],
  ['life (thousands)¶4711', 1, /factor/],
  ['id,hours¶A1,4711¶id,life¶A2,4712', 3, /not a number/],
  ['id,hours¶A1,4711¶A2,NA', 3, /missing/],
  ['time,failed¶4711,¶4712,', 2, /blank/],
  ['time,x¶,4711', 2, /missing/],
  ['NA¶4711', 1, /missing/],
  ['time¶#N/A¶4711', 2, /missing/],
  ['4711h¶4712h¶4713', 1, /letters after/],
  ['time¶4711 h¶4712 h', 2, /letters after/],
  ['time¶-4711', 2, /negative/],
  ['time,state', undefined, /no lifetimes/],
  ['', undefined, /no lifetimes/]
])('refuses %j without repeating a lifetime', async (content, line, pattern, failedCode) => {
  const { message, hint } = await expectRefusal(() => read(content, failedCode), line, pattern)
  expect(message.replace(/^.*data/, '') + hint).not.toMatch(/471/)
})

test.each([
  ['time,state,w¶10,F,3¶20,S,5', /"w"\) is not used.*quantity/],
  ['time,looks¶10,good¶20,bad', /"looks"\) is not used.*state/],
  ['time,failure mode¶10,wear¶20,', /"failure mode"\) is not used/],
  ['time,type¶10,F¶20,S', /read as the states/],
  ['time,state,temp¶10,F,150¶20,S,170', /pooled/],
  ['time,censored¶10,¶20,x', /blank/],
  ['time¶10¶20¶35¶65', /line 5.*total/],
  ['O.731¶20', /line 1: .*"731" in its heading/],
  [workbook({ about: [['Pump test']], data: [['time'], [10]] }), /"about" has no numbers/],
  ['time¶0¶20', /zero/],
  ['time,failures¶7,2¶3,1', /how many units were tested/],
  ['time,state,notes¶10,F,leak¶20,S,', /ignore: \[notes\]/],
  ['Ten more were suspended¶time¶10', /line 1.*every unit is read as failed/],
  ['time¶10¶Source: rig 2', /footnote: line 3/]
])('warns about %j', async (text, pattern) => {
  expect((await read(text)).warnings.map(diagnosticText)).toEqual([expect.stringMatching(pattern)])
})

test.each([
  ['hours', 'hours'],
  ['Time (h)', 'hours'],
  ['life_km', 'km'],
  ['t/s', 'seconds'],
  ['Hour(s)', 'hours'],
  ['CyclesToFailure', 'cycles'],
  ['Age [yr]', 'years'],
  ['Life (1000 h)', '1000 hours'],
  ['life, million cycles', 'million cycles'],
  ['kcycles', 'kcycles'],
  ['time (m)', 'm'],
  ['time', undefined],
  ['Life A', undefined],
  ['State F or S', undefined]
])('the unit of %j is %s', (header, unit) => {
  expect(unitInHeader(header)).toBe(unit)
})

test('says how the file was read', async () => {
  expect(await read('Pumps¶id;Time;state¶;h;¶a1;1,5;F¶Sum;1,5')).toMatchObject({
    unit: 'hours',
    notes: [
      'Columns are separated by semicolons.',
      'Skipped as a title: line 1.',
      'The header is on line 2.',
      'Skipped as a total or a summary: line 5.',
      'Numbers are read with a decimal comma.',
      'Times are in column B ("Time (h)"), in hours.',
      'States are in column C ("state"): "F" means failed.',
      '1 unit: 1 failed, 0 had not.',
      'Not used: "id".'
    ]
  })
})

test('locale, column order and surroundings never change the data', async () => {
  const observation = fc.record({
    time: fc.integer({ min: 1, max: 1e9 }).map(n => n / 100),
    failed: fc.boolean(),
    quantity: fc.integer({ min: 1, max: 5000 })
  })
  const style = fc.constantFrom(
    ['en-US', ','],
    ['de-DE', ';'],
    ['fr-FR', ';'],
    ['de-CH', '\t'],
    ['en-IN', ','],
    ['de-DE', ',']
  )
  await fc.assert(
    fc.asyncProperty(
      fc.array(observation, { minLength: 1 }),
      style,
      fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 }),
      fc.boolean(),
      async (observations, [locale, delimiter], order, titled) => {
        const rows = observations.map(({ time, failed, quantity }, i) => [
          time.toLocaleString(locale, { minimumFractionDigits: 2 }),
          failed ? 'F' : 'S',
          quantity.toLocaleString(locale),
          `U${i}`
        ])
        const text = [['Hours', 'STATE', 'Quantity', 'Serial'], ...rows]
          .map(row =>
            order.map(i => (row[i].includes(delimiter) ? `"${row[i]}"` : row[i])).join(delimiter)
          )
          .join('\r\n')
        expect((await read((titled ? 'Life test, rig 2\r\n\r\n' : '') + text)).data).toEqual(
          tally(observations)
        )
      }
    ),
    { seed: 3, numRuns: 200 }
  )
})

test.skipIf(noReference)('reads the published test of 70 fans', async () => {
  expect(
    totals((await readLifeData(referencePath('life-data', 'genfan.csv'), { failedCode: 1 })).data)
  ).toEqual({ tested: 70, failed: 12, withdrawn: 58 })
})

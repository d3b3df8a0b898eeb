import { describe, expect, test } from 'vitest'
import { CURVE } from '../../config/readers/curve/reader.ts'
import { LIFE_DATA } from '../../config/readers/life-data/reader.ts'
import { PARTS_RULES, ROW_RULES } from '../../config/readers/parts-list/rules/table.ts'
import { SIGNATURE } from '../../config/readers/signature/reader.ts'
import { readAs } from '../support/sheets.ts'

const RULES = {
  life: LIFE_DATA.rules,
  curve: CURVE.rules,
  parts: { ...PARTS_RULES, row: ROW_RULES },
  signature: SIGNATURE.rules
}

/** By reader and code: a sheet that breaks only that rule, and the keys of its entry. */
const CASES = {
  life: {
    'extra-cells': ['time,count¶4,711,3'],
    'skipped-rows': ['time¶10¶Source: rig 2'],
    'blank-in-where': ['Hours,Lot¶10,a¶20,¶30,b', { where: { Lot: 'a' } }],
    'pooled-tables': ['Hours,State¶11,F¶Hours,State¶12,S'],
    'calendar-time': ['Time¶44100¶44300¶44800', { unit: 'days' }],
    'guessed-column': ['time,type¶10,F¶20,S'],
    'summary-row': ['time¶10¶20¶35¶65'],
    'ambiguous-count': ['Number,Hours¶1,11¶2,12¶3,13'],
    'ambiguous-suspensions': ['Hours,Failures,Unfailed¶11,1,76¶12,2,74'],
    'ambiguous-start': ['start,stop,event¶0,11,1¶5,12,0'],
    'hidden-states': ['time,notes¶11,¶12,still running'],
    'inspection-log': ['Serial,Hours,State¶a,11,S¶b,11,S¶a,12,F¶b,12,S'],
    'warranty-chart': ['Month,Shipped,Feb,Mar,Apr¶Jan,220,2,5,6¶Feb,260,,3,4¶Mar,240,,,1'],
    'work-orders': ['Ticket,Start,End¶T1,2024-01-09 07:00,2024-01-09 11:30'],
    'running-total': ['Cumulative hours¶380¶1010¶1270'],
    'unknown-words': ['Hours since overhaul,State¶11,F'],
    'one-stress': ['Hours,Temp¶11,85¶12,150', { where: { Temp: 85 } }],
    'unused-column': ['time,state,temp¶10,F,150¶20,S,170'],
    'unclear-factor': ['Hours (x50)¶10'],
    'time-of-day': ['Time¶08:30:00¶09:15:00'],
    'late-removal': ['Installed,Removed¶2020-01-01,2020-06-01', { observedUntil: '2020-03-31' }],
    'ambiguous-state': ['Hours,Status¶11,Removed¶12,Running'],
    'legend-differs': ['S = seized¶Hours,State¶11,S¶12,F'],
    'blank-start': ['Last inspected,Hours,State¶,11,F¶5,12,F'],
    'zero-lifetime': ['time¶0¶20'],
    'missing-survivors': ['time,failures¶7,2¶3,1'],
    'count-total': ['Hours,Failed,Suspended¶100,3,0¶300,2,5¶Total,5,45'],
    'factor-in-remark': ['All in thousands¶Hours,State¶10,F'],
    'sample-size': ['Sample size,50¶Hours¶11'],
    'survivors-in-remark': ['Ten more were suspended¶time¶10'],
    'unused-key': ['time¶10', { observedUntil: '2020-03-31' }]
  },
  curve: {
    'extra-cells': ['time,survival¶4,711,0.5'],
    'skipped-rows': ['time,survival¶1,0.5¶Source: rig 2'],
    'blank-in-where': ['time,survival,Lot¶1,1,a¶2,1,¶3,1,b', { where: { Lot: 'a' } }],
    'guessed-column': ['time,f(t)¶1,0.1¶2,0.2'],
    'unknown-words': ['time,Survival of the best¶1,0.5'],
    'unused-column': ['time,survival,Mark¶0,1,1¶5,0.9,0.5'],
    'calendar-time': ['Year,survival¶2020,1¶2021,0.9'],
    'unclear-factor': ['Hours (x50),survival¶10,0.5'],
    'unclear-scale': ['time,survival¶0,100¶5,75'],
    'not-a-curve': ['Hours,Failed¶1,0¶5,1¶7,1'],
    'unknown-reach': ['time,survival,reach¶1,0.5,unknown'],
    'factor-in-remark': ['All values in %¶Hours,Failure¶0,0¶5,0.6']
  },
  parts: {
    'second-header': ['Name,FIT¶Q,3¶Name,MTBF¶P,3'],
    'blank-in-where': ['Name,FIT,Unit no¶P,3,a¶Q,4,', { where: { 'Unit no': 'a' } }],
    'mixed-failure-kinds': ['Ref,λDU (FIT),λDD (FIT)¶P,50,500'],
    'unused-column': ['Name,FIT,Duty cycle¶P,50,30%'],
    'nameless-row': ['Name,FIT¶P,50¶,20'],
    'condition-in-remark': ['All are voted 2oo3¶Name,FIT¶P,50'],
    'other-law': ['Name,Type,Shape,Scale¶P,gamma,2,50'],
    'laws-disagree': ['Name,Rate,MTBF¶P,1e-6,700000'],
    'unlikely-value': ['Name,Rate¶P,50']
  },
  signature: {
    'blank-in-where': ['A,Probability,Case¶0,0,a¶1,1,a¶1,1,', { where: { Case: 'a' } }],
    'incomplete-signature': ['A,Probability¶0,0¶1,0.5'],
    'not-monotone': ['A,Probability¶0,0¶1,0.5¶2,0.4¶3,1'],
    'unlikely-signature': ['A,Probability¶0,0.5¶1,1']
  }
}

describe.each(Object.keys(RULES))('the rules for %s', reader => {
  const codes = Object.values(RULES[reader]).flatMap(rules => rules.map(({ code }) => code))

  test('each has a case', () => {
    expect(codes.toSorted()).toEqual(Object.keys(CASES[reader]).toSorted())
  })

  test.each(codes)('%s', async code => {
    const [text, keys] = CASES[reader][code]
    const { diagnostics } = await readAs(reader, text, keys)
    expect(diagnostics.map(found => found.code)).toEqual([code])
    const [{ fix }] = diagnostics
    if (fix === undefined) return
    const mended = await readAs(reader, text, { ...keys, ...fix })
    expect(mended.diagnostics.map(found => found.code)).not.toContain(code)
  })
})

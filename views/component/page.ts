/** component.html: for its owner, one type's data against its fit, and what would be disclosed. */
import type { ComponentEntry } from '../../config/components/component-entry.ts'
import { isLater } from '../../reliability/component.ts'
import { type Diagnostic, diagnosticText } from '../../reliability/diagnostic.ts'
import type { FamilyFit } from '../../reliability/goodness/fit-test.ts'
import type { Reach } from '../../reliability/reach.ts'
import type { Headline } from '../headline.ts'
import { type Content, html, type Markup, table } from '../markup.ts'
import { formatNumber, percentText, roundedDown, timeText } from '../number-text.ts'
import { capitalised } from '../measure-words.ts'
import { card, documentOf, warningBox } from '../report/document.ts'
import {
  contributionChart,
  type PlottedCurve,
  type PlottedTest,
  probabilityPlot
} from './charts.ts'
import { disclosurePassages, type Passage } from './disclosure.ts'
import { componentFacts } from './facts.ts'
import { fitsPassages, isOwnFit } from './fits.ts'
import type { ComponentSummary } from './summary.ts'

export interface ComponentPage {
  readonly type: string
  readonly version: string
  readonly entry: ComponentEntry
  readonly summary: ComponentSummary
  readonly diagnostics: readonly Diagnostic[]
  readonly reach: Reach
  readonly confidence: number
  readonly curve: PlottedCurve
  /** It is looked for between `ages`, and has no `time` if it is later. */
  readonly b10: {
    readonly ages: readonly [number, number]
    readonly time?: number
    readonly lower?: number
  }
  readonly fits?: readonly FamilyFit[]
  readonly test?: PlottedTest
}

function b10Headline({ b10, entry, summary, reach, confidence }: ComponentPage): Headline {
  const name = 'B10 life (10% failed)'
  const { time, lower, ages } = b10
  const { unit } = summary
  const floorText = (age: number): string => timeText(roundedDown(age, 3), unit)
  const sure = `with ${percentText(confidence)} confidence`
  const proviso = 'method' in entry ? ', if the fit holds' : ''
  let bound: string | undefined
  if (lower === 0) bound = `The test can show no bound ${sure}.`
  else if (lower !== undefined && lower < Infinity)
    bound = `At least ${floorText(lower)} ${sure}${proviso}.`
  if (time === undefined && ages[1] === Infinity) return { name, value: 'Never reached', bound }
  if (time === undefined)
    return { name, value: `Over ${floorText(ages[1])}`, bound, remark: 'The data end there.' }
  if (time === ages[0])
    return { name, value: `By ${timeText(time, unit)}`, remark: 'The curve starts below 0.9.' }
  const isExtrapolated = isLater(time, reach.tested)
  return { name, value: timeText(time, unit, 3), isExtrapolated, bound }
}

function headlinesOf(page: ComponentPage): Headline[] {
  const { summary, fits, entry, curve } = page
  const { totals, method, timeless } = summary
  const own = fits?.find(fit => isOwnFit(fit, entry))
  const verdict = own?.rejected === true ? 'The data reject it.' : 'The data do not reject it.'
  const untested = 'The data show too little to test it.'
  const headlines: Headline[] = [
    timeless === true
      ? { name: 'Chance of failure, at any time', value: formatNumber(curve.failure[0]) }
      : b10Headline(page),
    { name: 'Method', value: method, remark: own && (own.estimate ? verdict : untested) }
  ]
  if (totals === undefined) return headlines
  const remark = `${totals.failed} failed, and ${totals.withdrawn} had not.`
  return [...headlines, { name: 'Units tested', value: String(totals.tested), remark }]
}

function plotNote({ test, summary }: ComponentPage): Content {
  if (test === undefined || test.positions.length === 0) return false
  const sentences = [
    'Circles are the product-limit estimate, which assumes no family and allows for suspensions.',
    'On probability paper they follow a straight line if the family is right.',
    summary.intervalFailures !== undefined &&
      "Failures found at an inspection are drawn at that inspection, by Turnbull's estimate.",
    summary.lateEntries !== undefined &&
      'A unit counts only from its entry. Through ages at which none was observed, ' +
        'the circles take their survival from the line, or count no failure if there is no line.'
  ]
  return html`<p class="note">${sentences.filter(sentence => sentence !== false).join(' ')}</p>`
}

function section(title: string, passages: readonly Passage[]): Markup {
  const shown = passages.map(passage =>
    typeof passage === 'string'
      ? html`<p>${passage}</p>`
      : table(passage[0].map(capitalised), passage.slice(1))
  )
  return html`<section>
    <h2>${title}</h2>
    ${shown}
  </section>`
}

export function componentSections(
  page: ComponentPage
): Record<'fit' | 'reading' | 'disclosure', Markup> {
  const { type, entry, summary, curve, test, fits, confidence } = page
  const facts = componentFacts(type, entry, summary).map(
    ([label, value]) =>
      html`<tr>
        <td>${capitalised(label)}</td>
        <td>${value}</td>
      </tr>`
  )
  const charts = [
    test !== undefined && probabilityPlot(test, summary.unit),
    curve.times.length > 1 && contributionChart(curve, test, summary.unit, confidence)
  ]
  return {
    fit: html`<dl class="measures">${headlinesOf(page).map(card)}</dl>
      <div class="pair">${charts}</div>
      ${plotNote(page)}
      ${fits !== undefined && section('The families compared', fitsPassages(fits, entry))}`,
    reading: html`<section>
      <h2>How it was read</h2>
      <table class="facts">
        ${facts}
      </table>
    </section>`,
    disclosure: section('What a designer could learn', disclosurePassages(summary))
  }
}

export function componentPage(page: ComponentPage): string {
  const holds = page.test === undefined ? 'your own figures for this type' : 'test data'
  const header = html`<p>
    <b>This page holds ${holds}.</b> Keep it as you keep them, and do not send it to a designer.
    Made by survseal ${page.version}.
  </p>`
  const warnings = page.diagnostics.map(diagnosticText).map(warningBox)
  const sections = Object.values(componentSections(page))
  return documentOf(`Component ${page.type}`, header, [warnings, sections])
}

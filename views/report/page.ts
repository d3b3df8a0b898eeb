/** report.html: a system's curve, and how it was computed. */
import { needsDownPlot } from '../down-plot.ts'
import { capitalised } from '../measure-words.ts'
import { formatSmall } from '../number-text.ts'
import { messagesOf, type Outcome, shareableDiagnostics } from '../outcome.ts'
import { curveUntil } from '../shown-curve.ts'
import { failureChart, survivalChart } from './charts.ts'
import { DOWN_STYLE, downChart } from './down-chart.ts'
import { explanationsOf } from './explanations.ts'
import { headlinesOf } from '../headlines.ts'
import { type Content, html, type Markup, table } from '../markup.ts'
import { chainSection, methodsSection, stamp } from './record.ts'
import { card, documentOf, warningBox } from './document.ts'
import { valueTable } from '../value-table.ts'

function origin({ precision, errorBound, largestDifference }: Outcome): string {
  if (precision === undefined) return 'Computed on one machine, with no encryption.'
  const bound =
    `to ${precision} decimal places. ` +
    `Every value is within ${formatSmall(errorBound)} of the unencrypted curve`
  if (largestDifference === undefined)
    return `Computed with the manufacturers on encrypted numbers, ${bound}.`
  const difference = `the largest difference is ${formatSmall(largestDifference)}`
  return `A simulated run, with every party on one machine, ${bound}; ${difference}.`
}

function valuesSection(outcome: Outcome): Content {
  const shown = curveUntil(outcome, outcome.supportedUntil)
  if (shown.times.length === 0) return false
  const [headings, ...rows] = valueTable(shown, outcome)
  const count = outcome.times.length
  const note = `${rows.length} of the ${count} times. All are in curve.csv.`
  return html`<section class="values">
    <h2>Values</h2>
    ${table(headings.map(capitalised), rows)}
    ${rows.length < count && html`<p class="note">${note}</p>`}
  </section>`
}

function readingSection(outcome: Outcome): Markup {
  return html`<section>
    <h2>Reading this report</h2>
    <ul>
      ${explanationsOf(outcome).map(point => html`<li>${point}</li>`)}
    </ul>
  </section>`
}

export function reportPage(outcome: Outcome): string {
  const title = outcome.title ?? `System ${outcome.measure} report`
  const warnings = messagesOf(shareableDiagnostics(outcome), 'warning')
  const hasDownChart = needsDownPlot(outcome)
  const charts = outcome.supportedUntil !== null && [
    outcome.measure === 'survival' &&
      html`<div class="pair">${survivalChart(outcome)}${failureChart(outcome)}</div>`,
    hasDownChart && downChart(outcome)
  ]
  const header = [stamp(outcome), html`<p>${origin(outcome)}</p>`]
  const main = html`${warnings.map(warningBox)}
    <dl class="measures">${headlinesOf(outcome).map(card)}</dl>
    ${charts}
    <div class="beside">${valuesSection(outcome)}${readingSection(outcome)}</div>
    ${methodsSection(outcome)}${chainSection(outcome)}`
  return documentOf(title, header, main, hasDownChart && DOWN_STYLE)
}

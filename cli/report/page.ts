/** report.html: one static page, with no script and no reference to anything outside it. */
import type { Life, LifeMeasures, MeanLife } from '../../reliability/life-measures.ts'
import { formatBytes, formatSeconds } from '../terminal.ts'
import { formatNumber, formatSmall, timeText } from '../../library/number-text.ts'
import { failureChart, survivalChart } from './charts.ts'
import { type Content, html, type Markup } from './markup.ts'
import { methodText } from './fields.ts'
import type { Outcome } from '../../library/outcome.ts'
import { STYLE } from './style.ts'

const MOST_ROWS = 11

const table = (headings: readonly string[], rows: readonly (readonly string[])[]): Markup =>
  html`<table>
    <thead>
      <tr>
        ${headings.map(heading => html`<th scope="col">${heading}</th>`)}
      </tr>
    </thead>
    <tbody>
      ${rows.map(
        row =>
          html`<tr>
            ${row.map(cell => html`<td>${cell}</td>`)}
          </tr>`
      )}
    </tbody>
  </table>`

const card = (name: string, value: string, remark: string): Markup =>
  html`<div>
    <dt>${name}</dt>
    <dd class="value">${value}</dd>
    <dd>${remark}</dd>
  </div>`

function lifeCard(name: string, { time, after, by }: Life, { times, unit }: Outcome): Markup {
  if (time !== null) {
    const limits: string[] = []
    if (after !== null) limits.push(`after ${formatNumber(after)}`)
    if (by !== null) limits.push(`by ${formatNumber(by)}`)
    const doubt = time > 0 && limits.length < 2 ? ' The precision is too low to say more.' : ''
    const reached = limits.length > 0 ? `Reached ${limits.join(' and ')}.` : ''
    return card(name, timeText(time, unit, 3), reached + doubt)
  }
  if (by !== null)
    return card(name, `By ${timeText(by, unit)}`, 'The grid starts too late to say when.')
  if (after !== null) {
    const remark =
      after === times[times.length - 1]
        ? 'The grid ends too early to say when.'
        : 'The grid and the precision do not show when.'
    return card(name, `Over ${timeText(after, unit)}`, remark)
  }
  return card(name, 'Unknown', 'The precision is too low to say.')
}

function meanCard(
  { time, startsLate, endsEarly }: MeanLife,
  { times, survival, unit }: Outcome
): Markup {
  const name = 'Mean life over the grid'
  if (times.length < 2) return card(name, 'Unknown', 'It needs more than one time.')
  const gaps: string[] = []
  if (startsLate) gaps.push(`starts late, at ${formatNumber(times[0])}`)
  if (endsEarly) {
    const percent = formatNumber(100 * survival[survival.length - 1], 3)
    gaps.push(`ends too early, with ${percent}% still working`)
  }
  const remark =
    gaps.length === 0
      ? 'The area under the curve.'
      : `The true mean is longer: the grid ${gaps.join(', and ')}.`
  return card(name, timeText(time, unit, 3), remark)
}

function origin({ precision, errorBound, largestDifference }: Outcome): string {
  if (precision === undefined) return 'Computed on one machine, with no encryption.'
  const bound =
    `at precision κ = ${precision}. ` +
    `Every value is within ${formatSmall(errorBound)} of the unencrypted curve`
  if (largestDifference === undefined)
    return `Computed with the manufacturers under homomorphic encryption, ${bound}.`
  const difference = `the largest difference is ${formatSmall(largestDifference)}`
  return `A simulated run, with every party on one machine, ${bound}; ${difference}.`
}

function chainSection({ hops, bytes, seconds }: Outcome): Content {
  if (hops.length === 0) return false
  const rows = hops.map(hop => [
    hop.from,
    hop.to,
    formatBytes(hop.bytes),
    formatSeconds(hop.seconds)
  ])
  const note =
    `${formatBytes(bytes)} and ${formatSeconds(seconds)} in all. ` +
    'Hops overlap, so times count from the start of the run.'
  return html`<section class="hops">
    <h2>The chain</h2>
    ${table(['From', 'To', 'Sent', 'Done at'], rows)}
    <p class="note">${note}</p>
  </section>`
}

function valuesSection({ times, survival, failure, unit, precision }: Outcome): Markup {
  const count = Math.min(MOST_ROWS, times.length)
  const indices = Array.from({ length: count }, (_, row) =>
    Math.round((row * (times.length - 1)) / Math.max(1, count - 1))
  )
  const rows = indices.map(index => [
    formatNumber(times[index], 6),
    survival[index].toFixed(precision ?? 6),
    precision === undefined ? formatSmall(failure[index]) : failure[index].toFixed(precision)
  ])
  const note = `${count} of the ${times.length} times. All are in curve.csv.`
  return html`<section>
    <h2>Values</h2>
    ${table([unit === undefined ? 'Time' : `Time (${unit})`, 'Survival', 'Failure'], rows)}
    ${count < times.length && html`<p class="note">${note}</p>`}
  </section>`
}

const FLOOR_CAVEAT =
  'A failure probability under the precision floor, which is the error bound, ' +
  'cannot be told from 0.'

const caveats = ({ precision }: Outcome): Markup =>
  html`<section>
    <h2>Reading this report</h2>
    <ul>
      <li>
        ${precision === undefined ? 'The error bound is 0, but it' : 'The error bound'} covers
        encryption only. It is no confidence interval, and says nothing of the size of the tests,
        the choice of method or mistakes in the design.
      </li>
      ${precision !== undefined && html`<li>${FLOOR_CAVEAT}</li>`}
      <li>
        A non-parametric curve levels off past the end of a manufacturer's test. That flat stretch
        is a lack of data, and can overstate survival and the lives above.
      </li>
      <li>Lives are interpolated linearly between the times of the grid.</li>
      <li>
        Components fail independently but for the design's common causes, and nothing is repaired.
      </li>
    </ul>
  </section>`

export function reportPage(outcome: Outcome, life: LifeMeasures): string {
  const { advice, cautions, methods } = outcome
  const measures = [
    lifeCard('B1 life (1% failed)', life.b1, outcome),
    lifeCard('B10 life (10% failed)', life.b10, outcome),
    lifeCard('Median life', life.median, outcome),
    meanCard(life.mean, outcome)
  ]
  const methodRows = methods.map(entry => [entry.manufacturer, entry.type, methodText(entry)])
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta
          http-equiv="Content-Security-Policy"
          content="default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'"
        />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta name="generator" content="survseal" />
        <title>System survival report</title>
        ${STYLE}
      </head>
      <body>
        <header>
          <h1>System survival report</h1>
          <p>${origin(outcome)}</p>
        </header>
        <main>
          <dl class="measures">${measures}</dl>
          <div class="pair">${survivalChart(outcome)}${failureChart(outcome)}</div>
          ${cautions.map(caution => html`<p class="advice">Warning: ${caution}</p>`)}
          ${advice.length > 0 && html`<p class="advice">${advice.join(' ')}</p>`}
          <div class="pair">
            <section class="methods">
              <h2>Manufacturers' methods</h2>
              ${table(['Manufacturer', 'Type', 'Method'], methodRows)}
            </section>
            ${chainSection(outcome)}${valuesSection(outcome)}${caveats(outcome)}
          </div>
        </main>
      </body>
    </html> `.source
}

/** report.html: one static page, with no script and no reference to anything outside it. */
import { notesOf } from '../../library/cautions.ts'
import { formatSmall, percentText } from '../../library/number-text.ts'
import { type Outcome, warningsOf } from '../../library/outcome.ts'
import { curveUntil } from '../../library/shown-curve.ts'
import { failureChart, survivalChart } from './charts.ts'
import { type Headline, headlinesOf } from './headlines.ts'
import { type Content, html, type Markup, table } from './markup.ts'
import { chainSection, methodsSection, stamp } from './record.ts'
import { STYLE } from './style.ts'
import { valueTable } from './value-table.ts'

const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1)

const card = ({ name, value, isMission, isExtrapolated, bound, remark }: Headline): Markup =>
  html`<div class="${isMission === true ? 'mission' : 'life'}">
    <dt>${name}</dt>
    <dd class="value">${value}</dd>
    ${isExtrapolated === true && html`<dd class="flag">Extrapolated</dd>`}
    ${bound !== undefined && html`<dd class="bound">${bound}</dd>`}
    ${remark !== undefined && html`<dd>${remark}</dd>`}
  </div>`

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

function sureness({ confidence }: Outcome): string {
  if (confidence === undefined) {
    return (
      'These are estimates, with no confidence bound: they say nothing of the size of the tests. ' +
      '"confidence" in the chain file asks for one.'
    )
  }
  return (
    `The lower bound takes every tested type at its own ${percentText(confidence)} limit, at ` +
    'each time by itself. It assumes that a fitted distribution is of the right family, and that ' +
    'the tests are like service.'
  )
}

function readingSection(outcome: Outcome): Markup {
  const ofEncryption =
    'The error bound covers encryption only, and is no confidence interval. A failure ' +
    'probability under it, the precision floor, cannot be told from 0.'
  const ofLives =
    'Lives are interpolated on Weibull axes between the times of the grid.' +
    (outcome.bound === undefined ? '' : ' Their bounds are not, and err on the short side.')
  const points = [
    sureness(outcome),
    ...notesOf(outcome),
    ...(outcome.precision === undefined ? [] : [ofEncryption]),
    ofLives,
    "Components fail independently but for the design's common causes, and nothing is repaired."
  ]
  return html`<section>
    <h2>Reading this report</h2>
    <ul>
      ${points.map(point => html`<li>${point}</li>`)}
    </ul>
  </section>`
}

export function reportPage(outcome: Outcome): string {
  const title = outcome.title ?? 'System survival report'
  const charts =
    outcome.supportedUntil !== null &&
    html`<div class="pair">${survivalChart(outcome)}${failureChart(outcome)}</div>`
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
        <title>${title}</title>
        ${STYLE}
      </head>
      <body>
        <header>
          <h1>${title}</h1>
          ${stamp(outcome)}
          <p>${origin(outcome)}</p>
        </header>
        <main>
          ${warningsOf(outcome).map(text => html`<p class="advice"><b>Warning:</b> ${text}</p>`)}
          <dl class="measures">${headlinesOf(outcome).map(card)}</dl>
          ${charts}
          <div class="beside">${valuesSection(outcome)}${readingSection(outcome)}</div>
          ${methodsSection(outcome)}${chainSection(outcome)}
        </main>
      </body>
    </html> `.source
}

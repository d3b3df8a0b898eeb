/** The parts of the report that tie it to a run: when it was, who took part, and with what data. */
import type { Outcome } from '../outcome.ts'
import { formatBytes, formatSeconds } from '../number-text.ts'
import { methodText, shortReachText } from '../method-text.ts'
import { type Content, html, type Markup, table } from '../markup.ts'

const code = (text: string): Markup => html`<code>${text}</code>`
const isSimulated = ({ plain }: Outcome): boolean => plain !== undefined

export function stamp(outcome: Outcome): Markup {
  const { date, version, run, precision, hasEvidence } = outcome
  const items: Content[] = [`${date.slice(0, 10)} ${date.slice(11, 16)} UTC`, `survseal ${version}`]
  if (run !== undefined) items.push(html`run ${code(run)}`)
  if (precision !== undefined)
    items.push(hasEvidence === true ? 'evidence kept for an audit' : 'no evidence kept')
  return html`<p class="stamp">${items.map(item => html`<span>${item}</span> `)}</p>`
}

export function methodsSection(outcome: Outcome): Markup {
  const hasDigests = outcome.methods.some(({ digest }) => digest !== undefined)
  const rows = outcome.methods.map(entry => [
    entry.manufacturer,
    entry.type,
    methodText(entry),
    shortReachText(entry, outcome) ?? 'all the times',
    ...(hasDigests ? [code(entry.digest ?? '')] : [])
  ])
  const headings = ['Manufacturer', 'Type', 'Method', 'Reach', ...(hasDigests ? ['Digest'] : [])]
  const note = isSimulated(outcome)
    ? 'The digests are under keys made for this simulation, and match no log.'
    : "A digest changes when the type's data do. The manufacturer's log has the same one."
  return html`<section class="methods">
    <h2>Manufacturers' data</h2>
    ${table(headings, rows)} ${hasDigests && html`<p class="note">${note}</p>`}
  </section>`
}

export function chainSection(outcome: Outcome): Content {
  const { hops, parties, bytes, seconds, protocol, mode } = outcome
  if (hops.length === 0) return false
  const rows = hops.map((hop, index) => [
    hop.from,
    code(parties.at(index)?.id ?? ''),
    formatBytes(hop.bytes),
    formatSeconds(hop.seconds)
  ])
  const route =
    mode === 'table'
      ? 'Each sent to the next, and the last to the first'
      : 'The run was in layers, so each manufacturer sent only to the designer, and the designer to all'
  const note =
    `${route}: ${formatBytes(bytes)} and ` +
    `${formatSeconds(seconds)} in all. They send at the same time, so times count from the start. ` +
    `The rules that the nodes followed are survseal's protocol ${protocol}.`
  return html`<section class="hops">
    <h2>The parties</h2>
    ${table(['Party', 'Id', 'Sent', 'Done at'], rows)}
    <p class="note">${note} ${isSimulated(outcome) && 'The ids were made for this simulation.'}</p>
  </section>`
}

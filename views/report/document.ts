/** What the pages share. Each is static, with no script and no reference to anything outside it. */
import type { Headline } from '../headline.ts'
import { type Content, html, type Markup } from '../markup.ts'
import { STYLE } from './style.ts'

export const card = ({
  name,
  value,
  isMission,
  isExtrapolated,
  bound,
  remark,
  caveat
}: Headline): Markup =>
  html`<div class="${isMission === true ? 'mission' : 'life'}">
    <dt>${name}</dt>
    <dd class="value">${value}</dd>
    ${isExtrapolated === true && html`<dd class="flag">Extrapolated</dd>`}
    ${bound !== undefined && html`<dd class="bound">${bound}</dd>`}
    ${[remark, caveat].map(text => text !== undefined && html`<dd>${text}</dd>`)}
  </div>`

export const warningBox = (text: string): Markup =>
  html`<p class="warning"><b>Warning:</b> ${text}</p>`

export function documentOf(
  title: string,
  header: Content,
  main: Content,
  style: Content = false
): string {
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
        ${[STYLE, style]}
      </head>
      <body>
        <header>
          <h1>${title}</h1>
          ${header}
        </header>
        <main>${main}</main>
      </body>
    </html> `.source
}

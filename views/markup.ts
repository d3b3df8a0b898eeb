/** HTML in which every string is escaped, unless it is markup already. */
import { printable } from './printable.ts'

export interface Markup {
  readonly source: string
}
export type Content = Markup | string | number | false | readonly Content[]

function sourceOf(content: Content): string {
  if (content === false) return ''
  if (typeof content !== 'object')
    return printable(String(content)).replace(
      /[&<>"']/g,
      character => `&#${character.charCodeAt(0)};`
    )
  return 'source' in content ? content.source : content.map(sourceOf).join('')
}

export const html = (parts: TemplateStringsArray, ...contents: Content[]): Markup => ({
  source: String.raw({ raw: parts }, ...contents.map(sourceOf))
})

export const table = (headings: readonly string[], rows: readonly (readonly Content[])[]): Markup =>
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

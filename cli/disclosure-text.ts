import { disclosurePassages } from '../views/component/disclosure.ts'
import type { ComponentSummary } from '../views/component/summary.ts'
import { formatTable } from './terminal.ts'

export function disclosureText(summary: ComponentSummary): string {
  return disclosurePassages(summary)
    .map(passage => (typeof passage === 'string' ? passage : formatTable(passage, 0)))
    .join('\n\n')
}

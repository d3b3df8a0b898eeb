/** The comparison of families, for the terminal, the page and --json. */
import type { ComponentEntry } from '../../config/components/component-entry.ts'
import type { FamilyFit } from '../../reliability/goodness/fit-test.ts'
import { familyOf } from '../../reliability/inference/families.ts'
import { formatNumber } from '../number-text.ts'
import type { Passage } from './disclosure.ts'

export const isOwnFit = ({ method, shape }: FamilyFit, entry: ComponentEntry): boolean =>
  'method' in entry && entry.method === method && entry.shape === shape

const fitName = ({ method, shape }: FamilyFit): string =>
  shape === undefined ? method : `${method} (known shape)`

export const fitFields = (fit: FamilyFit): object => ({
  method: fitName(fit),
  aicc: fit.aicc ?? null,
  rejected: fit.rejected
})

function fitRow(fit: FamilyFit, entry: ComponentEntry): string[] {
  const { method, shape, estimate, aicc, rejected } = fit
  const name = `${fitName(fit)}${isOwnFit(fit, entry) ? ', in use' : ''}`
  if (estimate === undefined) return [name, '', 'cannot be fitted', '']
  const parameters = Object.entries(familyOf(method, shape).toParameters(estimate))
  return [
    name,
    aicc?.toFixed(1) ?? 'too few units',
    rejected ? 'rejected' : 'not rejected',
    parameters.map(([key, value]) => `${key} ${formatNumber(value)}`).join(', ')
  ]
}

export function fitsPassages(fits: readonly FamilyFit[], entry: ComponentEntry): Passage[] {
  if (fits.every(({ estimate }) => estimate === undefined))
    return ['The families cannot be compared: these data have too few failures to fit any.']
  return [
    [['family', 'AICc', 'verdict', 'maximum likelihood'], ...fits.map(fit => fitRow(fit, entry))],
    'AICc scores a fit. A lower one is better, and a gap under 2 means little. Few failures seldom reject a family.'
  ]
}

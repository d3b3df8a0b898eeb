/** For its owner: one component's curve, its lower bound, and how far its data reach. */
import type { ComponentEntry } from '../config/components/component-entry.ts'
import type { ComponentReport } from '../library/component.ts'
import type { FamilyFit } from '../reliability/goodness/fit-test.ts'
import { fitsPassages } from '../views/component/fits.ts'
import { formatNumber, percentText } from '../views/number-text.ts'
import { formatTable } from './terminal.ts'

const BASIS_TEXT = {
  tested: '',
  extrapolated: 'extrapolated',
  unsupported: 'past the data: no estimate'
}

export function reachRows({ limits, reach }: ComponentReport): string[][] {
  const text = (limit: number | undefined, until: number | null): string => {
    if (limit === undefined) return 'no limit'
    const told = until === null ? 'that none is reached' : formatNumber(until, 8)
    return `${formatNumber(limit, 8)}; of the times here, a designer is told ${told}`
  }
  return [
    ['supported until', text(limits.supported, reach.supportedUntil)],
    ['tested until', text(limits.tested, reach.testedUntil)]
  ]
}

export const fitsText = (fits: readonly FamilyFit[], entry: ComponentEntry): string =>
  fitsPassages(fits, entry)
    .map(passage => (typeof passage === 'string' ? passage : formatTable(passage)))
    .join('\n')

export function componentTable({ summary, samples, confidence }: ComponentReport): string {
  const { unit, isUncertain } = summary
  const rows = samples.map(({ time, survival, failure, lower, basis }) => [
    formatNumber(time, 6),
    survival.toFixed(6),
    failure === 0 ? '0' : failure.toExponential(3),
    ...(lower === undefined ? [] : [lower.toFixed(6)]),
    BASIS_TEXT[basis]
  ])
  const headings = [unit === undefined ? 'time' : `time (${unit})`, 'survival', 'failure']
  if (isUncertain) headings.push(`${percentText(confidence)} lower bound`)
  return formatTable([[...headings, ''], ...rows], 0)
}

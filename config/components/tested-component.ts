/** From an entry with test data to its component. */
import { isLater } from '../../reliability/component.ts'
import { type Diagnostic, warning } from '../../reliability/diagnostic.ts'
import { endOf, type LifeData, totals } from '../../reliability/inference/life-data.ts'
import {
  fittedInference,
  nonparametricInference
} from '../../reliability/inference/test-inference.ts'
import { readingOf } from '../sheets/mapping.ts'
import type { FittedEntry, NonparametricEntry } from './component-entry.ts'
import { hashOf } from './data-hash.ts'
import { checkUnit } from './header-unit.ts'
import type { Inspection } from './inspection.ts'

export async function fromTest(entry: NonparametricEntry | FittedEntry): Promise<Inspection> {
  const { data: file, unit } = entry
  const { readLifeData } = await import('../readers/life-data/reader.ts')
  const read = await readLifeData(file, entry)
  const ofUnit = checkUnit(file, read.unit, unit)
  const { parameters, summaries, smoothingShift, conditionalOn, pastEnd, warnings, ...inferred } =
    'method' in entry
      ? await fittedInference(entry, read.data)
      : nonparametricInference(entry, read.data)
  const { smoothing, reach } = inferred
  const method = methodLabel(entry)
  const shape = 'method' in entry ? entry.shape : undefined
  const ofFit = 'method' in entry ? await fitWarnings(entry, read.data) : []
  const prior = 'prior' in entry ? entry.prior : undefined
  return {
    component: {
      ...inferred,
      method,
      unit,
      hash: hashOf({ unit, method, smoothing, prior, shape }, columnsOf(read.data)),
      warnings: [
        ...read.warnings,
        ...ofUnit,
        ...[...warnings, ...ofFit].map(found => ({ ...found, place: { file } }))
      ],
      warningsAt: asked =>
        asked.some(time => isLater(time, reach.tested))
          ? [
              warning(
                'past-end-of-test',
                `some times are past the end of the test, where the curve ${pastEnd}`,
                { file }
              )
            ]
          : []
    },
    file,
    notes: read.notes,
    reading: readingOf(read),
    test: read.data,
    totals: totals(read.data),
    ...fieldCounts(read.data),
    conditionalOn,
    parameters,
    summaries,
    smoothingShift,
    span: [0, Math.min(reach.tested, endOf(read.data))]
  }
}

/** The designer is told what kind of assumption was made, and never its value. */
function methodLabel(entry: NonparametricEntry | FittedEntry): string {
  const isFitted = 'method' in entry
  const isAccelerated = (entry.columns?.acceleration ?? entry.acceleration ?? 1) !== 1
  const assumptions = [
    ...(isFitted && entry.fit === 'mle' ? ['mle'] : []),
    ...(isFitted && entry.shape !== undefined ? ['known shape'] : []),
    ...(isAccelerated ? ['accelerated'] : [])
  ]
  const name = isFitted ? entry.method : 'nonparametric'
  return assumptions.length === 0 ? name : `${name} (${assumptions.join(', ')})`
}

async function fitWarnings(entry: FittedEntry, data: LifeData): Promise<Diagnostic[]> {
  const { rejectedFitWarnings } = await import('./rejected-fit.ts')
  return rejectedFitWarnings(entry, data)
}

/** A test with neither intervals nor entries keeps the hash of its three columns. */
function columnsOf({
  times,
  failed,
  withdrawn,
  intervals,
  entries
}: LifeData): ArrayLike<number>[] {
  if (intervals.length + entries.times.length === 0) return [times, failed, withdrawn]
  const spans = intervals.flatMap(interval => [interval.after, interval.by, interval.failed])
  return [times, failed, withdrawn, spans, entries.times, entries.units]
}

function fieldCounts({
  intervals,
  entries
}: LifeData): Pick<Inspection, 'intervalFailures' | 'lateEntries'> {
  const intervalFailures = intervals.reduce((sum, { failed }) => sum + failed, 0)
  const lateEntries = entries.units.reduce((sum, units) => sum + units, 0)
  return {
    ...(intervalFailures > 0 && { intervalFailures }),
    ...(lateEntries > 0 && { lateEntries })
  }
}

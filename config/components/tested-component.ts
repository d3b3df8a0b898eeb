/** From an entry with test data to its component. */
import { isLater } from '../../reliability/component.ts'
import { type Diagnostic, warning } from '../../reliability/diagnostic.ts'
import { endOf, type LifeData, totals } from '../../reliability/inference/life-data.ts'
import {
  fittedInference,
  type FittedMethod,
  type InferenceDetails,
  nonparametricInference,
  type NonparametricMethod
} from '../../reliability/inference/test-inference.ts'
import { readingOf } from '../sheets/mapping.ts'
import { asReadText } from './as-read.ts'
import type { FittedEntry, NonparametricEntry } from './component-entry.ts'
import { hashOf } from './data-hash.ts'
import { checkUnit } from './header-unit.ts'
import type { Component, Inspection } from './inspection.ts'

/** How a test is to be fitted, with nothing of its sheet. */
type Settings = (NonparametricMethod | FittedMethod) & {
  readonly unit?: string
  readonly isAccelerated: boolean
}

export async function fromTest(entry: NonparametricEntry | FittedEntry): Promise<Inspection> {
  const { data: file, unit } = entry
  const { readLifeData } = await import('../readers/life-data/reader.ts')
  const read = await readLifeData(file, entry)
  const ofUnit = checkUnit(file, read.unit, unit)
  const isAccelerated = (entry.columns?.acceleration ?? entry.acceleration ?? 1) !== 1
  const { component, ...details } = await fitTest({ ...entry, isAccelerated }, read.data, file)
  const ofFit = 'method' in entry ? await fitWarnings(entry, read.data) : []
  const ofMethod = [...component.warnings, ...ofFit].map(found => ({ ...found, place: { file } }))
  return {
    ...details,
    component: { ...component, warnings: [...read.warnings, ...ofUnit, ...ofMethod] },
    file,
    notes: read.notes,
    reading: readingOf(read),
    test: read.data,
    totals: totals(read.data),
    ...fieldCounts(read.data),
    span: [0, Math.min(component.reach.tested, endOf(read.data))]
  }
}

export async function fitTest(
  settings: Settings,
  test: LifeData,
  file: string
): Promise<InferenceDetails & { readonly component: Component }> {
  const { unit, isAccelerated } = settings
  const { parameters, summaries, smoothingShift, conditionalOn, pastEnd, ...inferred } =
    'method' in settings
      ? await fittedInference(settings, test)
      : nonparametricInference(settings, test)
  const { smoothing, reach } = inferred
  const {
    method: family,
    fit,
    shape,
    prior
  } = settings as Partial<NonparametricMethod & FittedMethod>
  const method = methodLabel(settings)
  const pastTheEnd = `some times are past the end of the test, where the curve ${pastEnd}`
  const component: Component = {
    ...inferred,
    method,
    unit,
    hash: hashOf({ unit, method, smoothing, prior, shape }, columnsOf(test)),
    asRead: asReadText({ unit, method: family, fit, shape, smoothing, prior, isAccelerated, test }),
    warningsAt: asked =>
      asked.some(time => isLater(time, reach.tested))
        ? [warning('past-end-of-test', pastTheEnd, { file })]
        : []
  }
  return { component, conditionalOn, parameters, summaries, smoothingShift }
}

/** The designer is told what kind of assumption was made, and never its value. */
function methodLabel(settings: Settings): string {
  const isFitted = 'method' in settings
  const assumptions = [
    ...(isFitted && settings.fit === 'mle' ? ['mle'] : []),
    ...(isFitted && settings.shape !== undefined ? ['known shape'] : []),
    ...(settings.isAccelerated ? ['accelerated'] : [])
  ]
  const name = isFitted ? settings.method : 'nonparametric'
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

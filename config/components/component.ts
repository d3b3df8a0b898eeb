/**
 * From an entry to its model. Readers and fits are imported late, so that a party loads only what
 * its entries need.
 */
import { type Diagnostic, refusal, warning } from '../../reliability/diagnostic.ts'
import { InputError } from '../../reliability/input-error.ts'
import type { CurveTable } from '../../reliability/inference/curve-table.ts'
import { type Reach, UNLIMITED } from '../../reliability/reach.ts'
import { readingOf } from '../sheets/mapping.ts'
import { type AsRead, asReadText } from './as-read.ts'
import type {
  ComponentEntry,
  CurveEntry,
  DataSheetEntry,
  ProbabilityEntry
} from './component-entry.ts'
import { hashOf } from './data-hash.ts'
import { checkUnit } from './header-unit.ts'
import type { Component, Inspection } from './inspection.ts'
import { fitTest, fromTest } from './tested-component.ts'

export type { Component, Inspection }

/** Reads the data that an entry names, and fits its model. */
export async function loadComponent(entry: ComponentEntry): Promise<Component> {
  return (await inspectComponent(entry)).component
}

export async function inspectComponent(entry: ComponentEntry): Promise<Inspection> {
  try {
    if ('curve' in entry) return await fromCurve(entry)
    if ('probability' in entry) return await fromProbability(entry)
    return 'distribution' in entry ? await fromDataSheet(entry) : await fromTest(entry)
  } catch (error) {
    throw error instanceof InputError ? error.at(entry.place) : error
  }
}

const DATA_SHEET = { method: 'data sheet', reach: UNLIMITED, warningsAt: (): Diagnostic[] => [] }
const NOTICEABLE_SHARE = 0.001

async function fromProbability({
  probability,
  unit
}: Omit<ProbabilityEntry, 'place'>): Promise<Inspection> {
  const hash = hashOf({ probability })
  const { constantModel } = await import('../../reliability/inference/data-sheet.ts')
  const model = constantModel(probability)
  const asRead = asReadText({ unit, probability })
  const component = { ...DATA_SHEET, model, unit, hash, asRead, timeless: true, warnings: [] }
  return { component, notes: [], parameters: { probability } }
}

async function fromDataSheet(entry: DataSheetEntry): Promise<Inspection> {
  const { distribution, unit, place } = entry
  const { completeParameters, dataSheetModel } =
    await import('../../reliability/inference/data-sheet.ts')
  const parameters = completeParameters(distribution, entry.parameters)
  if ('b10' in parameters && !Object.values(parameters).every(Number.isFinite)) {
    throw refusal(
      'out-of-range',
      'this "shape" is too small to go with "b10"',
      'Check it, or give "scale".'
    )
  }
  const model = dataSheetModel(distribution, parameters)
  const warnings = [...(entry.warnings ?? [])]
  const [[failedAtStart]] = model.survivorCounts(1, [0])
  if (failedAtStart > NOTICEABLE_SHARE) {
    const share = `${Number((100 * failedAtStart).toPrecision(2))}%`
    const text =
      `${share} of this normal distribution lies below time 0, and counts as failed from the ` +
      'start; a weibull or lognormal has no such share'
    warnings.push(warning('failed-at-start', text, place))
  }
  const timeless = parameters.rate === 0
  const hash = hashOf({ distribution, parameters, unit })
  return {
    component: {
      ...DATA_SHEET,
      model,
      unit,
      hash,
      asRead: asReadText({ unit, distribution, parameters: entry.parameters }),
      timeless,
      warnings
    },
    notes: [],
    parameters
  }
}

async function curveComponent(
  { times, survival, failure, reach }: CurveTable & { readonly reach?: Reach },
  unit: string | undefined
): Promise<Component> {
  const { curveTableModel } = await import('../../reliability/inference/curve-table.ts')
  const curve = { times, survival, failure }
  return {
    model: curveTableModel(curve),
    unit,
    method: 'curve',
    reach: reach ?? UNLIMITED,
    hash: hashOf({ unit, reach }, [times, survival, failure]),
    asRead: asReadText({ unit, curve, reach }),
    warnings: [],
    warningsAt: () => []
  }
}

async function fromCurve(entry: CurveEntry): Promise<Inspection> {
  const { curve: file, unit } = entry
  const { readCurve } = await import('../readers/curve/reader.ts')
  const table = await readCurve(file, entry)
  const warnings = [...table.warnings, ...checkUnit(file, table.unit, unit)]
  return {
    component: { ...(await curveComponent(table, unit)), warnings },
    file,
    notes: table.notes,
    reading: readingOf(table),
    span: [table.times[0], table.times[table.times.length - 1]]
  }
}

/** For an audit. `file` is where the values are, for any error. */
export async function componentAsRead(values: AsRead, file: string): Promise<Component> {
  if ('probability' in values) return (await fromProbability(values)).component
  if ('distribution' in values)
    return (await fromDataSheet({ ...values, place: { file } })).component
  if ('curve' in values)
    return curveComponent({ ...values.curve, reach: values.reach }, values.unit)
  const { times, failed, withdrawn, intervals, entries } = values.test
  const data = {
    times: Float64Array.from(times),
    failed: Float64Array.from(failed),
    withdrawn: Float64Array.from(withdrawn),
    intervals,
    entries: { times: Float64Array.from(entries.times), units: Float64Array.from(entries.units) }
  }
  return (await fitTest(values, data, file)).component
}

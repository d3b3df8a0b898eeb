/**
 * From an entry to its model. Readers and fits are imported late, so that a party loads only what
 * its entries need.
 */
import { type ComponentModel, isLater } from '../../reliability/component.ts'
import { largestGap } from '../../reliability/curve.ts'
import type { Parameters } from '../../reliability/inference/families.ts'
import { InputError } from '../../reliability/input-error.ts'
import { type LifeData, totals } from '../../reliability/inference/life-data.ts'
import { nonparametricModel } from '../../reliability/inference/nonparametric.ts'
import { smoothedModel } from '../../reliability/inference/smoothed.ts'
import { type Summaries, summarise } from '../../reliability/inference/summaries.ts'
import type {
  ComponentEntry,
  CurveEntry,
  DataSheetEntry,
  FittedEntry,
  NonparametricEntry,
  ProbabilityEntry
} from './component-entry.ts'
import { sameUnit } from '../units.ts'
import { quote } from '../formats/wording.ts'

export interface Component {
  readonly model: ComponentModel
  /** The unit in which `model` takes its times. */
  readonly unit?: string
  /** Whether it is the same at every time, so that times need no conversion of unit. */
  readonly timeless?: boolean
  /** Shown to the designer, so it says nothing about the data. */
  readonly method: string
  readonly smoothing?: number
  /** For the owner of the data. They name files and lines, never a lifetime. */
  readonly warnings: string[]
  /** Further warnings for the owner, about answering at these times, which are in `unit`. */
  readonly warningsAt: (times: readonly number[]) => string[]
}

/** A component with what only its owner may see. */
export interface Inspection {
  readonly component: Component
  readonly file?: string
  /** How the file was read. */
  readonly notes: readonly string[]
  readonly totals?: ReturnType<typeof totals>
  readonly parameters?: Parameters
  /**
   * With smoothing: all that the model knows of the test, and how far that takes it from the
   * unsmoothed one.
   */
  readonly summaries?: Summaries
  readonly smoothingShift?: () => { size: number; time: number }
  /** The first and last time that the test or the table covers. */
  readonly span?: readonly [number, number]
}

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

const DATA_SHEET = { method: 'data sheet', warningsAt: (): string[] => [] }
const NOTICEABLE_SHARE = 0.001

async function fromProbability({ probability, unit }: ProbabilityEntry): Promise<Inspection> {
  const { constantModel } = await import('../../reliability/inference/data-sheet.ts')
  const model = constantModel(probability)
  const component = { ...DATA_SHEET, model, unit, timeless: true, warnings: [] }
  return { component, notes: [], parameters: { probability } }
}

async function fromDataSheet(entry: DataSheetEntry): Promise<Inspection> {
  const { distribution, unit, place } = entry
  const { completeParameters, dataSheetModel } =
    await import('../../reliability/inference/data-sheet.ts')
  const parameters = completeParameters(distribution, entry.parameters)
  if ('b10' in parameters && !Object.values(parameters).every(Number.isFinite)) {
    throw new InputError('this "shape" is too small to go with "b10"', 'Check it, or give "scale".')
  }
  const model = dataSheetModel(distribution, parameters)
  const warnings = [...(entry.warnings ?? [])]
  const [[failedAtStart]] = model.survivorCounts(1, [0])
  if (failedAtStart > NOTICEABLE_SHARE) {
    const share = `${Number((100 * failedAtStart).toPrecision(2))}%`
    warnings.push(
      `${place.file}, line ${place.line}: ${share} of this normal distribution lies ` +
        'below time 0, and counts as failed from the start; ' +
        'a weibull or lognormal has no such share'
    )
  }
  const timeless = parameters.rate === 0
  return { component: { ...DATA_SHEET, model, unit, timeless, warnings }, notes: [], parameters }
}

async function fromCurve({ curve: file, unit }: CurveEntry): Promise<Inspection> {
  const [{ readCurve }, { curveTableModel }] = await Promise.all([
    import('./curve-file.ts'),
    import('../../reliability/inference/curve-table.ts')
  ])
  const table = await readCurve(file)
  const warnings = [...table.warnings, ...checkUnit(file, table.unit, unit)]
  return {
    component: {
      model: curveTableModel(table),
      unit,
      method: 'curve',
      warnings,
      warningsAt: () => []
    },
    file,
    notes: table.notes,
    span: [table.times[0], table.times[table.times.length - 1]]
  }
}

interface Inference
  extends
    Pick<Component, 'model' | 'method' | 'smoothing' | 'warnings'>,
    Pick<Inspection, 'parameters' | 'summaries' | 'smoothingShift'> {
  /** What the curve does after the test's end, as the rest of a sentence. */
  readonly pastEnd: string
}

async function fromTest(entry: NonparametricEntry | FittedEntry): Promise<Inspection> {
  const { data: file, failedCode, unit } = entry
  const { readLifeData } = await import('./life-data-file.ts')
  const read = await readLifeData(file, { failedCode })
  const ofUnit = checkUnit(file, read.unit, unit)
  const { parameters, summaries, smoothingShift, pastEnd, warnings, ...inferred } =
    'method' in entry ? await fitted(entry, read.data) : nonparametric(entry, read.data)
  const end = read.data.times[read.data.times.length - 1]
  return {
    component: {
      ...inferred,
      unit,
      warnings: [...read.warnings, ...ofUnit, ...warnings.map(warning => `${file}: ${warning}`)],
      warningsAt: times =>
        times.some(time => isLater(time, end))
          ? [`${file}: some times are past the end of the test, where the curve ${pastEnd}`]
          : []
    },
    file,
    notes: read.notes,
    totals: totals(read.data),
    parameters,
    summaries,
    smoothingShift,
    span: [0, end]
  }
}

function nonparametric({ prior, smoothing }: NonparametricEntry, data: LifeData): Inference {
  const pastEnd =
    'levels off and so overstates survival; ask for earlier times, ' +
    'or fit a distribution with "method"'
  const exposed =
    `with "smoothing: ${smoothing}", a designer can work out from the system's curve how many ` +
    'of your tested units outlived each time'
  const common = {
    method: 'nonparametric',
    smoothing,
    warnings: smoothing < 2 ? [exposed] : [],
    pastEnd
  }
  if (smoothing === 0) return { ...common, model: nonparametricModel(data, prior) }
  const summaries = summarise(data, smoothing)
  const model = smoothedModel(summaries, prior)
  // The unsmoothed curve moves in steps, so the two differ most on one side of a step.
  const steps = (): number[] =>
    [...data.times].flatMap(time => [time * (1 - 1e-9), time, time * (1 + 1e-9)])
  return {
    ...common,
    model,
    summaries,
    smoothingShift: () => largestGap(model, nonparametricModel(data, prior), steps())
  }
}

async function fitted({ method, fit }: FittedEntry, data: LifeData): Promise<Inference> {
  const { FAMILIES } = await import('../../reliability/inference/families.ts')
  const family = FAMILIES[method]
  const pastEnd = `is extrapolated from the ${method} fit`
  if (fit === 'mle') {
    const { distributionModel, maximumLikelihood } =
      await import('../../reliability/inference/parametric.ts')
    const estimate = maximumLikelihood(family, data)
    return {
      model: distributionModel(family, estimate),
      method: `${method} (mle)`,
      parameters: family.toParameters(estimate),
      warnings: [],
      pastEnd
    }
  }
  const { posteriorOf } = await import('../../reliability/inference/posterior.ts')
  const { model, mode, atPriorLimit } = posteriorOf(family, data)
  const failureTimes = data.failed.reduce((count, failed) => count + Math.sign(failed), 0)
  const warnings: string[] = []
  if (family.fixedSpread === undefined && failureTimes < 2) {
    warnings.push(
      `the test has too few distinct failure times to show a ${method} distribution's shape, ` +
        'so the curve leans on the prior'
    )
  } else if (atPriorLimit) {
    warnings.push(
      `the lifetimes are closer together, or further apart, than the ${method} prior allows; ` +
        'use "fit: mle" or the non-parametric method'
    )
  }
  // With no failure, the most probable parameters would be the prior's and not an estimate.
  return {
    model,
    method,
    parameters: failureTimes > 0 ? family.toParameters(mode) : undefined,
    warnings,
    pastEnd
  }
}

/** A header's unit is checked against the entry's, but never stands in for it. */
function checkUnit(
  file: string,
  inHeader: string | undefined,
  inEntry: string | undefined
): string[] {
  if (inHeader === undefined || sameUnit(inHeader, inEntry)) return []
  if (inEntry === undefined)
    return [
      `${file}: the header says ${quote(inHeader)}, but the component states no unit; ` +
        'add "unit:" to its entry'
    ]
  throw new InputError(
    `the component's unit is ${quote(inEntry)}, but the header of ${file} says ${quote(inHeader)}`,
    'Correct the one that is wrong. "unit" is the unit of the file, ' +
      'which need not be that of the chain.'
  )
}

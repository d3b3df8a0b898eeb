// The `components` section, which chain.yaml and node.yaml share.
import { dirname, resolve } from 'node:path'
import * as z from 'zod'
import type { DistributionName } from '../../reliability/inference/data-sheet.ts'
import type { FamilyName, Parameters } from '../../reliability/inference/families.ts'
import { type Diagnostic, refusal } from '../../reliability/diagnostic.ts'
import type { Place } from '../../reliability/input-error.ts'
import { UNIFORM_PRIOR } from '../../reliability/inference/nonparametric.ts'
import type {
  FittedMethod,
  NonparametricMethod
} from '../../reliability/inference/test-inference.ts'
import { quote } from '../formats/wording.ts'
import { filePath, name, number, wholeNumber, type YamlFile } from '../formats/yaml/yaml-file.ts'
import { keysOfDistribution, readParameters, readProbability } from './data-sheet-entry.ts'
import { CURVE_ROLES } from '../readers/curve/types.ts'
import { LIFE_ROLES, lifeDataKeys, type LifeReading } from '../readers/life-data/keys.ts'
import { columnsKey } from '../sheets/keys.ts'
import type { Reading } from '../sheets/sheet.ts'

export const DEFAULT_SMOOTHING = 5

const READING_KEYS = Object.keys(lifeDataKeys) as (keyof typeof lifeDataKeys)[]
const CURVE_KEYS = ['sheet', 'where', 'columns', 'ignore', 'declared'] as const

interface AnyEntry {
  readonly unit?: string
  readonly place: Place
}

interface TestEntry extends AnyEntry, LifeReading {
  /** An absolute path. */
  readonly data: string
}

export type NonparametricEntry = TestEntry & NonparametricMethod
export type FittedEntry = TestEntry & FittedMethod

export interface DataSheetEntry extends AnyEntry {
  readonly distribution: DistributionName
  /** Under the names that were written, and in `unit`. */
  readonly parameters: Parameters
  readonly warnings?: readonly Diagnostic[]
}

export interface ProbabilityEntry extends AnyEntry {
  /** Of failing, whatever the time. */
  readonly probability: number
}

export interface CurveEntry extends AnyEntry, Pick<Reading, (typeof CURVE_KEYS)[number]> {
  /** An absolute path. */
  readonly curve: string
}

/** Plain data, so that it can be handed to another process as JSON. */
export type ComponentEntry =
  NonparametricEntry | FittedEntry | DataSheetEntry | ProbabilityEntry | CurveEntry

const FAMILY_NAMES = ['weibull', 'exponential', 'lognormal', 'gamma'] as const
/** The range of the prior for an unknown spread, over which the fits are accurate. */
const KNOWN_SHAPES = { shape: [0.05, 1000], sdlog: [0.001, 20] }

export const shapeKeyOf = (method: FamilyName): 'shape' | 'sdlog' =>
  method === 'lognormal' ? 'sdlog' : 'shape'

const pseudoCount = number({ above: 0, max: 1e12 })
const positive = number({ above: 0 })
/** A number that may have a unit after it. It is read later, beside the entry's own unit. */
const printed = (meaning: string): z.ZodOptional<z.ZodString> =>
  z.string().optional().describe(meaning)
const oneOf = <const Word extends string>(...words: Word[]): z.ZodType<Word, string> =>
  z.string().toLowerCase().pipe(z.enum(words)).meta({ enum: words })

/** "mttr" is one letter from "mttf", and means something else altogether. */
const OF_SERVICE = /^(mttr|mdt|repair.*|proof.?test.*)$/i
const serviceHint: z.core.$ZodErrorMap = issue =>
  issue.code === 'unrecognized_keys' && OF_SERVICE.test(issue.keys[0])
    ? 'Remove it: an entry describes a lifetime. ' +
      'Repair and tests belong under "service" in the designer\'s design.yaml.'
    : undefined

const entryKeys = {
  data: filePath().optional().describe("a file of a life test's results"),
  method: oneOf('nonparametric', ...FAMILY_NAMES).optional(),
  fit: oneOf('mle')
    .optional()
    .describe('plug in the estimate, in place of the posterior predictive'),
  ...lifeDataKeys,
  columns: columnsKey({ ...CURVE_ROLES, ...LIFE_ROLES }),
  prior: z
    .strictObject({
      alpha: pseudoCount
        .default(UNIFORM_PRIOR.alpha)
        .describe('survivors imagined before the test'),
      beta: pseudoCount.default(UNIFORM_PRIOR.beta).describe('failures imagined before the test')
    })
    .optional(),
  smoothing: wholeNumber({ min: 0 })
    .optional()
    .describe("the fewest failures in a group; 0 is the paper's estimator"),
  distribution: oneOf(...FAMILY_NAMES, 'normal')
    .optional()
    .describe("a data sheet's distribution"),
  shape: number({ min: 0.001, max: 1e9 })
    .optional()
    .describe("a data sheet's shape, or the known shape of a weibull or gamma fit"),
  scale: printed('a time, such as 50000 or "50000 h"'),
  rate: printed('a failure rate, such as 2.5e-6, "50 FIT" or "2.5 per million hours"'),
  mttf: printed('the mean time to failure, such as 50000 or "50000 h"'),
  mtbf: printed('the same as mttf'),
  b10: printed('the time by which 10% have failed, counted from 0'),
  location: printed('the time before which none fails'),
  mean: printed("a normal distribution's mean life"),
  sd: printed("a normal distribution's standard deviation"),
  probability: printed('of failing, whatever the time, such as 0.003 or "0.3%"'),
  meanlog: number({ min: -700, max: 700 }).optional(),
  sdlog: positive.optional().describe("a data sheet's sdlog, or the known one of a lognormal fit"),
  curve: filePath().optional().describe('a table of time and survival'),
  unit: name().optional().describe('the unit of the times')
}
const entrySchema = z.strictObject(entryKeys, { error: serviceHint })

type Written = z.output<typeof entrySchema>
type Key = keyof Written

export const componentsSchema = z
  .record(name(), entrySchema)
  .default({})
  .describe('what is known about each type of component')

const SOURCES = ['data', 'distribution', 'curve', 'probability'] as const
const SOURCE_HINT =
  'Give one of: "data" for a life test, "distribution" for a data sheet, ' +
  '"curve" for a table of time and survival, "probability" for a fixed chance of failing.'

/** The entries by type, in file order. Opens none of the files that they name. */
export function componentEntries(
  yaml: YamlFile<{ components: z.output<typeof componentsSchema> }>
): ReadonlyMap<string, ComponentEntry> {
  const entries = new Map<string, ComponentEntry>()
  for (const type of yaml.keys('components')) {
    const keys = yaml.keys('components', type) as Key[]
    const placeOf = (...key: Key[]): Place => yaml.place('components', type, ...key)
    entries.set(type, entryOf(type, yaml.value.components[type], keys, placeOf))
  }
  return entries
}

function entryOf(
  type: string,
  written: Written,
  keys: readonly Key[],
  placeOf: (...key: Key[]) => Place
): ComponentEntry {
  const refuse = (problem: string, hint: string, ...key: Key[]): never => {
    throw refusal('bad-entry', `the component ${quote(type)} ${problem}`, hint, placeOf(...key))
  }
  const allowOnly = (
    kind: string,
    allowed: readonly Key[],
    hints: Partial<Record<Key, string>> = {}
  ): void => {
    const stray = keys.find(key => key !== 'unit' && !allowed.includes(key))
    if (stray !== undefined)
      refuse(
        `has "${stray}", which does not go with ${kind}`,
        hints[stray] ?? `Remove it. Such an entry takes: ${[...allowed, 'unit'].join(', ')}.`,
        stray
      )
  }
  // A blank value would otherwise fall back to a default that was not meant.
  const blank = keys.find(key => written[key] === undefined)
  if (blank !== undefined)
    refuse(`has no value for "${blank}"`, 'Fill it in, or remove the key.', blank)
  const sources = SOURCES.filter(key => keys.includes(key))
  if (sources.length > 1) {
    const meansFit = sources[1] === 'distribution'
    const fitting = meansFit ? ' To fit a distribution to the data, name it with "method".' : ''
    refuse(`has both "${sources[0]}" and "${sources[1]}"`, SOURCE_HINT + fitting, sources[1])
  }

  const { data, method, fit, prior, smoothing, distribution, curve, unit } = written
  const place = placeOf()
  const common = unit === undefined ? { place } : { unit, place }
  const path = (file: string): string => resolve(dirname(place.file), file)
  const said = READING_KEYS.filter(key => keys.includes(key))
  const reading: LifeReading = Object.fromEntries(said.map(key => [key, written[key]]))
  const roles = Object.keys(curve === undefined ? LIFE_ROLES : CURVE_ROLES)
  const strayRole = Object.keys(written.columns ?? {}).find(role => !roles.includes(role))
  if (strayRole !== undefined) {
    const hint = `Here, "columns" takes: ${roles.join(', ')}.`
    refuse(`names a column as "${strayRole}", which this kind of sheet has not`, hint, 'columns')
  }
  if (curve !== undefined) {
    allowOnly('"curve"', ['curve', ...CURVE_KEYS])
    return { curve: path(curve), ...reading, ...common }
  }
  const sheet = { type, values: written, unit, placeOf }
  if (written.probability !== undefined) {
    allowOnly('"probability"', ['probability'])
    return { probability: readProbability(sheet), ...common }
  }
  if (distribution !== undefined) {
    const allowed: Key[] = ['distribution', ...keysOfDistribution(distribution)]
    allowOnly(`"distribution: ${distribution}"`, allowed)
    return { distribution, ...readParameters(sheet, distribution), ...common }
  }
  if (data === undefined && keys.some(key => ['rate', 'mttf', 'mtbf'].includes(key))) {
    refuse('has no "distribution"', 'For a constant failure rate, add "distribution: exponential".')
  }
  if (data === undefined) return refuse('has no "data", "distribution" or "curve"', SOURCE_HINT)

  const test = { data: path(data), ...reading, ...common }
  if (method === undefined || method === 'nonparametric') {
    allowOnly(
      'the non-parametric method',
      ['data', 'method', ...READING_KEYS, 'prior', 'smoothing'],
      {
        fit: `Add "method:" with one of ${FAMILY_NAMES.join(', ')}, or remove "fit".`,
        shape: 'Add "method: weibull" or "method: gamma", or remove "shape".',
        sdlog: 'Add "method: lognormal", or remove "sdlog".'
      }
    )
    return { ...test, prior: prior ?? UNIFORM_PRIOR, smoothing: smoothing ?? DEFAULT_SMOOTHING }
  }
  const shapeKey = shapeKeyOf(method)
  const allowed: Key[] = ['data', 'method', 'fit', ...READING_KEYS]
  if (method !== 'exponential') allowed.push(shapeKey)
  // "smoothing: 0" asks for nothing, and is often left over from a non-parametric entry.
  if (smoothing === 0) allowed.push('smoothing')
  allowOnly(`"method: ${method}"`, allowed, {
    prior: 'Remove it: only the non-parametric method takes a prior.',
    smoothing: 'Remove it: a fitted distribution is smooth already.',
    shape:
      method === 'lognormal'
        ? 'Give a lognormal\'s known spread as "sdlog", or write "method: weibull".'
        : 'An exponential\'s shape is 1. Write "method: weibull", or remove "shape".',
    sdlog: 'Write "method: lognormal", or remove "sdlog".'
  })
  const shape = written[shapeKey]
  const [least, most] = KNOWN_SHAPES[shapeKey]
  if (shape !== undefined && (shape < least || shape > most)) {
    const hint = `A fit takes a known "${shapeKey}" from ${least} to ${most}. Check it, or remove it.`
    refuse(`has a "${shapeKey}" that is out of range`, hint, shapeKey)
  }
  return { ...test, method, ...(fit && { fit }), ...(shape !== undefined && { shape }) }
}

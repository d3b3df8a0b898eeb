// The `components` section, which chain.yaml and node.yaml share.
import { dirname, resolve } from 'node:path'
import { z } from 'zod'
import type { Place } from '../reliability/input-error.ts'
import { type BetaPrior, UNIFORM_PRIOR } from '../reliability/nonparametric.ts'
import { filePath, name, number, wholeNumber, type YamlFile } from './yaml-file.ts'

export const DEFAULT_SMOOTHING = 5

/** Plain data, so that it can be handed to another process as JSON. */
export interface ComponentEntry {
  /** An absolute path. */
  readonly data: string
  readonly prior: BetaPrior
  readonly smoothing: number
  readonly unit?: string
  readonly place: Place
}

const pseudoCount = number({ above: 0, max: 1e12 })

const entrySchema = z.strictObject({
  data: filePath().describe('a file with one lifetime on each line'),
  prior: z.strictObject({
    alpha: pseudoCount.default(UNIFORM_PRIOR.alpha).describe('survivors imagined before the test'),
    beta: pseudoCount.default(UNIFORM_PRIOR.beta).describe('failures imagined before the test')
  }).default(UNIFORM_PRIOR),
  smoothing: wholeNumber({ min: 0 }).default(DEFAULT_SMOOTHING).describe("the fewest failures in a group; 0 is the paper's estimator"),
  unit: name().optional().describe('the unit of the lifetimes')
})

export const componentsSchema = z.record(name(), entrySchema).default({}).describe('what is known about each type of component')

/** The entries by type, in file order. Opens none of the files that they name. */
export function componentEntries (yaml: YamlFile<{ components: z.output<typeof componentsSchema> }>): ReadonlyMap<string, ComponentEntry> {
  return new Map(yaml.keys('components').map(type => {
    const { data, prior, smoothing, unit } = yaml.value.components[type]
    const place = yaml.place('components', type)
    return [type, { data: resolve(dirname(place.file), data), prior, smoothing, ...(unit !== undefined && { unit }), place }]
  }))
}

import { dirname, resolve } from 'node:path'
import * as z from 'zod'
import { MAX_CONFIDENCE, MIN_CONFIDENCE } from '../reliability/bound.ts'
import { MAX_PRECISION, MAX_TIMES } from '../protocol/planning/plan.ts'
import { LAYER_LIMITS } from '../reliability/layered/diagram.ts'
import { refusal } from '../reliability/diagnostic.ts'
import type { Place } from '../reliability/input-error.ts'
import {
  type ComponentEntry,
  componentEntries,
  componentsSchema
} from './components/component-entry.ts'
import { boolean, number, share } from './formats/yaml/yaml-values.ts'
import { timesSchema, withMission } from './times.ts'
import { readAs } from './formats/own-files.ts'
import { firstRepeat } from './formats/repeats.ts'
import { quote } from './formats/wording.ts'
import { filePath, name, oneOrMore, readYamlFile, wholeNumber } from './formats/yaml/yaml-file.ts'

export interface Manufacturer {
  readonly name: string
  readonly types: string[]
  /** As written: only a run over the network needs it to be a multiaddr. */
  readonly address?: string
  readonly place: Place
}

type Settings = Omit<
  z.output<typeof chainSchema>,
  'design' | 'chain' | 'components' | 'pad' | 'average' | 'independent'
>

/** The designer's chain.yaml. Its `mission` is one of its `times`. */
export interface Chain extends Readonly<Settings> {
  /** As it was given. */
  readonly file: string
  /** An absolute path. */
  readonly designFile: string
  /** In the order in which the encrypted table travels. */
  readonly manufacturers: Manufacturer[]
  readonly components: ReadonlyMap<string, ComponentEntry>
  /** Asks for the mean of the failure from 0 to a time. */
  readonly average?: { readonly until: number; readonly place: Place }
  /** By type, how many components to state, whatever the true number. */
  readonly pad: ReadonlyMap<string, { readonly count: number; readonly place: Place }>
  /** Where the file has `pad: even`, whose count only the design can tell. */
  readonly padsEvenly?: Place
  /** The types whose parts layers take as independent, and where each is listed. */
  readonly independent: ReadonlyMap<string, Place>
}

export const chainSchema = z.strictObject({
  title: name().optional().describe("the report's title"),
  design: filePath().describe("the system's design"),
  times: timesSchema,
  mission: number({ above: 0 })
    .optional()
    .describe('a time that joins the others, and is headlined'),
  average: number({ above: 0 })
    .optional()
    .describe('asks for the mean of "failure" from 0 to this time, such as PFDavg'),
  unit: name().optional().describe('the unit of the times'),
  confidence: share(MIN_CONFIDENCE, MAX_CONFIDENCE, 0.9)
    .optional()
    .describe('asks for a lower bound on survival, such as 0.9'),
  precision: wholeNumber({ min: 1, max: MAX_PRECISION })
    .default(6)
    .describe("decimal digits kept of each probability: the paper's κ"),
  chain: z
    .array(
      z.strictObject({
        name: name(),
        types: oneOrMore(name()).describe('the types of component that it makes'),
        address: z.string().optional().describe('the multiaddr of its node, ending in /p2p/<id>')
      })
    )
    .describe('the manufacturers, in the order in which the table travels'),
  components: componentsSchema,
  pad: z
    .union([z.literal('even'), z.record(name(), wholeNumber({ min: 1 }))])
    .default({})
    .describe(
      'by type, how many components to state, whatever the true number; "even" states the largest count for all'
    ),
  proofs: boolean().optional().describe('whether every manufacturer must keep a proof of its step'),
  mode: z
    .enum(['auto', 'table', 'layers'])
    .default('auto')
    .describe(
      'how the run is made; "auto" is the table wherever that is allowed, and otherwise layers'
    ),
  independent: oneOrMore(name())
    .optional()
    .describe('with layers: the types whose parts are taken as independent, each on its mean curve')
})

/** Opens no other file: the design and the data are read by the commands that need them. */
export function loadChain(file: string): Chain {
  const yaml = readAs('chain', file, () => readYamlFile(file, chainSchema))
  const { design, chain, pad, average, independent = [], ...settings } = yaml.value
  const { mission } = settings
  const times = mission === undefined ? settings.times : withMission(settings.times, mission)
  if (times.length > MAX_TIMES) {
    const problem = `with "mission" there are more than ${MAX_TIMES} times`
    throw refusal('too-large', problem, 'Ask for one time fewer.', yaml.place('mission'))
  }
  yaml.checkFilled('mission')
  yaml.checkFilled('confidence')
  yaml.checkFilled('average')
  if (chain.length === 0) {
    const hint = 'List at least one, with its name and types.'
    throw refusal('missing-value', '"chain" has no manufacturer', hint, yaml.place('chain'))
  }
  if (chain.length > LAYER_LIMITS.manufacturers) {
    const problem = `"chain" has ${chain.length} manufacturers, and the most is ${LAYER_LIMITS.manufacturers}`
    const hint = 'List fewer: one manufacturer can have several types.'
    throw refusal('too-large', problem, hint, yaml.place('chain', LAYER_LIMITS.manufacturers))
  }
  const manufacturers = chain.map((entry, index) => ({
    ...entry,
    place: yaml.place('chain', index)
  }))
  checkManufacturers(manufacturers)
  const padding =
    pad === 'even'
      ? []
      : yaml
          .keys('pad')
          .map(type => [type, { count: pad[type], place: yaml.place('pad', type) }] as const)
  return {
    ...settings,
    file,
    designFile: resolve(dirname(file), design),
    times,
    manufacturers,
    components: componentEntries(yaml),
    pad: new Map(padding),
    independent: new Map(independent.map((type, at) => [type, yaml.place('independent', at)])),
    ...(pad === 'even' && { padsEvenly: yaml.place('pad') }),
    ...(average && { average: { until: average, place: yaml.place('average') } })
  }
}

function checkManufacturers(manufacturers: readonly Manufacturer[]): void {
  const sameName = firstRepeat(manufacturers, ({ name }) => name)
  if (sameName !== undefined) {
    const { name, place } = sameName.later
    const { line } = sameName.earlier.place
    const problem = `the manufacturer ${quote(name)} is already listed on line ${line}`
    const hint = 'Rename one, or list it once with all its types.'
    throw refusal('listed-twice', problem, hint, place)
  }
  const idle = manufacturers.find(({ types }) => types.length === 0)
  if (idle !== undefined) {
    const problem = `the manufacturer ${quote(idle.name)} has no types`
    const hint = 'List the types that it makes, or remove it.'
    throw refusal('missing-value', problem, hint, idle.place)
  }
  const made = manufacturers.flatMap(maker => maker.types.map(type => ({ ...maker, type })))
  const sameType = firstRepeat(made, ({ type }) => type)
  if (sameType === undefined) return
  const { earlier, later } = sameType
  throw refusal(
    'listed-twice',
    `the type ${quote(later.type)} is already listed for ${quote(earlier.name)}`,
    'List each type once, under its one manufacturer.',
    later.place
  )
}

import { dirname, resolve } from 'node:path'
import * as z from 'zod'
import { MAX_CONFIDENCE, MIN_CONFIDENCE } from '../reliability/bound.ts'
import { MAX_MANUFACTURERS, MAX_PRECISION, MAX_TIMES } from '../protocol/planning/plan.ts'
import { InputError, type Place } from '../reliability/input-error.ts'
import {
  type ComponentEntry,
  componentEntries,
  componentsSchema
} from './components/component-entry.ts'
import { number, share } from './formats/yaml/yaml-values.ts'
import { timesSchema, withMission } from './times.ts'
import { quote } from './formats/wording.ts'
import { filePath, name, oneOrMore, readYamlFile, wholeNumber } from './formats/yaml/yaml-file.ts'

export interface Manufacturer {
  readonly name: string
  readonly types: string[]
  /** As written: only a run over the network needs it to be a multiaddr. */
  readonly address?: string
  readonly place: Place
}

/** The designer's chain.yaml. */
export interface Chain {
  /** As it was given. */
  readonly file: string
  /** An absolute path. */
  readonly designFile: string
  readonly times: number[]
  readonly unit?: string
  readonly precision: number
  readonly title?: string
  /** One of the times. */
  readonly mission?: number
  /** Of the lower bound on survival, if one is wanted. */
  readonly confidence?: number
  /** In the order in which the table travels. */
  readonly manufacturers: Manufacturer[]
  readonly components: ReadonlyMap<string, ComponentEntry>
  /** By type, how many components to state, whatever the true number. */
  readonly pad: ReadonlyMap<string, { readonly count: number; readonly place: Place }>
}

export const chainSchema = z.strictObject({
  title: name().optional().describe("the report's title"),
  design: filePath().describe("the system's design"),
  times: timesSchema,
  mission: number({ above: 0 })
    .optional()
    .describe('a time that joins the others, and is headlined'),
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
    .record(name(), wholeNumber({ min: 1 }))
    .default({})
    .describe('by type, how many components to state, whatever the true number')
})

/** Opens no other file: the design and the data are read by the commands that need them. */
export function loadChain(file: string): Chain {
  const yaml = readYamlFile(file, chainSchema)
  const { title, design, mission, unit, confidence, precision, chain } = yaml.value
  const times = mission === undefined ? yaml.value.times : withMission(yaml.value.times, mission)
  if (times.length > MAX_TIMES) {
    throw new InputError(
      `with "mission" there are more than ${MAX_TIMES} times`,
      'Ask for one time fewer.',
      yaml.place('mission')
    )
  }
  const blank = (['mission', 'confidence'] as const).find(
    key => yaml.keys().includes(key) && yaml.value[key] === undefined
  )
  if (blank !== undefined)
    throw new InputError(
      `"${blank}" has no value`,
      'Fill it in, or remove the key.',
      yaml.place(blank)
    )
  if (chain.length === 0)
    throw new InputError(
      '"chain" has no manufacturer',
      'List at least one, with its name and types.',
      yaml.place('chain')
    )
  if (chain.length > MAX_MANUFACTURERS) {
    throw new InputError(
      `"chain" has ${chain.length} manufacturers, and the most is ${MAX_MANUFACTURERS}`,
      'List fewer: one manufacturer can have several types.',
      yaml.place('chain', MAX_MANUFACTURERS)
    )
  }
  const manufacturers = chain.map((entry, index) => ({
    ...entry,
    place: yaml.place('chain', index)
  }))
  checkNames(manufacturers)
  checkTypes(manufacturers)
  const pad = new Map<string, { count: number; place: Place }>()
  for (const type of yaml.keys('pad')) {
    pad.set(type, { count: yaml.value.pad[type], place: yaml.place('pad', type) })
  }
  return {
    file,
    designFile: resolve(dirname(file), design),
    title,
    times,
    mission,
    unit,
    confidence,
    precision,
    manufacturers,
    components: componentEntries(yaml),
    pad
  }
}

function checkNames(manufacturers: readonly Manufacturer[]): void {
  const seen = new Map<string, Place>()
  for (const { name, place } of manufacturers) {
    const earlier = seen.get(name)
    if (earlier !== undefined) {
      throw new InputError(
        `the manufacturer ${quote(name)} is already listed on line ${earlier.line}`,
        'Rename one, or list it once with all its types.',
        place
      )
    }
    seen.set(name, place)
  }
}

function checkTypes(manufacturers: readonly Manufacturer[]): void {
  const makers = new Map<string, string>()
  for (const { name, types, place } of manufacturers) {
    if (types.length === 0)
      throw new InputError(
        `the manufacturer ${quote(name)} has no types`,
        'List the types that it makes, or remove it.',
        place
      )
    for (const type of types) {
      const maker = makers.get(type)
      if (maker !== undefined)
        throw new InputError(
          `the type ${quote(type)} is already listed for ${quote(maker)}`,
          'List each type once, under its one manufacturer.',
          place
        )
      makers.set(type, name)
    }
  }
}

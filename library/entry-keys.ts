/** A component's entry as its keys, before they are in node.yaml or as they stand there. */
import * as z from 'zod'
import {
  type ComponentEntry,
  componentEntries,
  componentsSchema
} from '../config/components/component-entry.ts'
import { readTextFile } from '../config/formats/text-file.ts'
import { checkedYaml, MAX_YAML_BYTES } from '../config/formats/yaml/yaml-file.ts'
import { parseYaml } from '../config/formats/yaml/yaml-tree.ts'
import type { Home } from '../node/home/home.ts'
import { refusal } from '../reliability/diagnostic.ts'
import { inline } from './editing/yaml-splice.ts'

export type EntryKeys = Readonly<Record<string, unknown>>

const sectionSchema = z.strictObject({ components: componentsSchema })

/** The keys are checked just as they will be once they are written. */
export function entryFrom(type: string, keys: EntryKeys, home: Home): ComponentEntry {
  const text = `components: ${inline({ [type]: keys })}`
  const [entry] = componentEntries(checkedYaml(text, home.configFile, sectionSchema)).values()
  return entry
}

/** By type. Every value is text, as the reader of YAML gives it. */
export function writtenEntries({ configFile }: Home): Map<string, EntryKeys> {
  const { value } = parseYaml(readTextFile(configFile, MAX_YAML_BYTES), configFile)
  const { components = {} } = value as { components?: Record<string, EntryKeys> }
  return new Map(Object.entries(components))
}

/** One key to a line, for a person to edit. */
export const keysText = (keys: EntryKeys): string =>
  Object.entries(keys)
    .map(([key, value]) => `${inline(key)}: ${inline(value)}\n`)
    .join('')

export function parseKeys(text: string): EntryKeys {
  const file = 'The settings'
  const value = text.trim() === '' ? {} : parseYaml(text, file).value
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) return { ...value }
  const hint = 'Write one to a line, as in "unit: hours".'
  throw refusal('bad-entry', 'these are not keys with values', hint, { file })
}

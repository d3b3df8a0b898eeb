import * as z from 'zod'
import { atLeast } from '../../reliability/structure/formula.ts'
import { refusal } from '../../reliability/diagnostic.ts'
import type { Place } from '../../reliability/input-error.ts'
import type { Structure, WrittenBlock } from './design-structure.ts'
import { numbering } from '../formats/repeats.ts'
import { closest, quote } from '../formats/wording.ts'
import { name, wholeNumber, type YamlFile } from '../formats/yaml/yaml-file.ts'

/** A block diagram, as design.yaml writes it. */
type Block = string | { series?: Block[]; parallel?: Block[]; atLeast?: number; of?: Block[] }

const blockList = z.lazy(() => z.array(blockSchema)).optional()
const blockKeys = {
  series: blockList,
  parallel: blockList,
  atLeast: wholeNumber({ min: 1 }).optional(),
  of: blockList
}

export const blockSchema: z.ZodType<Block> = z.union([
  name(),
  z.strictObject(blockKeys, { error: hintForColonInName })
])

/** YAML reads the name `Fan: left` as a key with a value. */
function hintForColonInName(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code !== 'unrecognized_keys') return undefined
  const [[key, value], another] = Object.entries(issue.input ?? {})
  if (another !== undefined || typeof value !== 'string') return undefined
  if (closest(key, Object.keys(blockKeys)) !== undefined) return undefined
  return (
    `YAML reads ${quote(`${key}: ${value}`)} as a key with a value. ` +
    'If it is one name, put quotes around it. If it is several parts, list each by its own name.'
  )
}

const HOW_TO_WRITE =
  'A block is a name, { series: [...] }, { parallel: [...] } or { atLeast: 2, of: [...] }. ' +
  'To join two blocks, put them in the list of a third.'

/** The key that holds a block's list, by all its keys in alphabetical order. */
const LIST_KEYS: Partial<Record<string, 'series' | 'parallel' | 'of'>> = {
  series: 'series',
  parallel: 'parallel',
  'atLeast,of': 'of'
}

export function readBlocks(top: Block, design: YamlFile<unknown>): Structure {
  const used = new Map<string, Place>()
  const numberOf = numbering()
  // The YAML reader limits the depth, so this recursion is safe.
  const read = (block: Block, path: Array<string | number>): WrittenBlock => {
    const place = design.place(...path)
    if (typeof block === 'string') {
      if (!used.has(block)) used.set(block, place)
      const identity = numberOf(`name ${block}`)
      return { kind: 'name', name: block, parts: [], formula: block, identity, place }
    }
    const keys = design.keys(...path).sort()
    const key = LIST_KEYS[keys.join()]
    if (key === undefined) {
      throw refusal('bad-block', `this block ${describeKeys(keys)}`, HOW_TO_WRITE, place)
    }
    const parts = block[key] ?? []
    if (parts.length === 0) {
      const hint = 'List its blocks, or remove it.'
      throw refusal('missing-value', `"${key}" is empty`, hint, design.place(...path, key))
    }
    const needed = { series: parts.length, parallel: 1, of: block.atLeast }[key]
    if (needed === undefined || needed > parts.length) {
      const problem =
        needed === undefined
          ? '"atLeast" has no value'
          : `"atLeast" is ${needed}, but "of" lists only ${parts.length}`
      throw refusal('bad-block', problem, hintForAtLeast(parts), design.place(...path, 'atLeast'))
    }
    const inputs = parts.map((part, index) => read(part, [...path, key, index]))
    const formula = atLeast(
      needed,
      inputs.map(input => input.formula)
    )
    if (inputs.length === 1) return { ...inputs[0], formula }
    const members = inputs.map(input => input.identity).sort((a, b) => a - b)
    const identity = numberOf(`${needed} of ${members.join()}`)
    const kind = kindOf(needed, inputs.length)
    return { kind, name: inputs[0].name, parts: inputs, formula, identity, place }
  }
  const blocks = read(top, ['blocks'])
  return { kind: 'block diagram', used, blocks, logic: () => ({ formula: blocks.formula }) }
}

function kindOf(needed: number, count: number): WrittenBlock['kind'] {
  if (needed === 1) return 'parallel'
  return needed === count ? 'series' : 'vote'
}

function describeKeys(keys: readonly string[]): string {
  if (keys.length === 0) return 'is empty'
  const listed = keys.map(key => `"${key}"`).join(' and ')
  return `has ${listed} ${keys.length === 1 ? 'alone' : 'together'}`
}

/** A list is also too short when some of its names have run together. */
function hintForAtLeast(parts: readonly Block[]): string {
  const hint = `Give the number of blocks that must work, from 1 to ${parts.length}.`
  const joined = parts
    .filter(part => typeof part === 'string')
    .find(part => /[\s,;:/+|]/.test(part))
  if (joined === undefined) return hint
  return `${hint} ${quote(joined)} counts as one: if it is several, list them as [A, B].`
}

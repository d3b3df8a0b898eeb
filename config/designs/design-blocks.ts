import * as z from 'zod'
import { atLeast, type Formula } from '../../reliability/structure/formula.ts'
import { InputError, type Place } from '../../reliability/input-error.ts'
import type { Block } from './block.ts'
import type { Structure } from './design-structure.ts'
import { repeatsInBlocks } from './slips/block-repeats.ts'
import { report } from './slips/slip.ts'
import { closest, quote } from '../formats/wording.ts'
import { name, wholeNumber, type YamlFile } from '../formats/yaml/yaml-file.ts'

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
  // The YAML reader limits the depth, so this recursion is safe.
  const read = (block: Block, path: Array<string | number>): Formula => {
    if (typeof block === 'string') {
      if (!used.has(block)) used.set(block, design.place(...path))
      return block
    }
    const keys = design.keys(...path).sort()
    const key = LIST_KEYS[keys.join()]
    if (key === undefined) {
      throw new InputError(`this block ${describeKeys(keys)}`, HOW_TO_WRITE, design.place(...path))
    }
    const parts = block[key] ?? []
    if (parts.length === 0)
      throw new InputError(
        `"${key}" is empty`,
        'List its blocks, or remove it.',
        design.place(...path, key)
      )
    const needed = { series: parts.length, parallel: 1, of: block.atLeast }[key]
    if (needed === undefined || needed > parts.length) {
      const problem =
        needed === undefined
          ? '"atLeast" has no value'
          : `"atLeast" is ${needed}, but "of" lists only ${parts.length}`
      throw new InputError(problem, hintForAtLeast(parts), design.place(...path, 'atLeast'))
    }
    const inputs = parts.map((part, index) => read(part, [...path, key, index]))
    return atLeast(needed, inputs)
  }
  const formula = read(top, ['blocks'])
  const place = design.place('blocks')
  const warnings = report(repeatsInBlocks(top, design.place))
  return { kind: 'block diagram', used, place, warnings, logic: () => ({ formula }) }
}

function describeKeys(keys: readonly string[]): string {
  if (keys.length === 0) return 'is empty'
  const listed = keys.map(key => `"${key}"`).join(' and ')
  return `has ${listed} ${keys.length === 1 ? 'alone' : 'together'}`
}

/** A list is also too short when some of its names have run together. */
function hintForAtLeast(parts: readonly Block[]): string {
  const hint = `Give the number of blocks that must work, from 1 to ${parts.length}.`
  const glued = parts.filter(part => typeof part === 'string').find(part => /[\s,;:/+|]/.test(part))
  if (glued === undefined) return hint
  return `${hint} ${quote(glued)} counts as one: if it is several, list them as [A, B].`
}

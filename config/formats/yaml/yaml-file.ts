import type { z } from 'zod'
import { InputError, type Place } from '../../../reliability/input-error.ts'
import { decodeText, MEBIBYTE, readBytes, refuseOtherCodePages } from '../text-file.ts'
import { quote } from '../wording.ts'
import { explain, parseOptions, type Path } from './yaml-problem.ts'
import { parseYaml, type YamlTree } from './yaml-tree.ts'

export { boolean, filePath, name, number, oneOrMore, refuse, wholeNumber } from './yaml-values.ts'

const MAX_BYTES = 4 * MEBIBYTE

export interface YamlFile<T> {
  readonly value: T
  /**
   * Where a key or a list's entry is written; for one that is absent, where its nearest parent is.
   */
  place: (...path: Array<string | number>) => Place
  /** A mapping's keys in file order, which an object loses when they look like numbers. */
  keys: (...path: Array<string | number>) => string[]
  /** The file as it was written, before the schema. */
  readonly root: YamlTree
}

/**
 * Reads and checks a YAML file. Every scalar reaches the schema as text, so that 01, 1.10 and NO
 * keep their spelling. A key followed by nothing, `~` or `null` has the value undefined. Write
 * mappings as `z.strictObject`, so that a mistyped key is an error.
 */
export function readYamlFile<T>(file: string, schema: z.ZodType<T>): YamlFile<T> {
  const bytes = readBytes(file, MAX_BYTES)
  // Text copied from a web page has no-break spaces, which YAML takes for letters.
  const text = decodeText(bytes, file).replace(/[\u00a0\u202f]/g, ' ')
  refuseOtherCodePages(bytes, file)
  const root = parseYaml(text, file)
  const place = (...path: Path): Place => ({ file, line: follow(root, path).nearest.line })
  const keys = (...path: Path): string[] => {
    const { nearest, found } = follow(root, path)
    return found && !Array.isArray(nearest.value) ? [...(nearest.children?.keys() ?? [])] : []
  }
  const result = schema.safeParse(root.value, parseOptions)
  if (result.success) return { value: result.data, place, keys, root }
  const { path, problem, hint } = explain(result.error.issues, [], path => follow(root, path).found)
  throw new InputError(problem, whyBlank(follow(root, path).nearest) ?? hint, place(...path))
}

/** `#1` and `&main` look like values to their writer. */
function whyBlank({ value, spelling }: YamlTree): string | undefined {
  if (value !== undefined || spelling === undefined) return undefined
  const mend = 'If it is the value, put quotes around it.'
  if (spelling.idleAnchor !== undefined) {
    return `YAML takes ${quote(`&${spelling.idleAnchor}`)} for an anchor. ${mend}`
  }
  const comment = spelling.comment?.trim() ?? ''
  return /^#\w/.test(comment) ? `YAML takes ${quote(comment)} for a comment. ${mend}` : undefined
}

function follow(root: YamlTree, path: Path): { nearest: YamlTree; found: boolean } {
  let nearest = root
  for (const step of path) {
    const child = nearest.children?.get(String(step))
    if (child === undefined) return { nearest, found: false }
    nearest = child
  }
  return { nearest, found: true }
}

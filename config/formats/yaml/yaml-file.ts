import type { z } from 'zod'
import { refusal } from '../../../reliability/diagnostic.ts'
import type { Place } from '../../../reliability/input-error.ts'
import { decodeText, MEBIBYTE, readBytes, refuseOtherCodePages } from '../text-file.ts'
import { quote } from '../wording.ts'
import { explain, parseOptions, type Path } from './yaml-problem.ts'
import { parseYaml, type YamlTree } from './yaml-tree.ts'

export { boolean, filePath, name, number, oneOrMore, refuse, wholeNumber } from './yaml-values.ts'

export const MAX_YAML_BYTES = 4 * MEBIBYTE

export interface YamlFile<T> {
  readonly value: T
  /** Where a key or a list's entry is written, or its nearest parent if it is absent. */
  place: (...path: Array<string | number>) => Place
  /** A mapping's keys in file order, which an object loses when they look like numbers. */
  keys: (...path: Array<string | number>) => string[]
  /** Refuses a key that is written with no value, where that must not pass for leaving it out. */
  checkFilled: (...path: Array<string | number>) => void
  /** The file as it was written, before the schema. */
  readonly root: YamlTree
}

/**
 * Reads and checks a YAML file. Every scalar reaches the schema as text, so that 01, 1.10 and NO
 * keep their spelling. A key followed by nothing, `~` or `null` has the value undefined. Write
 * mappings as `z.strictObject`, so that a mistyped key is an error.
 */
export function readYamlFile<T>(file: string, schema: z.ZodType<T>): YamlFile<T> {
  const bytes = readBytes(file, MAX_YAML_BYTES)
  const text = decodeText(bytes, file)
  refuseOtherCodePages(bytes, file)
  return checkedYaml(text, file, schema)
}

/** As `readYamlFile`, for what a file is about to hold. */
export function checkedYaml<T>(text: string, file: string, schema: z.ZodType<T>): YamlFile<T> {
  const root = parseYaml(text, file)
  const place = (...path: Path): Place => ({ file, line: follow(root, path).nearest.line })
  const keys = (...path: Path): string[] => {
    const { nearest, found } = follow(root, path)
    return found && !Array.isArray(nearest.value) ? [...(nearest.children?.keys() ?? [])] : []
  }
  const checkFilled = (...path: Array<string | number>): void => {
    const { nearest, found } = follow(root, path)
    if (!found || nearest.value !== undefined) return
    const hint = 'Fill it in and indent any lines that belong to it, or remove the key.'
    throw refusal('missing-value', `"${path.at(-1)}" has no value`, hint, place(...path))
  }
  const result = schema.safeParse(root.value, parseOptions)
  if (result.success) return { value: result.data, place, keys, checkFilled, root }
  const isWritten = (path: Path): boolean => follow(root, path).found
  const { code, path, problem, hint } = explain(result.error.issues, [], isWritten)
  throw refusal(code, problem, whyBlank(follow(root, path).nearest) ?? hint, place(...path))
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

// The keys with which an owner says how any sheet is to be read.
import * as z from 'zod'
import { boolean, filePath, oneOrMore } from '../formats/yaml/yaml-values.ts'
import type { Reading } from './sheet.ts'

type Heading = z.ZodOptional<z.ZodString>

export const selectionKeys = {
  sheet: z.string().optional().describe("the workbook's sheet"),
  where: z
    .record(z.string(), oneOrMore(z.string()))
    .optional()
    .describe('the rows to keep: by column, the values that it must have'),
  ignore: oneOrMore(z.string())
    .optional()
    .describe('columns that do not matter, and rows, as "line 9" or "lines 9-12"')
}

export const declaredKey = boolean()
  .optional()
  .describe('whether these keys are the whole reading, so that nothing is guessed')

/** The key `columns`, from each role and its meaning. */
export function columnsKey<Role extends string>(
  roles: Readonly<Record<Role, string>>
): z.ZodOptional<z.ZodObject<Record<Role, Heading>, z.core.$strict>> {
  const headings = Object.entries<string>(roles).map(([role, meaning]) => [
    role,
    z.string().optional().describe(meaning)
  ])
  const shape = Object.fromEntries(headings) as Record<Role, Heading>
  return z.strictObject(shape).optional().describe('the columns, each by its heading')
}

/** A design's key that names a sheet: by its path alone, or as `file` beside the other keys. */
export function sheetKey(
  roles: Readonly<Record<string, string>>
): z.ZodType<Reading & { readonly file: string }> {
  const keys = z.strictObject({ file: filePath(), ...selectionKeys, columns: columnsKey(roles) })
  return z.preprocess(value => (typeof value === 'string' ? { file: value } : value), keys)
}

/** The kinds of value that messages and signed documents are made of. */
import * as z from 'zod'

export const count = (most: number): z.ZodInt => z.int().min(1).max(most)
export const label = z
  .string()
  .min(1)
  .max(200)
  .regex(/^\P{Cc}*$/u)
export const peerId = z.string().regex(/^[1-9A-Za-z]{40,100}$/)
export const hex = (bytes: number): z.ZodString =>
  z.string().regex(new RegExp(`^[0-9a-f]{${2 * bytes}}$`))
export const runId = hex(16)
/** A signature by a node's identity key, in hexadecimal. */
export const signature = z.string().regex(/^([0-9a-f]{2}){1,128}$/)

export type Protocol = 1 | 2 | 3

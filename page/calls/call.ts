import * as z from 'zod'
import type { Session } from '../session.ts'

/** Something that the browser may ask. No input is ever taken as a path on this machine. */
export interface Call<Input, Output> {
  readonly input: z.ZodType<Input>
  readonly handle: (input: Input, session: Session) => Output | Promise<Output>
}

export function call<Shape extends z.ZodRawShape, Output>(
  shape: Shape,
  handle: Call<z.output<z.ZodObject<Shape>>, Output>['handle']
): Call<z.output<z.ZodObject<Shape>>, Output> {
  return { input: z.object(shape), handle }
}

export const text = z.string().max(2000)

/** A file for the browser to save. */
export interface Download {
  readonly name: string
  readonly text: string
}

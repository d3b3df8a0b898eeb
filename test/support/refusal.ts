import { expect } from 'vitest'
import { InputError } from '../../reliability/input-error.ts'

/** Asserts an InputError at a line, whose problem and hint together match. Returns it. */
export async function expectRefusal(action, line, pattern) {
  const error = await (async () => action())().then(
    () => undefined,
    thrown => thrown
  )
  expect(error).toBeInstanceOf(InputError)
  expect(`${error.problem} | ${error.hint}`).toMatch(pattern)
  expect(error.place?.line).toBe(line)
  return error
}

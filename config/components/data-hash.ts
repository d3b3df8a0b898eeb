import { createHash } from 'node:crypto'

/** Of the values as read, so that saving a file in another way does not change it. */
export function hashOf(settings: object, columns: readonly ArrayLike<number>[] = []): Uint8Array {
  const lengths = columns.map(column => column.length)
  const hash = createHash('sha256').update(JSON.stringify([settings, lengths]))
  for (const column of columns) hash.update(Float64Array.from(column))
  return hash.digest()
}

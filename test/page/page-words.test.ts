import { expect, test } from 'vitest'
import { inPageWords } from '../../page/browser/page-words.ts'

test("a run's log entry names no protocol, but still tells of the weaker one", () => {
  expect(inPageWords('90 bytes in 1.00 s, under protocol 2')).toBe('90 bytes in 1.00 s')
  expect(inPageWords('90 bytes in 1.00 s, under protocol 1')).toMatch(/weaker protection$/)
})

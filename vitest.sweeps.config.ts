// The checks that are too long for `npm test`. Many of them wait on purpose, so more run at once.
import { defineConfig } from 'vitest/config'
import tests from './vitest.config.ts'

export default defineConfig({
  test: { ...tests.test, include: ['test/**/*.sweep.ts'], maxWorkers: 3, testTimeout: 300_000 }
})

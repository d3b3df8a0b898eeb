// The checks that are too long for `npm test`.
import { defineConfig } from 'vitest/config'
import tests from './vitest.config.ts'

export default defineConfig({ test: { ...tests.test, include: ['test/**/*.sweep.ts'] } })

import { join } from 'node:path'
import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'build-browser.js',
    testTimeout: 180_000,
    hookTimeout: 180_000,
    maxWorkers: 2,
    // The commands that tests start would each strip and compile the source anew.
    env: { NODE_COMPILE_CACHE: join(import.meta.dirname, 'node_modules/.cache/compiled') }
  }
})

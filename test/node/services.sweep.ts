import { test } from 'vitest'
import { site } from '../support/audited.ts'
import { expectBruteForce } from '../support/encrypted-services.ts'

test('30 random designs with services and negations equal brute force under encryption', async () => {
  await expectBruteForce(await site(), { seed: 2, numRuns: 30 })
})

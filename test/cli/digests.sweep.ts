import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { json, survseal } from '../support/cli.ts'
import { alpha, chainWith, folder } from './bounded-chain.ts'

test("a digest is in the manufacturer's log, outlasts a restart, and changes only with the data", async () => {
  const digests = async () =>
    (await json('run', ...chainWith())).methods.map(method => method.digest)
  const first = await digests()
  expect((await survseal('log', '--home', alpha.home.folder)).stdout).toContain(first[0])
  const data = readFileSync(join(folder, 'a.csv'), 'utf8')
  await alpha.stop()
  writeFileSync(join(folder, 'a.csv'), data.replaceAll(',', ';').replaceAll('\n', '\r\n'))
  await alpha.start()
  expect(await digests()).toEqual(first)
  writeFileSync(join(folder, 'a.csv'), data.replace('25,F', '26,F'))
  const changed = await digests()
  expect([changed[0] === first[0], changed[1] === first[1]]).toEqual([false, true])
})

import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { extract } from 'tar'
import { expect, test } from 'vitest'
import { checkedDifference } from '../../tools/accuracy.ts'
import { writeArchive } from '../../tools/portable/archive.ts'
import { outcomeOf, printed } from '../../tools/programs.ts'
import { urlOf } from '../../tools/tour/visitor.ts'
import { scratch } from '../support/scratch.ts'

const isLinuxX64 = process.platform === 'linux' && process.arch === 'x64'

test.runIf(isLinuxX64)('the Linux download runs with no Node on the path', async () => {
  const cwd = scratch()
  extract({ file: writeArchive('linux-x64', scratch()), cwd, sync: true })
  const launcher = join(cwd, ...readdirSync(cwd), 'survseal')
  const start = (...args) => spawn(launcher, args, { cwd, env: { PATH: cwd, HOME: cwd } })
  const json = async (...args) => printed(await outcomeOf(start(...args, '--json')))
  await json('example', 'braking', 'braking')
  const result = await json('simulate', 'braking/chain.yaml')
  expect(checkedDifference(result, await json('plain', 'braking/chain.yaml'))).toBeLessThan(1e-4)

  const opened = start('open', '--no-browser', '--json')
  expect(await (await fetch(await urlOf(opened))).text()).toContain('page.js')
  opened.kill('SIGINT')
  expect(await once(opened, 'exit')).toEqual([0, null])
})

// The tutorials, done as they are written. Only the port is changed, to one that is free.
import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { checkedDifference } from '../../tools/accuracy.ts'
import { freePort } from '../../tools/free-port.ts'
import { json, start, survseal } from '../support/cli.ts'
import { blocksOf } from '../support/manual.ts'
import { scratch } from '../support/scratch.ts'

/** Gives all that was printed. */
async function follow(page, cwd, port) {
  const env = { ...process.env, SURVSEAL_HOME: join(cwd, 'home') }
  let printed = ''
  for (const { language, code, lead } of blocksOf(page)) {
    if (language !== 'sh') {
      writeFileSync(join(cwd, /as `(.+)`:$/.exec(lead)[1]), code)
      continue
    }
    for (const line of code.trim().replaceAll('4100', port).split('\n')) {
      const [, ...args] = line.split(' ')
      const { child, said, ended, output } = start(args, { cwd, env, stdio: 'pipe' })
      if (args[0] === 'join') child.stdin.end('y\n')
      if (args[0] === 'node') await said(/Ready/)
      else expect(await ended, line).toMatchObject({ code: 0 })
      printed += output.stdout
    }
  }
  return printed
}

test('both tutorials work, and give what they say', async () => {
  const [designer, manufacturer] = [scratch(), scratch()]
  const port = await freePort()
  await follow('docs/start/designer.md', designer, port)
  expect(existsSync(join(designer, 'results/report.html'))).toBe(true)

  copyFileSync(join(designer, 'invitations/pads.json'), join(manufacturer, 'pads.json'))
  const shown = await follow('docs/start/manufacturer.md', manufacturer, port)
  expect(shown).toMatch(/40: 10 failed[^]*17400[^]*32660/)

  const chainFile = join(designer, 'chain.yaml')
  const home = ['--home', join(designer, 'home')]
  await json('accept', chainFile, join(manufacturer, 'pads-reply.json'), ...home)
  const { stdout } = await survseal('run', chainFile, '--wait', '--json', ...home)
  const [study] = readFileSync(chainFile, 'utf8').split('components:')
  const pads = JSON.stringify({ data: join(manufacturer, 'P.csv'), unit: 'hours' })
  writeFileSync(
    chainFile,
    `${study}components: { P: ${pads}, M: { data: braking/M.csv, unit: years, method: weibull } }`
  )
  expect(checkedDifference(JSON.parse(stdout), await json('plain', chainFile))).toBeLessThan(1e-5)
})

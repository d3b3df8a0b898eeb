import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterEach, expect, test, vi } from 'vitest'
import { autostartOf, setAutostart, wayFor } from '../../library/autostart.ts'
import { initHome } from '../../library/init.ts'
import { homeAt } from '../../node/home/home.ts'
import { scratch } from '../support/scratch.ts'

afterEach(() => vi.unstubAllEnvs())

test('autostart goes on and off for one home, and leaves another alone', async () => {
  const user = scratch()
  for (const name of ['HOME', 'XDG_CONFIG_HOME', 'APPDATA']) vi.stubEnv(name, user)
  const [home, other] = [join(user, 'one home'), join(user, 'other')]
  expect(() => setAutostart(home, true)).toThrow()
  await initHome(home, 'pads', [])
  const { file } = setAutostart(home, true)
  expect(file.startsWith(user)).toBe(true)
  expect(readFileSync(file, 'utf8')).toMatch(/node.*--home.*one home/s)
  expect([autostartOf(home).on, autostartOf(other).on]).toEqual([true, false])
  setAutostart(home, false)
  expect(existsSync(file)).toBe(false)
})

test.each([
  ['win32', '"R&D 100%%"'],
  ['darwin', '<string>R&amp;D 100%</string>'],
  ['linux', '"R&D 100%%"']
])('on %s a path stays one word', (platform, word) => {
  const { text } = wayFor(homeAt(scratch()), platform)
  expect(text(['node', 'R&D 100%']).replace('&#38;', '&amp;')).toContain(word)
})

import { expect, it } from 'vitest'
import { missingPrograms, throughProxies } from '../../tools/faults/proxies.ts'
import { SMALL } from '../../tools/faults/rig.ts'

it('runs over TLS WebSockets, through a real proxy and a real reverse proxy', async ({ skip }) => {
  skip(missingPrograms().length > 0, `${missingPrograms().join(' and ')} not installed`)
  expect(await throughProxies(SMALL)).toMatch(/through 3 tunnels; the right curve/)
})

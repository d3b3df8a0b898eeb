// Logins, answers and certificates, with proxies and servers that the tests start on loopback.
import { execFileSync, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync, writeFileSync } from 'node:fs'
import { connect, createServer } from 'node:net'
import { join } from 'node:path'
import { createServer as createTlsServer } from 'node:tls'
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest'
import { loadNodeConfig } from '../../config/node-config.ts'
import { run } from '../../library/curves.ts'
import { startHomeNode } from '../../library/daemon.ts'
import { askDaemon } from '../../node/home/control.ts'
import { homeAt } from '../../node/home/home.ts'
import { initialiseHome } from '../../node/home/identity.ts'
import { tunnel } from '../../node/network/proxy.ts'
import { endProxyPauses } from '../../node/network/proxy-pause.ts'
import { testNode } from '../support/nodes.ts'
import { listening, startProxy } from '../support/proxy.ts'
import { parties } from '../support/queue.ts'
import { scratch } from '../support/scratch.ts'

const never = new AbortController().signal
const quiet = { onWarning: () => {} }
afterEach(() => {
  vi.useRealTimers()
  vi.unstubAllEnvs()
  endProxyPauses()
})

const target = async () => `127.0.0.1:${await listening(createServer(socket => socket.end()))}`
const urlOf = ({ port }, login) => `http://${login}127.0.0.1:${port}`
const outcome = opening =>
  opening.then(
    socket => socket.destroy() && 'open',
    error => error.message
  )
const together = (to, url) =>
  Promise.all(Array.from({ length: 8 }, () => outcome(tunnel(to, url, never))))

describe('a refused password', () => {
  it('is tried once in five minutes, by dials that start together, though it has just worked', async () => {
    const [proxy, to] = [await startProxy('me:hunter2'), await target()]
    const url = urlOf(proxy, 'me:hunter2@')
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'], now: 0 })
    expect(new Set(await together(to, url))).toEqual(new Set(['open']))
    proxy.credentials = 'me:changed'
    for (const message of await together(to, url)) {
      expect(message).toMatch(/refused the user name and password.* at 00:05:00 UTC/)
      expect(message).not.toContain('hunter2')
    }
    vi.advanceTimersByTime(299_000)
    await together(to, url)
    expect(proxy.refused).toBe(1)
    vi.advanceTimersByTime(1000)
    expect((await together(to, url))[7]).toContain('00:10:00 UTC')
    expect(proxy.refused).toBe(2)
  })

  it('does not let a dial to a dead host fail the others', async () => {
    const server = createServer(socket =>
      socket.on(
        'data',
        asked => String(asked).includes('live') && socket.end('HTTP/1.1 200 OK\r\n\r\n')
      )
    )
    const url = urlOf({ port: await listening(server) }, 'me:pw@')
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
    const giveUp = new AbortController()
    const dead = outcome(tunnel('dead.invalid:1', url, giveUp.signal))
    const live = outcome(tunnel('live.invalid:1', url, never))
    vi.advanceTimersByTime(4000)
    expect(await live).toBe('open')
    giveUp.abort()
    expect(await dead).not.toBe('open')
  })

  it("is in a daemon's status, and is tried again when node.yaml is saved unchanged", async () => {
    const [proxy, relay] = [await startProxy('me:other'), await testNode('relay')]
    const home = homeAt(scratch())
    await initialiseHome(home, 'pads', [])
    const settings = `name: pads\nlisten: ${relay.address}/p2p-circuit\nproxy: ${urlOf(proxy, 'me:hunter2@')}\n`
    writeFileSync(home.configFile, settings)
    onTestFinished((await startHomeNode(home.folder, () => {})).stop)
    const { problems } = await askDaemon(home, 'status', undefined)
    expect(problems).toEqual([expect.stringMatching(/the proxy .* refused .* UTC/)])
    expect(proxy.refused).toBe(1)
    proxy.credentials = 'me:hunter2'
    writeFileSync(home.configFile, settings)
    await expect.poll(() => proxy.asked.length, { timeout: 30_000 }).toBeGreaterThan(0)
  })

  it('is corrected in node.yaml while a run waits without a daemon', async () => {
    const proxy = await startProxy('me:right')
    await using site = await parties()
    const { home } = site.designer
    const save = password =>
      writeFileSync(home.configFile, `name: a\nproxy: ${urlOf(proxy, `me:${password}@`)}\n`)
    save('wrong')
    const refusal = await run(site.chainFile, { home: home.folder }, quiet).catch(error => error)
    expect(refusal.hint).not.toContain('its node is up')
    const giveUp = new AbortController()
    const onEvent = vi.fn()
    const watcher = { ...quiet, onEvent, cancellation: () => giveUp.signal }
    const waiting = run(site.chainFile, { home: home.folder, wait: true }, watcher).catch(() => {})
    await expect.poll(() => onEvent.mock.calls.length, { timeout: 30_000 }).toBeGreaterThan(0)
    save('right')
    await expect.poll(() => proxy.asked.length, { timeout: 30_000 }).toBeGreaterThan(0)
    giveUp.abort()
    await waiting
    expect(proxy.refused).toBe(1)
  })
})

it.each([
  ['NTLM', 'me:pw@', 'wants NTLM authentication'],
  ['Negotiate\r\nProxy-Authenticate: NTLM', '', 'wants NTLM or Negotiate authentication'],
  ['Digest realm="a, Basic b", qop=auth', 'me:pw@', 'wants Digest authentication'],
  ['Theirs', 'me:pw@', 'wants another kind of authentication'],
  ['NTLM, basic realm="theirs"', 'me:pw@', 'refused the user name and password'],
  ['Basic', '', 'wants a user name and password']
])('explains the challenge %j to the login %j', async (challenge, login, cause) => {
  const proxy = await startProxy('me:other', challenge)
  const message = await outcome(tunnel(await target(), urlOf(proxy, login), never))
  expect(message).toContain(cause)
  expect(message).not.toMatch(/theirs|pw/i)
})

it.each([
  ['CORP\\nancy:a\\b', 'CORP\\nancy:a\\b'],
  ['CORP%5Cme:pw', 'CORP\\me:pw'],
  ['me@corp.example:pä:ss', 'me@corp.example:pä:ss']
])('logs in as %s', async (written, sent) => {
  const proxy = await startProxy(sent)
  const folder = scratch({ 'node.yaml': `name: a\nproxy: ${urlOf(proxy, `${written}@`)}\n` })
  const config = loadNodeConfig(join(folder, 'node.yaml'))
  expect(await outcome(tunnel(await target(), config.proxy, never))).toBe('open')
})

it.each(['nancy', 'user', 'me'])(
  'refuses CORP\\%s in double quotes, and hides the password',
  user => {
    const folder = scratch({
      'node.yaml': `name: a\nproxy: "http://CORP\\${user}:hunter2@proxy"\n`
    })
    expect(() => loadNodeConfig(join(folder, 'node.yaml'))).toThrow(
      expect.objectContaining({
        message: expect.not.stringContaining('hunter2'),
        hint: expect.stringContaining('single quotes')
      })
    )
  }
)

it.each([1, 7, 1000])('passes over interim answers that come %i bytes at a time', async size => {
  const answers =
    'HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 103 Hints\r\nLink: a\r\n\r\nHTTP/1.1 200 OK\r\n\r\nfar'
  const heard = Promise.withResolvers()
  const server = createServer({ noDelay: true, allowHalfOpen: true }, async socket => {
    let text = ''
    socket.on('data', bytes => (text += bytes)).on('end', () => heard.resolve(text))
    await once(socket, 'data')
    for (let at = 0; at < answers.length; at += size)
      await new Promise(resolve =>
        socket.write(answers.slice(at, at + size), () => setImmediate(resolve))
      )
    socket.end()
  })
  const socket = await tunnel('a.invalid:1', urlOf({ port: await listening(server) }, ''), never)
  socket.end('near')
  expect((await socket.toArray()).join('')).toBe('far')
  expect(await heard.promise).toMatch(/^CONNECT a.invalid:1 [^\r]+\r\n([^\r]+\r\n)+\r\nnear$/)
})

it.each([
  ['HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 407 No\r\n\r\n', 'refused the user name'],
  ['HTTP/1.1 403 No\r\n\r\n', 'allow CONNECT to a.invalid:1'],
  ['HTTP/1.1 100 Continue\r\n\r\n', 'hung up'],
  ['HTTP/1.1 rubbish\r\n\r\n', 'is no HTTP proxy'],
  ['SSH-2.0\r\n', 'is no HTTP proxy']
])('explains a proxy that says %j and hangs up', async (answer, cause) => {
  const port = await listening(
    createServer(socket => socket.once('data', () => socket.end(answer)))
  )
  expect(await outcome(tunnel('a.invalid:1', urlOf({ port }, 'me:pw@'), never))).toContain(cause)
})

describe.skipIf(spawnSync('openssl', ['version']).error)('a certificate', () => {
  it.each([
    ['in PEM', 'a.pem', 'localhost', 'a.pem', /^open$/],
    ['in DER', 'a.pem', 'localhost', 'a.der', /^open$/],
    ['of an unknown authority', 'a.pem', 'localhost', '', /does not know.*Set NODE_EXTRA_CA_CERTS/],
    ['in a missing file', 'a.pem', 'localhost', 'none', /none cannot be read/],
    ['in a file that is none', 'a.pem', 'localhost', 'key', /key holds no certificate/],
    ['for another name', 'a.pem', 'other.invalid', 'a.pem', /is for another name/],
    ['that has expired', 'old.pem', 'localhost', 'old.pem', /has expired.*renew/]
  ])('%s', async (_, served, host, extra, expected) => {
    const cwd = scratch()
    for (const line of [
      'req -new -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -out csr -subj /CN=localhost',
      'x509 -req -in csr -signkey key -out a.pem',
      'x509 -req -in csr -signkey key -out old.pem -days 0',
      'x509 -in a.pem -outform DER -out a.der'
    ])
      execFileSync('openssl', line.split(' '), { cwd, stdio: 'ignore' })
    const [key, cert] = ['key', served].map(name => readFileSync(join(cwd, name)))
    const port = await listening(
      createTlsServer({ key, cert }, socket => socket.on('error', () => {}))
    )
    vi.stubEnv('NODE_EXTRA_CA_CERTS', extra && join(cwd, extra))
    vi.resetModules()
    const { secured } = await import('../../node/network/tls.ts')
    const attempt = () => outcome(secured(connect(port, '127.0.0.1'), host, never))
    await expect.poll(attempt, { timeout: 10_000 }).toMatch(expected)
  })
})

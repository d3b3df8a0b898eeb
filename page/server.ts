/** Serves the page on loopback, to the holder of this start's secret alone. */
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { join } from 'node:path'
import { text as textOf } from 'node:stream/consumers'
import { MEBIBYTE } from '../config/formats/text-file.ts'
import { refusal } from '../reliability/diagnostic.ts'
import { STYLE } from '../views/report/style.ts'
import type { Call } from './calls/call.ts'
import { CALLS } from './calls/table.ts'
import { failureOf } from './failure.ts'
import { Gate } from './gate.ts'
import { Session, type SessionOptions } from './session.ts'

const MAX_CALL_BYTES = MEBIBYTE
const NEVER = "default-src 'none'; base-uri 'none'; form-action 'none'"
const OWN_CODE = "script-src 'self'; style-src 'self'; connect-src 'self'; frame-src 'self'"
const HEADERS = {
  'content-security-policy': `${NEVER}; ${OWN_CODE}; img-src 'self'; frame-ancestors 'none'`,
  'cache-control': 'no-store',
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff'
}
/** A report is a file that anyone may have changed, so it gets its styles and nothing else. */
const REPORT_POLICY = `${NEVER}; style-src 'unsafe-inline'; frame-ancestors 'self'; sandbox allow-same-origin allow-modals`
const REFUSED =
  'This is a survseal page, and it opens only from the address that "survseal open" printed when it last started.\n'

/** By way of the package's root, so that both the source and the bundle find them. */
const built = (name: string): string =>
  readFileSync(join(import.meta.dirname, '../dist/browser', name), 'utf8')

const ASSETS = new Map<string, readonly [type: string, read: () => string]>([
  ['/', ['text/html', () => built('index.html')]],
  ['/page.js', ['text/javascript', () => built('page.js')]],
  ['/page.css', ['text/css', () => built('page.css')]],
  ['/icon.svg', ['image/svg+xml', () => built('icon.svg')]],
  ['/charts.css', ['text/css', () => STYLE.source.replace(/<\/?style>/g, '')]]
])

export interface ServedPage extends AsyncDisposable {
  /** It holds the secret. */
  readonly url: string
  /** Resolves when the owner quits from the page. */
  readonly quit: Promise<void>
}

export async function servePage(options: SessionOptions): Promise<ServedPage> {
  await using cleanup = new AsyncDisposableStack()
  const session = cleanup.use(new Session(options))
  const server = createServer()
  await once(server.listen(0, '127.0.0.1'), 'listening')
  cleanup.defer(() => server.close().closeAllConnections())
  const gate = new Gate((server.address() as AddressInfo).port)
  server.on('request', (request, response) => {
    answer(request, response, gate, session).catch(() => response.destroy())
  })
  await session.node.start()
  const running = cleanup.move()
  return {
    url: gate.url + (options.chainFile === undefined ? '' : '#design'),
    quit: session.quit.promise,
    [Symbol.asyncDispose]: async () => running.disposeAsync()
  }
}

async function answer(
  request: IncomingMessage,
  response: ServerResponse,
  gate: Gate,
  session: Session
): Promise<void> {
  const send = (status: number, type: string, body: string, more = {}): void => {
    const headers = { ...HEADERS, 'content-type': `${type}; charset=utf-8`, ...more }
    response.writeHead(status, headers).end(body)
  }
  const access = gate.accessOf(request)
  const [path] = (request.url ?? '').split('?')
  if (access === 'all' && request.method === 'POST' && path.startsWith('/api/')) {
    const [status, value] = await perform(path.slice('/api/'.length), request, session).then(
      result => [200, result ?? null] as const,
      (error: unknown) => [422, failureOf(error)] as const
    )
    return send(status, 'application/json', JSON.stringify(value, session.uploads.shorten))
  }
  if (access !== 'none' && request.method === 'GET') {
    const [type, read] = ASSETS.get(path) ?? []
    if (type && read) return send(200, type, read(), { 'set-cookie': gate.cookie })
    const report = session.takeReport(path)
    if (report !== undefined)
      return send(200, 'text/html', report, { 'content-security-policy': REPORT_POLICY })
  }
  // The body is never read, so the connection is of no further use.
  send(403, 'text/plain', REFUSED, { connection: 'close' })
}

async function perform(name: string, request: IncomingMessage, session: Session): Promise<unknown> {
  const length = Number(request.headers['content-length'])
  if (name.startsWith('upload/'))
    return session.uploads.receive(name.slice('upload/'.length), length, request)
  const misuse = (problem: string): Error => refusal('bad-call', problem, 'Load the page again.')
  if (!Object.hasOwn(CALLS, name)) throw misuse('there is no such call')
  if (!(length <= MAX_CALL_BYTES)) throw misuse('this call is too long')
  const { input, handle } = CALLS[name as keyof typeof CALLS] as Call<unknown, unknown>
  const given = await textOf(request)
    .then((text): unknown => input.parse(JSON.parse(text)))
    .catch(() => Promise.reject(misuse('this call is malformed')))
  return handle(given, session)
}

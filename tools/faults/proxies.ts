/**
 * Manufacturers that can only dial out, over TLS WebSockets: through tinyproxy, which wants a
 * password and allows one port, to nginx in front of the designer. All are on loopback.
 */
import { execFileSync, spawn, spawnSync } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { readFileSync, writeFileSync } from 'node:fs'
import { connect } from 'node:net'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { freePort } from '../free-port.ts'
import type { Size } from '../workloads.ts'
import { Rig } from './rig.ts'

const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` }

export const missingPrograms = (): string[] =>
  ['nginx', 'tinyproxy', 'openssl'].filter(
    name => spawnSync(name, ['-v'], { env }).error !== undefined
  )

/** Resolves once it listens. */
async function serve(
  program: string,
  args: string[],
  port: number,
  cleanup: DisposableStack
): Promise<void> {
  const child = spawn(program, args, { env, stdio: 'ignore' })
  cleanup.defer(() => child.kill('SIGKILL'))
  while (child.exitCode === null) {
    const socket = connect(port, '127.0.0.1')
    const listens = await once(socket, 'connect').then(
      () => true,
      () => false
    )
    socket.destroy()
    if (listens) return
    await sleep(50)
  }
  throw new Error(`${program} did not start`)
}

/** Gives its port, and its certificate's file. The location is that of docs/reference/networks.md. */
async function startNginx(
  folder: string,
  upstream: number,
  cleanup: DisposableStack
): Promise<{ port: number; certificate: string }> {
  const [key, certificate, config] = ['tls.key', 'tls.crt', 'nginx.conf'].map(name =>
    join(folder, name)
  )
  const subject = ['-subj', '/CN=localhost', '-addext', 'subjectAltName=DNS:localhost']
  execFileSync(
    'openssl',
    [
      'req',
      '-x509',
      '-newkey',
      'rsa:2048',
      '-nodes',
      '-keyout',
      key,
      '-out',
      certificate,
      ...subject
    ],
    { stdio: 'ignore' }
  )
  const port = await freePort()
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    name => `${name}_temp_path ${folder};`
  )
  writeFileSync(
    config,
    `daemon off; master_process off; pid ${folder}/nginx.pid; events {}
    http {
      access_log off; ${temporary.join(' ')}
      server {
        listen 127.0.0.1:${port} ssl; ssl_certificate ${certificate}; ssl_certificate_key ${key};
        location / {
          proxy_pass http://127.0.0.1:${upstream};
          proxy_http_version 1.1;
          proxy_set_header Upgrade $http_upgrade;
          proxy_set_header Connection upgrade;
        }
      }
    }`
  )
  await serve('nginx', ['-c', config, '-e', 'stderr'], port, cleanup)
  return { port, certificate }
}

async function startTinyproxy(
  folder: string,
  allowedPort: number,
  cleanup: DisposableStack
): Promise<{ url: string; password: string; log: string }> {
  const [config, log] = ['tinyproxy.conf', 'tinyproxy.log'].map(name => join(folder, name))
  const [port, password] = [await freePort(), randomBytes(8).toString('hex')]
  const lines = [
    'Listen 127.0.0.1',
    `Port ${port}`,
    `ConnectPort ${allowedPort}`,
    `BasicAuth node ${password}`,
    'Timeout 600'
  ]
  writeFileSync(config, [...lines, `LogFile "${log}"`, 'LogLevel Connect', ''].join('\n'))
  await serve('tinyproxy', ['-d', '-c', config], port, cleanup)
  return { url: `http://node:${password}@127.0.0.1:${port}`, password, log }
}

export async function throughProxies(size: Size): Promise<string> {
  const missing = missingPrograms()
  if (missing.length > 0) throw new Error(`this needs ${missing.join(' and ')}`)
  await using rig = await Rig.prepare(size)
  using cleanup = new DisposableStack()
  const { designer, manufacturers, folder } = rig.daemons
  Object.assign(designer.settings, { relay: true, listen: ['/ip4/127.0.0.1/tcp/0/ws'] })
  await designer.start()
  const nginx = await startNginx(folder, Number(/tcp\/(\d+)/.exec(designer.address)?.[1]), cleanup)
  const proxy = await startTinyproxy(folder, nginx.port, cleanup)
  for (const daemon of manufacturers) {
    Object.assign(daemon.settings, {
      listen: [`/dns4/localhost/tcp/${nginx.port}/tls/ws/p2p/${designer.id}/p2p-circuit`],
      proxy: proxy.url,
      peers: [{ name: designer.name, id: designer.id, role: 'designer' }],
      policy: { neighbours: 'any' }
    })
  }
  // The daemons inherit it, as they would from a service's unit.
  process.env.NODE_EXTRA_CA_CERTS = nginx.certificate
  cleanup.defer(() => delete process.env.NODE_EXTRA_CA_CERTS)
  await Promise.all(manufacturers.map(async daemon => daemon.start()))
  const { seconds, bytes } = await rig.run()

  const tunnels = readFileSync(proxy.log, 'utf8').split('Established connection').length - 1
  if (tunnels < manufacturers.length) throw new Error('a manufacturer went round the proxy')
  const logs = manufacturers.map(({ stderr, home }) => stderr + readFileSync(home.logFile, 'utf8'))
  if (logs.some(log => log.includes(proxy.password)))
    throw new Error("the proxy's password is in a log")
  return `${(bytes / 1e6).toFixed(0)} MB through ${tunnels} tunnels; the right curve after ${seconds.toFixed(0)} s`
}

import { once } from 'node:events'
import { createServer } from 'node:http'
import { connect } from 'node:net'
import { onTestFinished } from 'vitest'

export async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close())
  return server.address().port
}

/** It reaches loopback alone, whatever name it is asked for. Tests may change its `credentials`. */
export async function startProxy(credentials, challenge = 'Basic realm="theirs"') {
  const proxy = { credentials, asked: [], refused: 0, port: 0 }
  const server = createServer().on('connect', (request, near) => {
    near.on('error', () => {})
    const wanted = `Basic ${Buffer.from(proxy.credentials).toString('base64')}`
    if (request.headers['proxy-authorization'] !== wanted) {
      proxy.refused++
      return near.end(`HTTP/1.1 407 No\r\nProxy-Authenticate: ${challenge}\r\n\r\n`)
    }
    proxy.asked.push(request.url)
    const far = connect(request.url.split(':').at(-1), '127.0.0.1').on('error', () =>
      near.destroy()
    )
    near.write('HTTP/1.1 200 OK\r\n\r\n')
    near.pipe(far).pipe(near)
  })
  proxy.port = await listening(server)
  return proxy
}

/** A slow line on loopback. Its queue is the sockets' own buffers, which hold megabytes. */
import { once } from 'node:events'
import { type AddressInfo, connect, createServer, type Socket } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'

export interface Line {
  /** Bytes a second, from the end that dials and to it. */
  readonly up: number
  readonly down: number
  /** Each way. */
  readonly delayMs: number
}

const SLICES_A_SECOND = 20

/** One direction of a line, which all its connections share. */
function direction(bytesASecond: number, delayMs: number): (from: Socket, to: Socket) => void {
  const sliceBytes = Math.ceil(bytesASecond / SLICES_A_SECOND)
  let freeAt = 0
  const carry = async (from: Socket, to: Socket): Promise<void> => {
    for await (const chunk of from as AsyncIterable<Buffer>) {
      for (let at = 0; at < chunk.length; at += sliceBytes) {
        const slice = chunk.subarray(at, at + sliceBytes)
        freeAt = Math.max(freeAt, performance.now()) + (1000 * slice.length) / bytesASecond
        await sleep(Math.max(0, freeAt - performance.now()))
        setTimeout(() => to.write(slice), delayMs)
      }
    }
  }
  return (from, to) => {
    from.on('error', () => {})
    carry(from, to)
      .catch(() => {})
      .finally(() => setTimeout(() => to.destroy(), delayMs))
  }
}

/** The same address, by way of the line. */
export async function slowWayTo(
  address: string,
  { up, down, delayMs }: Line,
  cleanup: DisposableStack
): Promise<string> {
  const port = Number(/tcp\/(\d+)/.exec(address)?.[1])
  const [there, back] = [direction(up, delayMs), direction(down, delayMs)]
  const server = createServer({ noDelay: true }, near => {
    const far = connect({ port, host: '127.0.0.1', noDelay: true })
    there(near, far)
    back(far, near)
  }).unref()
  cleanup.defer(() => server.close())
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return address.replace(`tcp/${port}`, `tcp/${(server.address() as AddressInfo).port}`)
}

/**
 * Makes a library call here, or on the bundled Node where this one is too old. It must itself run
 * on Node 20.
 */
import { fork } from 'node:child_process'
import { once } from 'node:events'
import { fileURLToPath } from 'node:url'
import { fromPortable } from '../../node/portable-error.ts'
import { bundledNode, isNewEnough, TOO_OLD } from './bundled-node.ts'
import type { Calls, Context } from './calls.ts'
import type { HostReply } from './host.ts'

type Arguments<Name extends keyof Calls> = Calls[Name] extends (
  context: Context,
  ...args: infer Rest
) => unknown
  ? Rest
  : never
interface Outcome<Value> {
  readonly value: Value
  readonly stop: () => Promise<void>
}

export async function call<Name extends keyof Calls>(
  name: Name,
  args: Arguments<Name>,
  signal?: AbortSignal
): Promise<Outcome<Awaited<ReturnType<Calls[Name]>>>> {
  signal?.throwIfAborted()
  const makeCall = isNewEnough() ? callHere : callInChild
  return (await makeCall(name, args, signal)) as never
}

async function callHere(
  name: keyof Calls,
  args: readonly unknown[],
  signal?: AbortSignal
): Promise<Outcome<unknown>> {
  let stop = async (): Promise<void> => {}
  const onStop: Context['onStop'] = given => {
    stop = given
  }
  const { perform } = await import('./calls.ts')
  const value = await perform(name, { signal, onStop }, args)
  return { value, stop }
}

async function callInChild(
  name: keyof Calls,
  args: readonly unknown[],
  signal?: AbortSignal
): Promise<Outcome<unknown>> {
  const execPath = bundledNode()
  if (execPath === undefined) throw new Error(TOO_OLD)
  const child = fork(fileURLToPath(new URL('./host.js', import.meta.url)), {
    execPath,
    execArgv: [],
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'inherit', 'ipc']
  })
  const exited = once(child, 'exit').then(() => undefined)
  const stop = async (): Promise<void> => {
    if (child.connected) child.disconnect()
    await exited
  }
  try {
    child.send({ name, args })
    const answered = once(child, 'message', { signal }) as Promise<HostReply[]>
    const messages = await Promise.race([answered, exited])
    const reply = messages?.[0]
    if (reply === undefined) throw new Error("survseal's child process ended early")
    if ('error' in reply) throw fromPortable(reply.error)
    if (!reply.lasting) await stop()
    return { value: reply.value, stop }
  } catch (error) {
    await stop()
    signal?.throwIfAborted()
    throw error
  }
}

/**
 * Gives each task a process. A large sheet or design would otherwise hold up the node, whose peers
 * would take it for frozen, and could not be given up when its owner asks for another.
 */
import { type ChildProcess, fork } from 'node:child_process'
import { once } from 'node:events'
import { extname } from 'node:path'
import { fileURLToPath } from 'node:url'
import { fromPortable } from '../../node/portable-error.ts'
import { RunError } from '../../node/run-error.ts'
import type { Message, Request } from './helper-process.ts'
import type { TASKS } from './tasks.ts'

const PROGRAM = fileURLToPath(
  new URL(`./helper-process${extname(import.meta.url)}`, import.meta.url)
)
/** One that is kept answers the next click sooner, but holds on to its memory. */
const IDLE_MS = 60_000

type Tasks = typeof TASKS

/** If one of these were killed after its last write, its caller would undo what it relies on. */
const WRITERS: ReadonlyArray<keyof Tasks> = ['replaceEntry', 'join', 'invite', 'accept']

export interface TaskOptions extends Pick<Request, 'confinedTo'> {
  /** A later task with the same subject ends this one. */
  readonly subject?: string
  readonly onStep?: (step: never) => void
}

export class Superseded extends Error {}

export class Helpers {
  readonly #all = new Set<ChildProcess>()
  readonly #bySubject = new Map<string, ChildProcess>()
  #writing: Promise<unknown> = Promise.resolve()
  #idle: { readonly child: ChildProcess; readonly timer: NodeJS.Timeout } | undefined

  async perform<Name extends keyof Tasks>(
    name: Name,
    args: Parameters<Tasks[Name]>,
    { subject, onStep, confinedTo }: TaskOptions = {}
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    if (subject !== undefined) this.end(subject)
    const child = this.#take()
    if (subject !== undefined) this.#bySubject.set(subject, child)
    const { promise, resolve, reject } = Promise.withResolvers<never>()
    const onEnd = (): void => reject(child.killed ? new Superseded('it was stopped') : crash())
    const onMessage = (message: Message): void => {
      if (child.killed) return
      if ('step' in message) return onStep?.(message.step as never)
      child.off('message', onMessage).off('exit', onEnd)
      if (subject !== undefined) this.#bySubject.delete(subject)
      this.#keep(child)
      if ('value' in message) resolve(message.value as never)
      else reject(fromPortable(message.error))
    }
    child.on('message', onMessage).once('exit', onEnd)
    child.send({ name, args, confinedTo } satisfies Request)
    if (WRITERS.includes(name)) this.#writing = Promise.allSettled([this.#writing, promise])
    return promise
  }

  end(subject: string): void {
    this.#bySubject.get(subject)?.kill('SIGKILL')
    this.#bySubject.delete(subject)
  }

  async stop(): Promise<void> {
    await this.#writing
    const exits = [...this.#all].map(async child => once(child, 'exit'))
    for (const child of this.#all) child.kill('SIGKILL')
    await Promise.all(exits)
  }

  #take(): ChildProcess {
    const idle = this.#idle
    this.#idle = undefined
    clearTimeout(idle?.timer)
    if (idle?.child.connected === true) return idle.child
    const child = fork(PROGRAM, {
      execArgv: [],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'inherit', 'ipc']
    })
    this.#all.add(child)
    return child.once('exit', () => this.#all.delete(child)).on('error', () => {})
  }

  #keep(child: ChildProcess): void {
    const end = (): void => {
      if (this.#idle?.child === child) this.#idle = undefined
      child.kill('SIGKILL')
    }
    if (this.#idle === undefined) this.#idle = { child, timer: setTimeout(end, IDLE_MS).unref() }
    else end()
  }
}

const crash = (): Error =>
  new RunError('failed', 'the work ended early', 'Check that this machine has memory to spare.')

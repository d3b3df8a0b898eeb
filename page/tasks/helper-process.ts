/** A process that does the page's tasks, one at a time. It ends when its parent does. */
import { existsSync, realpathSync } from 'node:fs'
import { confineReading } from '../../config/formats/confinement.ts'
import { stagedName } from '../../library/editing/staged-file.ts'
import { type PortableError, toPortable } from '../../node/portable-error.ts'
import { TASKS } from './tasks.ts'

export interface Request {
  readonly name: keyof typeof TASKS
  readonly args: readonly unknown[]
  readonly confinedTo?: readonly string[]
}

export type Message =
  { readonly step: unknown } | { readonly value: unknown } | { readonly error: PortableError }

const say = (message: Message): void => {
  process.send?.(message)
}

/** An edited file is read back, under a name beside its real one, before it takes its place. */
function namesOf(path: string): string[] {
  const real = existsSync(path) ? realpathSync(path) : path
  return [path, real, stagedName(real)]
}

process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'))
// Ctrl-C reaches the whole process group, and is the parent's to handle.
process.on('SIGINT', () => {})
process.on('message', ({ name, args, confinedTo }: Request) => {
  confineReading(confinedTo?.flatMap(namesOf))
  const task = TASKS[name] as (...given: readonly unknown[]) => Promise<unknown>
  task(...args).then(
    value => say({ value }),
    (error: unknown) => say({ error: toPortable(error) })
  )
})

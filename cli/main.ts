/** The entry point: runs a command, and turns its outcome into a message and an exit code. */
import { constants } from 'node:os'
import { CommanderError } from 'commander'
import { RunError } from '../node/run-error.ts'
import { InputError } from '../reliability/input-error.ts'
import { buildProgram } from './program.ts'
import { tell } from './terminal.ts'
import { VERSION } from '../node/version.ts'

const EXIT = { done: 0, failed: 1, badInput: 2, refused: 3 }

/** Windows has no SIGTERM. It sends the other two for Ctrl-Break, and when a window is closed. */
const STOP_SIGNALS: NodeJS.Signals[] =
  process.platform === 'win32' ? ['SIGINT', 'SIGBREAK', 'SIGHUP'] : ['SIGINT', 'SIGTERM']

const interrupted = new AbortController()
let interruptedBy: NodeJS.Signals | undefined

function interruption(): AbortSignal {
  for (const name of STOP_SIGNALS) {
    process.on(name, () => {
      interruptedBy = name
      interrupted.abort()
    })
  }
  return interrupted.signal
}

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput
  if (interruptedBy !== undefined) {
    tell('Cancelled.')
    return 128 + constants.signals[interruptedBy]
  }
  const known = error instanceof InputError || error instanceof RunError
  const message = error instanceof Error ? error.message : String(error)
  for (const line of message.split('\n')) tell(`error: ${line}`)
  for (const line of (known
    ? error.hint
    : 'This may be a fault in survseal. Please report it.'
  ).split('\n'))
    tell(`hint: ${line}`)
  return error instanceof InputError
    ? EXIT.badInput
    : error instanceof RunError
      ? EXIT[error.outcome]
      : EXIT.failed
}

// A reader that has had enough, such as `head`, is no error. Nor may a closed pipe stop a daemon.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE')
    process.exit(
      report(
        new RunError(
          'failed',
          `cannot write the output (${error.code})`,
          'Check that the disk has room.'
        )
      )
    )
})
process.stderr.on('error', () => {})

// A launcher that runs us on the bundled Node holds this channel open for as long as it lives.
// On Windows, a signal that a process sends itself ends it with no time to tidy up.
process.once('disconnect', () => {
  if (!process.emit(STOP_SIGNALS[1], STOP_SIGNALS[1])) process.kill(process.pid, 'SIGTERM')
})
process.channel?.unref()

try {
  await buildProgram(VERSION, interruption).parseAsync()
} catch (error) {
  process.exitCode = (error as NodeJS.ErrnoException).code === 'EPIPE' ? EXIT.done : report(error)
}

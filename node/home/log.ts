/**
 * The append-only log: one JSON object a line, each on disk before the node acts on it. It holds no
 * design, test data or key.
 */
import {
  appendFileSync,
  closeSync,
  createReadStream,
  existsSync,
  fstatSync,
  openSync,
  readSync,
  writeSync
} from 'node:fs'
import { createInterface } from 'node:readline'
import { causeOf } from '../../config/formats/file-cause.ts'
import { InputError } from '../../reliability/input-error.ts'
import { errorCode } from './home.ts'

const VERSION = 1

export interface LogEvent {
  readonly event:
    | 'request'
    | 'check'
    | 'accepted'
    | 'refused'
    | 'waiting'
    | 'started'
    | 'warning'
    | 'done'
    | 'failed'
    | 'approved'
    | 'rejected'
    | 'turned-away'
    | 'queue'
    | 'settings'
    | 'node'
  /** This node's part in the run. */
  readonly role?: 'designer' | 'manufacturer'
  readonly run?: string
  /** The id of the designer that asked, or of the node that was turned away. */
  readonly peer?: string
  /** Of the design, as this manufacturer knows it. */
  readonly fingerprint?: string
  /** The local user who approved or rejected. */
  readonly user?: string
  readonly text: string
}

export interface LogEntry extends LogEvent {
  readonly version: number
  readonly time: string
}

/**
 * Opened anew each time, so that the file can be rotated and the daemon and commands can share it.
 */
export function appendToLog(file: string, event: LogEvent): LogEntry {
  const entry = { version: VERSION, time: new Date().toISOString(), ...event }
  try {
    using cleanup = new DisposableStack()
    const descriptor = cleanup.adopt(openSync(file, 'a+', 0o600), closeSync)
    const { size } = fstatSync(descriptor)
    const last = Buffer.from('\n')
    if (size > 0) readSync(descriptor, last, 0, 1, size - 1)
    // A power cut can leave half a line, which must not swallow this one.
    const lead = last.toString() === '\n' ? '' : '\n'
    appendFileSync(descriptor, `${lead}${JSON.stringify(entry)}\n`, { flush: true })
  } catch (error) {
    throw unwritable(file, error)
  }
  return entry
}

/** Throws if the log cannot be opened to add to, or is on a device that takes nothing. */
export function probeLog(file: string): void {
  try {
    using cleanup = new DisposableStack()
    const descriptor = cleanup.adopt(openSync(file, 'a+', 0o600), closeSync)
    writeSync(descriptor, '')
  } catch (error) {
    throw unwritable(file, error)
  }
}

function unwritable(file: string, error: unknown): InputError {
  return new InputError(
    `cannot write the log (${causeOf(error)})`,
    'Free some disk space, or run survseal as the user who owns the file.',
    { file }
  )
}

export async function* readLog(
  file: string,
  onDamage: (line: number) => void = () => {}
): AsyncGenerator<LogEntry> {
  if (!existsSync(file)) return
  let number = 0
  try {
    for await (const line of createInterface({ input: createReadStream(file) })) {
      const entry = parseEntry(line)
      number++
      if (entry !== undefined) yield entry
      else if (line !== '') onDamage(number)
    }
  } catch (error) {
    throw new InputError(
      `cannot read the log (${errorCode(error)})`,
      'Run survseal as the user who owns it.',
      { file }
    )
  }
}

function parseEntry(line: string): LogEntry | undefined {
  try {
    const entry = JSON.parse(line) as LogEntry
    const fields = [entry.time, entry.event, entry.text, entry.run ?? '']
    return fields.every(field => typeof field === 'string') ? entry : undefined
  } catch {
    return undefined
  }
}
